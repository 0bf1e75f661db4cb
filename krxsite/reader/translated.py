"""The sheet's columns of translations, and their flags."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from django.http import Http404

from alignment.engine.pieces import Part
from alignment.nexus.columns import Column, Relation
from alignment.nexus.comparison import compare
from alignment.nexus.renderings import (
    Rendering,
    differs_from_its_source,
    other_reading,
    renderings,
)
from alignment.nexus.wordings import Wording, Wordings
from editions.layers.models import Layer, Translation
from editions.layers.permissions import may_contribute, may_keep
from editions.layers.placing import Placed
from editions.layers.stacks import Pin
from editions.library.models import Edition, User
from editions.text.excerpts import Excerpts
from editions.text.span import Span
from editions.text.tokens import NOTES
from krxsite.reader.address import Address
from krxsite.reader.naming import short_name
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf

_REMARKS = {Relation.PENDING: "not aligned yet", Relation.NONE: "has no links to the lead"}


@dataclass
class TranslationColumn:
    translation: Translation
    edition: Edition
    revision: int | None  # unless it is the last
    cells: list[str]
    writing: str  # what the user can do in it here: translate, suggest, or nothing
    drop_url: str
    home_url: str = ""  # at which its own edition leads, for one who could write there
    remark: str = ""


class Translated:
    def __init__(
        self, shelf: Shelf, address: Address, section: Section, shown: list[Column], user: User
    ) -> None:
        self.shelf, self.address, self.section, self.user = shelf, address, section, user
        self.has_flags = False
        self._columns = {column.edition: column for column in shown}

    def _column(self, edition: Edition) -> Column | None:
        """Nothing for the lead itself."""
        lead, section = self.address.lead, self.section
        if edition != lead and edition not in self._columns:
            found = compare(lead, section.passage, section.rows, [edition], self.shelf.texts)
            self._columns |= {column.edition: column for column in found}
        return self._columns.get(edition)

    def columns(self, marks: Sequence[Placed]) -> list[TranslationColumn]:
        """`marks` are the lead's, with what is proposed for it."""
        chosen = {} if "translation" in self.address.hidden else dict(self.address.translations)
        if not chosen:
            return []
        visible = Translation.objects.open_to(self.user)
        found = visible.filter(layer__edition__work=self.shelf.work).in_bulk(chosen)
        if missing := chosen.keys() - found.keys():
            raise Http404(f"There is no translation {min(missing)} here, or you may not see it.")
        return [self._set(found[pk], number, marks) for pk, number in chosen.items()]

    def _set(
        self, translation: Translation, number: int | None, marks: Sequence[Placed]
    ) -> TranslationColumn:
        layer, address, section = translation.layer, self.address, self.section
        if number is not None and number > layer.head:
            raise Http404(f"The last revision of {layer.title} is {layer.head}.")
        edition = layer.edition = self.shelf.find(layer.edition.key)
        pin, column = Pin(layer, layer.head if number is None else number), self._column(edition)
        found = renderings(pin, self.shelf.stacks[edition], section.passage, section.rows, column)
        writing = ""
        if number is None and may_contribute(self.user, self.shelf.work):
            writing = "translate" if may_keep(self.user, layer) else "suggest"
        suggested = self._suggested(layer, marks)
        opening = (
            f'<td class="rendering" lang="{escape(translation.language)}"'
            f' data-name="{escape(translation.name)}"'
        )
        cells = [
            f"{opening}{self._ends(row) if writing and not column else ''}>"
            f"{self._cell(each, edition)}{suggested.get(index, '')}</td>"
            for index, (row, each) in enumerate(zip(section.rows, found, strict=True))
        ]
        drop = address.translating(None, layer.pk).url
        made = TranslationColumn(translation, edition, number, cells, writing * (not column), drop)
        if column:
            made.remark = _REMARKS.get(column.relation, "")
            start = next((span.start for span in column.nearest_text(0)), 0)
            home = address.led_by(edition).moved(column.text.numbering.tp(start))
            made.home_url = home.url if writing else ""
        return made

    def _ends(self, row: Span) -> str:
        """Of what a translation of the row is on: the phrase without the notes that follow it."""
        passage = self.section.passage
        roles = passage.roles[row.start - passage.start : row.end - passage.start]
        first = row.start + (len(roles) - len(roles.lstrip(NOTES))) % len(roles)
        last = row.start + (len(roles.rstrip(NOTES)) or len(roles)) - 1
        spot = passage.numbering.spot
        return f' data-first="{spot(first)}" data-last="{spot(last)}"'

    def _cell(self, rendering: Rendering, edition: Edition) -> str:
        said = f"It translated {rendering.former}" * bool(rendering.former)
        flags = self._flags(edition, rendering.source, said)
        if rendering.continued and not rendering.marks:
            flags += '<i class="continued" role="img" title="Translated with the phrase above"></i>'
        return f'{flags}<span class="wording">{escape(rendering.text)}</span>'

    def _flags(self, edition: Edition, source: str, correction: str) -> str:
        titles = {
            "differs": source and f"Translated from {short_name(edition)}, which reads {source}",
            "corrected": correction and f"The text has been corrected since. {correction}",
        }
        self.has_flags = self.has_flags or bool(source or correction)
        return "".join(
            f'<i class="flag {name}" role="img" title="{escape(title)}"></i>'
            for name, title in titles.items()
            if title
        )

    def _suggested(self, layer: Layer, marks: Sequence[Placed]) -> dict[int, str]:
        found: dict[int, str] = defaultdict(str)
        for mark in marks:
            if mark.layer.role == Layer.Role.PROPOSAL and mark.layer.proposal.target_id == layer.pk:
                row = next(n for n, each in enumerate(self.section.rows) if mark.touches(each))
                found[row] += (
                    f'<a class="suggestion" href="/proposals/{mark.layer.proposal.pk}/">'
                    f'<span lang="en">{escape(mark.operation.author)} suggests</span> '
                    f"{escape(mark.operation.payload['text'])}</a>"
                )
        return found

    def flags(self, shown: Column) -> dict[int, str]:
        """By row, for a translation that is an edition of its own."""
        if shown.anchor is None or self.address.lead.is_translation:
            return {}
        known = (each for each in self.shelf.editions if each.text_id == shown.anchor.pk)
        stored = Edition.objects.filter(text=shown.anchor).with_text()
        if (edition := next(known, None) or stored.first()) is None:
            return {}
        column, found = self._column(edition), {}
        text = column.text if column else Excerpts([self.section.passage])
        for index, row in enumerate(self.section.rows):
            if shown.counterparts[index].spans(Part.TEXT):
                spans = column.counterparts[index].spans(Part.TEXT) if column else [row]
                said = "It translates the source." * differs_from_its_source(text, spans)
                source = other_reading(column, index) if column else ""
                found[index] = self._flags(edition, source, said)
        return found


def translated_here(shelf: Shelf, address: Address, section: Section, user: User) -> list[Wording]:
    """For the pane, which has those that are editions among its readings."""
    row = section.rows[section.row_at(address)]
    return Wordings(user, shelf.texts, editions=False).of(address.lead, section.passage, [row])
