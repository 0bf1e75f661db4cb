"""Reads plain text, in which nothing is markup."""

import re
from pathlib import PurePosixPath

from editions.formats.reading import Reading, ReadText
from editions.text.builder import TextBuilder
from editions.text.characters import script_of
from editions.text.tokens import Kind, Script

# A manifest has no format for plain text, so there the name of the file says it.
PLAIN_SUFFIX = ".plain.txt"
_MANDOKU = re.compile(r"&KR\d+;|\([^()/\x00-\x7f]+/[^()/\x00-\x7f]+\)")
_WRAPPED = 60  # lines of prose are longer than this, lines of verse shorter


def read_plain(reading: Reading) -> ReadText:
    edition = reading.edition
    script = script_of(edition.files[0].text()[:50_000], edition.language)
    out = TextBuilder(script)
    out.cut_at_punctuation = True
    number = 0
    for file in edition.files:
        out.mark(Kind.FILE, PurePosixPath(file.name).stem.removesuffix(".plain"))
        runs_on, text = False, file.text()
        if script is Script.HAN and (found := _MANDOKU.search(text)):
            cause = "plain text has no notes or unencoded characters; a first line "
            cause += "'# -*- mode: mandoku -*-' has the file read as Mandoku"
            reading.warnings.add(file.origin, cause, detail=found[0][:20])
        for line in text.removesuffix("\n").split("\n"):
            number += 1
            if not line.strip():
                out.paragraph()
                runs_on = False
                continue
            out.mark(Kind.LINE, str(number))
            (out.name_phrases if runs_on else out.phrase)(f"{edition.id}.{number}")
            out.write(line.rstrip(" \t"))
            out.space()
            runs_on = script is Script.ALPHABETIC and len(line) > _WRAPPED
        reading.on_file(file)
    return ReadText(out.finish(), script)
