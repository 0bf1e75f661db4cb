"""The reader's whole state, as its URL holds it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self
from urllib.parse import quote_plus, urlencode

from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.urls import reverse

from editions.layers.stacks import Choice, parse_choice, write_choice
from editions.library.models import Edition
from editions.text.apparatus.sigla import bare
from editions.text.layers.problems import Invalid
from editions.text.leiden.signs import SIGNS
from editions.text.slots import Spot
from krxsite.reader.lighting import MOST_LIT, Lit, parse_lit, write_lit
from krxsite.reader.shelf import Shelf

MOST_COLUMNS, MOST_TRANSLATIONS = 5, 4
HIDEABLE = ("punctuation", "commentary", "translation", "differences", "apparatus")


@dataclass(frozen=True)
class Address:
    work: str
    lead: Edition
    columns: tuple[Edition, ...] = ()
    at: int = 0  # a token of the section that is shown
    phrase: int | None = None  # a token of the phrase that is selected
    hidden: frozenset[str] = frozenset()
    vertical: bool = False
    layers: str = ""  # where they differ from those that are shown unasked
    rank: int = 0  # of the token, among those that corrections put in one base token's slot
    placed: bool = False  # if not, it means the beginning, which an ordering can put elsewhere
    lit: tuple[Lit, ...] = ()  # in the lead
    translations: tuple[tuple[int, int | None], ...] = ()  # layers, each at a revision or its last

    @classmethod
    def parse(cls, shelf: Shelf, lead: Edition, query: QueryDict) -> Self:
        if siglum := bare(query.get("witness", "")):
            lead = lead.as_witness(siglum)
        named = dict.fromkeys(map(shelf.find, listed_in(query, "with")))
        columns = tuple(edition for edition in named if edition != lead)
        if len(columns) > MOST_COLUMNS:
            raise BadRequest(f"At most {MOST_COLUMNS} editions can stand beside the lead.")
        hidden = frozenset(listed_in(query, "hide"))
        if unknown := hidden.difference(HIDEABLE, SIGNS):
            raise BadRequest(
                f"hide={min(unknown)} is none of {', '.join(HIDEABLE)}, nor a Leiden sign."
            )
        writing = query.get("writing") or "horizontal"
        if writing not in ("horizontal", "vertical"):
            raise BadRequest("writing must be horizontal or vertical.")
        layers = write_choice(_choice_in(query, "layers"))
        if len(translations := _choice_in(query, "translations")) > MOST_TRANSLATIONS:
            raise BadRequest(f"At most {MOST_TRANSLATIONS} translations can stand beside the lead.")
        phrase, lit = spot_in(query, "phrase"), parse_lit(listed_in(query, "lit"))
        spot = phrase or spot_in(query, "at") or (lit[0].first if lit else None)
        at, rank = spot or Spot(0)
        view = hidden, writing == "vertical", layers, rank, spot is not None, lit
        tp, chosen = phrase.tp if phrase else None, tuple(translations.items())
        return cls(shelf.work.key, lead, columns, at, tp, *view, translations=chosen)

    @property
    def choice(self) -> dict[int, int | None]:
        return parse_choice(self.layers)

    @property
    def spot(self) -> Spot:
        return Spot(self.at, self.rank)

    @property
    def shown(self) -> list[Edition]:
        hiding = "translation" in self.hidden
        return [each for each in self.columns if not (hiding and each.is_translation)]

    @property
    def path(self) -> str:
        return _path(self.work, self.lead.key)

    @property
    def settings(self) -> dict[str, str]:
        """The parameters that do not say where in the text the reader is."""
        every = {
            "witness": self.lead.witness,
            "with": ",".join(edition.reference for edition in self.columns),
            "translations": ",".join(write_choice({pk: n}) for pk, n in self.translations),
            "hide": ",".join(name for name in (*HIDEABLE, *SIGNS) if name in self.hidden),
            "writing": "vertical" if self.vertical else "",
            "layers": self.layers,
        }
        return {name: value for name, value in every.items() if value}

    @property
    def parameters(self) -> dict[str, str]:
        place = {"at": str(self.at)} if self.phrase is None else {"phrase": str(self.spot)}
        located = place | {"v": str(self.lead.text.version)} if self.at or self.placed else {}
        return self.settings | located | ({"lit": write_lit(self.lit)} if self.lit else {})

    @cached_property
    def query(self) -> str:
        return urlencode(self.parameters, safe=",@:")

    @property
    def url(self) -> str:
        return f"{self.path}?{self.query}".removesuffix("?")

    def stem(self, place: str) -> str:
        """A URL that lacks only the number of a token, for pages that have hundreds of them."""
        settings = self.settings | {"v": str(self.lead.text.version), place: ""}
        return f"{self.path}?{urlencode(settings, safe=',@:')}"

    def moved(self, at: int) -> Self:
        return replace(self, at=at, phrase=None, rank=0, placed=True, lit=())

    def turned(self, at: int) -> Self:
        """To a neighbouring section, where what is lit may go on."""
        return replace(self.moved(at), lit=self.lit)

    def selecting(self, phrase: int, rank: int = 0) -> Self:
        return replace(self, at=phrase, phrase=phrase, rank=rank, placed=True, lit=())

    def choosing(self, choice: Choice) -> Self:
        return replace(self, layers=write_choice(choice))

    def switching(self, name: str) -> Self:
        return replace(self, hidden=self.hidden ^ {name})

    def adding(self, edition: Edition) -> Self:
        hidden = self.hidden - {"translation"} if edition.is_translation else self.hidden
        return replace(self, columns=(*self.columns, edition), hidden=hidden)

    def dropping(self, edition: Edition) -> Self:
        return replace(self, columns=tuple(each for each in self.columns if each != edition))

    def translating(self, layer: int | None, instead_of: int | None = None) -> Self:
        """With a translation in a last column, or in that of another. None just drops the other."""
        kept = [each for each in self.translations if each[0] != layer]
        new = [(layer, None)] if layer else []
        at = next((n for n, (pk, _) in enumerate(kept) if pk == instead_of), len(kept))
        translations = (*kept[:at], *new, *kept[at + 1 :])[-MOST_TRANSLATIONS:]
        hidden = self.hidden - {"translation"} if layer else self.hidden
        return replace(self, translations=translations, hidden=hidden)

    def as_witness(self, siglum: str) -> Self:
        """The same place in another witness of the lead, or with no siglum in its own text."""
        lead = self.lead.as_witness(siglum)
        columns = tuple(self.lead if each == lead else each for each in self.columns)
        return replace(self, lead=lead, columns=columns, rank=0)

    def led_by(self, edition: Edition) -> Self:
        """The lead changes places with a column. The place in the text is left to be set."""
        columns = tuple(self.lead if each == edition else each for each in self.columns)
        if edition not in (self.lead, *self.columns):
            columns = (self.lead, *columns)[:MOST_COLUMNS]
        return replace(self.moved(0), lead=edition, columns=columns, placed=False)


def lit_url(
    work: str, edition: str, version: int, lit: Iterable[tuple[Spot, Spot]], *, witness: str = ""
) -> str:
    """Opens the reader at the first of some stretches, each a first and a last token, all lit.

    It takes ids and the base text's version, so that a page of links needs no query.
    """
    stretches = [Lit(*each) for each in lit][:MOST_LIT]
    query = f"at={stretches[0].first.tp}&v={version}&lit={write_lit(stretches)}"
    return f"{_path(work, edition)}?{f'witness={quote_plus(witness)}&' if witness else ''}{query}"


@lru_cache(maxsize=1024)
def _path(work: str, edition: str) -> str:
    return reverse("read", args=[work, edition])


def _choice_in(query: QueryDict, name: str) -> dict[int, int | None]:
    try:
        return parse_choice(",".join(query.getlist(name)))
    except Invalid as error:
        raise BadRequest(f"{name}: {error}") from None


def number_in(query: QueryDict, name: str) -> int | None:
    value = query.get(name, "").strip()
    if value and not re.fullmatch("[0-9]{1,9}", value):
        raise BadRequest(f"{name} must be a whole number of at most nine digits.")
    return int(value) if value else None


def spot_in(query: QueryDict, name: str) -> Spot | None:
    try:
        return Spot.parse(value) if (value := query.get(name, "").strip()) else None
    except ValueError:
        raise BadRequest(f"{name} must be a whole number of at most nine digits.") from None


def listed_in(query: QueryDict, name: str) -> list[str]:
    return [part for value in query.getlist(name) for part in value.split(",") if part]
