"""Enters the unencoded characters of loaded texts in the register."""

import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from django.db import transaction

from editions.facsimiles.models import Census, Glyph, Occurrence
from editions.library.models import BaseText, Work
from editions.library.passages import packed_chunks
from editions.library.storage import hash_of
from editions.text.characters import STAND_IN, is_unencoded
from editions.text.chunks import unpack
from editions.text.glyphs import name_in
from editions.text.tokens import Kind

_STANDS_FOR = re.compile(r"(\S+) stands for ([A-Za-z][\w-]{0,60}) ?(\S*)")
_SIGNS = (STAND_IN.encode(), b" stands for ")


class _Sighting(NamedTuple):
    tp: int
    name: str
    token: str
    composition: str = ""
    standard: str = ""
    reading: str = ""


def count_glyphs(work: Work | None = None) -> None:
    """In the texts that have not been gone through yet."""
    texts = BaseText.objects.filter(census=None, work__anthology=None).exclude(current_in=None)
    for text in list(texts.filter(work=work) if work else texts):
        seen: dict[str, list[_Sighting]] = {}
        for each in _sightings(text):
            seen.setdefault(each.name, []).append(each)
        with transaction.atomic():
            still_there = BaseText.objects.filter(pk=text.pk).exists()
            if still_there and Census.objects.get_or_create(text=text)[1] and seen:
                _enter(text, seen)


def _enter(text: BaseText, seen: dict[str, list[_Sighting]]) -> None:
    fields = _Sighting._fields[1:]
    new = [Glyph(**dict(zip(fields, each[0][1:], strict=True))) for _, each in sorted(seen.items())]
    Glyph.objects.bulk_create(new, ignore_conflicts=True)
    Occurrence.objects.bulk_create(
        Occurrence(glyph=glyph, text=text, count=len(seen[name]), first=seen[name][0].tp)
        for name, glyph in Glyph.objects.in_bulk(seen, field_name="name").items()
    )


def _sightings(text: BaseText) -> Iterator[_Sighting]:
    for data in packed_chunks(text):
        raw = zlib.decompress(data)
        if not any(sign in raw for sign in _SIGNS):  # most chunks, which need not be unpacked
            continue
        passage = unpack(data, kinds=(Kind.ASIDE,))
        # CBETA's are in the text as their nearest likeness, with a remark that names them.
        named = {m.at: said for m in passage.marks if (said := _STANDS_FOR.fullmatch(m.value))}
        for tp, (likeness, name, composition) in ((tp, m.groups()) for tp, m in named.items()):
            standard = "" if is_unencoded(likeness) else likeness[:20]
            yield _Sighting(tp, name, likeness[:200], composition[:200], standard)
        for tp, token in passage.long.items():
            if tp not in named and is_unencoded(token) and len(token) <= 100:
                reading = passage.extras.get(tp, {}).get("ruby", "")[:100]
                if name := name_in(token):
                    yield _Sighting(tp, name, token, reading=reading)
                else:
                    yield _Sighting(tp, f"C{hash_of(token.encode())[:8].upper()}", token, token)
