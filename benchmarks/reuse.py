"""Reuse over all the corpora: its memory, its growth, and a pair of works beside dphon.

dphon brings spaCy, so it is best installed in an environment of its own. Both programs are timed
as whole commands. `--sample N` prints so many parallels for reading instead.
"""

import argparse
import random
import shutil
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import harness
from benchmarks.search import sources

PAIR = "KR1h0004", "KR1h0007"


def load_corpora() -> None:
    """TLS has two works that Kanripo has too, which here are works of their own."""
    for path in sources():
        own = ["--work", f"{path.stem}-tls"] * (path.parent.name == "texts")
        harness.krx("load", path, "--no-align", *own)
    harness.krx("load", *harness.CORPORA.glob("epidoc/*.xml"), "--no-align")


def seconds_for(share: float) -> tuple[float, int]:
    """To read and compare the first part of every work; and how many tokens that is."""
    from alignment.analysis.parallels.comparing import Readied, as_parallels
    from alignment.analysis.parallels.planning import base_texts
    from alignment.engine.reuse.finding import among
    from editions.library.passages import read_passage
    from editions.text.span import Span
    from editions.text.tokens import Script

    started, tokens = time.process_time(), 0
    for script in Script:
        spans = {e: Span(0, int(share * e.length)) for e in base_texts().filter(script=script)}
        parts = [Readied.part(e, read_passage(e, span)) for e, span in spans.items() if span]
        as_parallels(among([each.stream for each in parts]), parts, parts)
        tokens += sum(map(len, spans.values()))
    return time.process_time() - started, tokens


def beside_dphon(program: str) -> None:
    from editions.library.lookup import find_named
    from editions.library.passages import read_whole

    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{key}.txt") for key in PAIR]
        for file in files:
            chunks = read_whole(find_named(file.stem).text)
            file.write_text("".join(chunk.chars for chunk in chunks), "utf-8")
        theirs, their_peak = min(harness.watch([program, *map(str, files)]) for _ in range(3))
    ours, our_peak = min(harness.watch(harness.command("reuse", *PAIR)) for _ in range(3))
    print(f"{' against '.join(PAIR)}: {ours:.1f} s and {our_peak >> 20} MiB")
    print(f"dphon: {theirs:.1f} s and {their_peak >> 20} MiB, {theirs / ours:.1f} times as long")


def print_sample(size: int) -> None:
    """Each pair of works is as likely as the next, or most would be of a text and its copy."""
    from alignment.analysis.models import Parallel
    from alignment.analysis.parallels.quoting import quote

    pairs: dict[tuple[str, str], list[Parallel]] = {}
    for each in Parallel.objects.with_texts().filter(stock=False).order_by("a_start", "b_start"):
        pairs.setdefault((each.a.work.key, each.b.work.key), []).append(each)
    chance, chosen = random.Random(0), list[Parallel]()
    while len(chosen) < size and pairs:
        found = pairs[works := chance.choice(sorted(pairs))]
        chosen.append(found.pop(chance.randrange(len(found))))
        if not found:
            del pairs[works]
    for number, each in enumerate(chosen, 1):
        ends = each.seen_from(each.a.work_id)
        for said in map(quote(ends).__getitem__, ends):
            words = " ".join(f"{said.before}[{said.words}]{said.after}".split())
            print(number, said.place.text.work.key, words, sep="\t")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dphon", default=shutil.which("dphon"), help="the path of its command")
    parser.add_argument("--sample", type=int, metavar="N")
    options = parser.parse_args()
    if not (options.dphon or options.sample):
        sys.exit("Install dphon, and name its command with --dphon.")
    harness.start()
    from alignment.analysis.models import Parallel
    from alignment.analysis.parallels.planning import base_texts

    load_corpora()
    seconds, peak = harness.watch(harness.command("reuse", "--all"))
    if options.sample:
        return print_sample(options.sample)
    print(f"krx reuse --all: {base_texts().count()} works, {Parallel.objects.count():,} parallels")
    print(f"in {seconds:.1f} s and {peak >> 20} MiB")
    (tenth, few), (whole, tokens) = (min(seconds_for(e) for _ in range(3)) for e in (0.1, 1))
    print(f"{tokens:,} tokens take {whole:.2f} s, and {few:,} take {tenth:.2f} s")
    print(f"Time per token: {whole / tokens / (tenth / few):.2f} times that of the tenth")
    return beside_dphon(options.dphon)


if __name__ == "__main__":
    main()
