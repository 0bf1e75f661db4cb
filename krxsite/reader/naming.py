"""How editions are named on a page."""

from editions.library.models import Edition
from editions.text.apparatus.sigla import write_sigla
from editions.text.tokens import Script


def short_name(edition: Edition) -> str:
    """Titles repeat within a work, so this is what tells editions apart."""
    if edition.witness:
        return write_sigla([edition.witness], edition.text.script)
    return edition.sigle or edition.key


def full_name(edition: Edition) -> str:
    return " ".join(dict.fromkeys([edition.title, short_name(edition)]))


def language_of(edition: Edition) -> str:
    return edition.language or ("lzh" if edition.text.script == Script.HAN else "und")
