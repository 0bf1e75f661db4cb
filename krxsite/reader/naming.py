"""How editions and places are named on a page."""

from editions.library.models import Edition
from editions.text.passage import Passage
from editions.text.tokens import Kind, Script


def short_name(edition: Edition) -> str:
    """Titles repeat within a work, so this is what tells editions apart."""
    return edition.sigle or edition.key


def language_of(edition: Edition) -> str:
    return edition.language or ("lzh" if edition.text.script == Script.HAN else "und")


def page_and_line(passage: Passage, tp: int) -> tuple[str, str]:
    """Where phrases are numbered by page, as in TLS, their number is what people cite."""
    page, line = passage.label_at(tp, Kind.PAGE), passage.label_at(tp, Kind.LINE)
    stem, _, number = passage.label_at(tp, Kind.PHRASE).rpartition(".")
    if number.isdecimal() and (stem.endswith(page) if page else not line):
        line = number.lstrip("0") or number
    return page, line


def citation(passage: Passage, tp: int) -> str:
    """As the reader's Go to box takes it."""
    return ".".join(filter(None, page_and_line(passage, tp)))
