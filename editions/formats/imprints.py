"""What a work's own headers say of its date, its persons and its place in a catalogue."""

import re
from contextlib import suppress
from dataclasses import replace

from editions.formats.catalogue_records import CLASSMARK, KANRIPO_ID, EntryRecord, PersonRecord
from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.records import Description
from editions.formats.tei.cbeta import number_in_canon
from editions.formats.xml import XML_ID, Element, parse, text_of
from editions.text.dynasties import dated, is_period
from editions.text.years import mean_year, year_of

_END_OF_HEADER = re.compile(rb"</((?:[\w.-]+:)?)teiHeader\s*>")
IN_CANON = re.compile(r"[A-Z]{1,2}[0-9]{2,3}n[A-Z]?[0-9]{3,4}[A-Za-z]?")
_NUMBER = re.compile(rf"{KANRIPO_ID.pattern}|{IN_CANON.pattern}|DZ[0-9]{{4}}[a-z]?")
_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_PERIOD_FIRST = re.compile(rf"[（(\[［〔【]?([{_HAN}]{{1,3}})(?:[）)\]］〕】·‧]\s*|\s+)(.+)")
_ROLES = "集解|集註|集注|纂輯|編輯|編集|撰述|[譯撰述著編集註注疏說造記錄輯解校訂纂]"
_WITH_ROLE = re.compile(rf"([{_HAN}．、]{{2,}}?)((?:等|奉[詔敕勅])?(?:{_ROLES}))")
_DATES = (
    ".//{*}origDate",
    "{*}profileDesc/{*}creation/{*}date",
    "{*}profileDesc/{*}creation",
)
_TIME = re.compile(r"[0-9]:[0-9]{2}:[0-9]")
_BOUNDS = ("when", "notbefore", "notafter", "from", "to")


def number_in(name: str) -> str:
    """KR1h0004_tls and T09n0262_001 begin with their work's number. KanripoX writes KX for KR."""
    found = _NUMBER.match(re.sub("^KX(?=[1-9][a-z])", "KR", name))
    return found[0] if found else ""


def note_numbers(entry: EntryRecord, *names: str) -> None:
    entry.numbers += filter(None, map(number_in, names))


def note_description(entry: EntryRecord, about: Description) -> None:
    """Of a manifest, or of TEI's title statement. What was noted earlier stands."""
    named = bool(entry.persons)
    for statement in about.creation:
        text, attributes = statement["text"], statement["attributes"]
        if statement["kind"] == "date":
            _note_date(entry, text, attributes)
        elif text and not named and attributes.get("role") != "editor":
            entry.persons += _persons_in(text, attributes.get("role", ""))


def note_properties(entry: EntryRecord, properties: dict[str, str]) -> None:
    """Of Mandoku. Its DATE is that of the file."""
    note_numbers(entry, *(properties.get(name, "") for name in ("CBETA_ID", "DZID")))
    for period in (properties.get("DYNASTY", ""), properties.get("CAT", "").split(",")[0]):
        if not entry.period and dated(period := period.lstrip("0123456789"))[0]:
            entry.period = period
    if not entry.persons and (author := properties.get("AUTHOR")):
        entry.persons = _persons_in(author, "")


def note_tei(entry: EntryRecord, file: File) -> None:
    root = _with_header_only(file)
    if root is None or (header := root.find("{*}teiHeader")) is None:
        return
    note_numbers(entry, number_in_canon(root), root.get(XML_ID, ""))
    note_numbers(entry, *(text_of(e) for e in header.iterfind(".//{*}idno[@type='kanripo']")))
    for reference in header.iterfind(".//{*}catRef"):
        if CLASSMARK.fullmatch(mark := reference.get("target", "").removeprefix("#")):
            entry.classmark = entry.classmark or mark
    for path in _DATES:
        # A time of day is that of the file, not of the work.
        if (date := header.find(path)) is not None and not _TIME.search(text_of(date)):
            names = {str(k).lower().partition("-")[0]: str(v) for k, v in date.attrib.items()}
            _note_date(entry, text_of(date), names)


def _with_header_only(file: File) -> Element | None:
    """The text can be a thousand times as long."""
    if end := _END_OF_HEADER.search(file.data):
        with suppress(SourceError):
            return parse(replace(file, data=file.data[: end.end()] + b"</%sTEI>" % end[1]))
    with suppress(SourceError):
        return parse(file)
    return None


def _note_date(entry: EntryRecord, text: str, attributes: dict[str, str]) -> None:
    if entry.date or entry.year is not None:
        return
    years = [year for name in _BOUNDS if (year := year_of(attributes.get(name, ""))) is not None]
    entry.year = mean_year(*years) if years else None
    entry.date = text
    if entry.chinese and not entry.period and dated(text)[0]:
        entry.period = text


def _persons_in(statement: str, role: str) -> list[PersonRecord]:
    """A byline such as 後秦 佛陀耶舍共竺佛念譯 is taken apart. Any other is one name."""
    period = ""
    persons = []
    if (found := _PERIOD_FIRST.fullmatch(statement)) and (
        is_period(found[1]) or found[1] == "日本"
    ):
        period, statement = found[1], found[2]
    elif not _WITH_ROLE.fullmatch(statement) or len(statement) < 4:
        return [PersonRecord(statement, role)]
    for word in statement.split():
        if is_period(word):
            period = word
            continue
        found = _WITH_ROLE.fullmatch(word)
        names, part = found.groups() if found else (word, role)
        persons += [PersonRecord(n, part, period) for n in re.split("[．、]|(?<=..)共", names) if n]
    return persons
