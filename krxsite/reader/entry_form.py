"""The part of the edit form in which an apparatus entry is typed or filled in."""

from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from django.http import QueryDict

from editions.layers.drafting import Draft, Selection
from editions.layers.entry_drafting import EntryDrafter, clashes_of, entry_called
from editions.layers.witnesses import witnesses_of
from editions.text.apparatus.entries import ApparatusEntry, VariantReading
from editions.text.apparatus.notation import NotationError, print_entry
from editions.text.apparatus.sigla import Witness, bare, parse_sigla, taisho_name, write_sigla
from editions.text.layers.problems import Invalid

_BLANK_ROWS = 2


class Row(NamedTuple):
    text: str = ""
    sigla: str = ""


def shown(selection: Selection, replacing: str) -> dict[str, Any]:
    script = selection.weave.base.script
    form: dict[str, Any] = {"witnesses": witnesses_of(selection.stack), "keep": True}
    entry = ApparatusEntry()
    if replacing:
        former = entry_called(selection.stack, replacing)
        entry = ApparatusEntry.of(former.payload)
        form["former"] = print_entry(entry, former.quote, script, longest=40)
    rows = [Row(each.text, write_sigla(each.witnesses, script)) for each in entry.readings]
    agreeing = write_sigla(entry.witnesses, script)
    return form | {"rows": rows + [Row()] * _BLANK_ROWS, "agreeing": agreeing, "note": entry.note}


def typed(form: QueryDict) -> dict[str, Any]:
    """To be shown again."""
    if "reading" not in form:
        return {}
    said: dict[str, Any] = {name: form.get(name, "") for name in ("agreeing", "note", "declare")}
    return said | {"rows": _rows(form), "keep": "keep" in form}


def draft(selection: Selection, author: str, replacing: str, form: QueryDict) -> tuple[Draft, str]:
    """With a warning, if it contradicts another entry or is only kept as a note."""
    made, warning = _draft(selection, author, replacing, form)
    if clashes := clashes_of(made):
        warning = f"This contradicts another entry: {clashes[0]}. Edit one of the two."
    return made, warning


def _draft(selection: Selection, author: str, replacing: str, form: QueryDict) -> tuple[Draft, str]:
    drafter = EntryDrafter(selection, author, _declared(form.get("declare", "")), replacing)
    if "strike" in form and replacing:
        return drafter.from_entry(ApparatusEntry()), ""
    if note := form.get("text", "").strip():
        try:
            return drafter.from_notation(note), ""
        except NotationError as error:
            if "keep" not in form:
                raise
            return selection.marked("note", {"text": note}), f"This is kept as a note. {error}"
    former = ApparatusEntry.of(drafter.former.payload) if drafter.former else ApparatusEntry()
    readings = _readings(_rows(form), former)
    if not readings:
        raise Invalid("Type the entry in its notation, or give a reading with its witnesses.")
    agreeing, note = parse_sigla(form.get("agreeing", "")), form.get("note", "")
    entry = replace(former, readings=readings, witnesses=agreeing, note=note, notation="")
    return drafter.from_entry(entry), ""


def _rows(form: QueryDict) -> list[Row]:
    pairs = zip_longest(form.getlist("reading"), form.getlist("sigla"), fillvalue="")
    return [Row(text, sigla) for text, sigla in pairs]


def _readings(rows: list[Row], former: ApparatusEntry) -> tuple[VariantReading, ...]:
    """A row keeps what the form does not show of its former reading."""
    readings = []
    for index, (text, written) in enumerate(rows):
        sigla, old = parse_sigla(written), former.readings[index : index + 1]
        if old and old[0].text == text and (sigla or not old[0].witnesses):
            readings.append(old[0]._replace(witnesses=sigla))
        elif sigla or text.strip():
            others = bool(old) and old[0].others
            readings.append(VariantReading(sigla, text.strip(), others=others))
    return tuple(readings)


def _declared(lines: str) -> list[Witness]:
    """Each line has a siglum, and then its name."""
    witnesses = []
    for line in filter(str.strip, lines.splitlines()):
        siglum, *name = line.replace("】", "】 ", 1).split(maxsplit=1)
        witnesses.append(Witness(bare(siglum), "".join(name) or taisho_name(bare(siglum))))
    return witnesses
