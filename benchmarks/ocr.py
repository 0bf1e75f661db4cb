"""OCR's errors, and its time and memory beside the bare engine at its default settings.

Errors are counted as the edit distance over Chinese characters, for whole pages in reading order.
An unencoded character is always wrong when strict, and never when folded.
"""

import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import regex
from PIL import Image, ImageOps
from rapidfuzz.distance import Levenshtein

from benchmarks import harness
from editions.text.pages.regions import Part
from editions.text.variants import folded

PAGES = harness.CORPORA / "facsimiles" / "pages"
UNENCODED, ROUNDS = "\u9fff", 3
QUIET = {"Global.log_level": "critical"}
# The method was developed on these very pages, so this shows how much is luck.
CHANGES = {
    "as they are": lambda image: image,
    "turned by 1.2°": lambda image: image.rotate(1.2, Image.BICUBIC, True, fillcolor="white"),
    "turned by 3°": lambda image: image.rotate(3, Image.BICUBIC, True, fillcolor="white"),
    "with wide margins": lambda image: ImageOps.expand(image, (image.width // 8, 40), "white"),
    "a fifth smaller": lambda image: image.resize([side * 4 // 5 for side in image.size]),
}


def truth_of(image: Path) -> str:
    return regex.sub(r"&\w+;", UNENCODED, image.with_suffix(".gt.txt").read_text("utf-8"))


def error_rates(read: list[str], truths: list[str]) -> tuple[float, float]:
    strict = lenient = length = 0
    for pair in zip(read, truths, strict=True):
        ours, truth = ("".join(regex.findall(r"\p{Han}", each)) for each in pair)
        strict += Levenshtein.distance(ours, truth)
        steps = Levenshtein.editops(folded(ours), folded(truth))
        lenient += sum(s.tag != "replace" or truth[s.dest_pos] != UNENCODED for s in steps)
        length += len(truth)
    return strict / length, lenient / length


def seconds(read, image: Image.Image) -> float:
    start = time.perf_counter()
    read(image)
    return time.perf_counter() - start


def main() -> None:
    paths = sorted(each for each in PAGES.iterdir() if each.suffix != ".txt")
    subprocess.run(
        [sys.executable, "-m", "krxsite", "ocr", *paths], check=True, capture_output=True
    )
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"krx ocr on all of them: at most {peak:.0f} MiB")

    from rapidocr import RapidOCR

    from editions.facsimiles.ocr.reading import read_page

    images, bare = [Image.open(each).convert("RGB") for each in paths], RapidOCR(params=QUIET)
    for name, change in CHANGES.items():
        pages = (read_page(change(image)) for image in images)
        read = ["".join(e.text for e in page if e.part is not Part.MARGIN) for page in pages]
        strict, lenient = error_rates(read, list(map(truth_of, paths)))
        print(f"{strict:.1%} wrong, {lenient:.1%} folded: {name}")
    bare(images[0])
    totals = [0.0, 0.0]
    for path, image in zip(paths, images, strict=True):
        rounds = [(seconds(read_page, image), seconds(bare, image)) for _ in range(ROUNDS)]
        ours, theirs = map(median, zip(*rounds, strict=True))
        totals = [totals[0] + ours, totals[1] + theirs]
        print(f"{ours:5.2f} s  bare {theirs:5.2f} s  {ours / theirs:4.2f} ×  {path.stem}")
    print(f"{totals[0] / len(paths):5.2f} s a page, {totals[0] / totals[1]:.2f} × the bare engine")


if __name__ == "__main__":
    main()
