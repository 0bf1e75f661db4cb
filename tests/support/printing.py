"""Prints small editions, and reads their pages back."""

import re
import shutil
import subprocess

import pytest

from editions.formats.printed.book import PrintOptions
from editions.formats.printed.latex import write_latex
from editions.formats.printed.pdf import write_pdf
from editions.formats.problems import Warnings
from editions.layers.freezing import freeze
from editions.library.loading import load
from tests.support.layers import stack


def loaded(source):
    (result,) = load([str(source)])
    return result.work.editions.with_text().first()


def frozen_of(source):
    return freeze(stack(loaded(source)))


def entry(lemma, reading, sigla="#B"):
    return f'<app><lem>{lemma}</lem><rdg wit="{sigla}">{reading}</rdg></app>'


def program(name):
    return shutil.which(name) or pytest.skip(f"needs {name} on the PATH")


def printed(frozen, output, folder, **options):
    """The PDF's path and the warnings. LaTeX is compiled until its numbers have settled."""
    path, warnings = folder / "book.pdf", Warnings()
    if output == "pdf":
        path.write_bytes(write_pdf(frozen, PrintOptions(**options), warnings))
        return path, warnings.messages()
    source = "".join(write_latex(frozen, PrintOptions(**options), warnings))
    path.with_suffix(".tex").write_text(source, "utf-8")
    command = [program("xelatex"), "-interaction=nonstopmode", "-halt-on-error", "book.tex"]
    for flags in (["-no-pdf"], ["-no-pdf"], []):
        done = subprocess.run([*command[:-1], *flags, command[-1]], cwd=folder, capture_output=True)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]
    log = path.with_suffix(".log").read_text("utf-8", "replace")
    # XeTeX also logs a variation selector, which is no glyph.
    assert not re.search(r"Missing character.*U\+(?!E01)", log)
    assert not re.search(r"Overfull \\[hv]box \([0-9]{2}", log)
    return path, warnings.messages()


def pages_of(path, left=66, right=404):
    """The lines of each page without their spaces; by default without the margins too."""
    area = ["-x", left, "-W", right - left, "-y", 58, "-H", 570]
    command = [program("pdftotext"), "-raw", *map(str, area), path, "-"]
    pages = subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]
    return [page.replace(" ", "").splitlines() for page in pages]


def text_of(path, **area):
    return "".join(line for page in pages_of(path, **area) for line in page)
