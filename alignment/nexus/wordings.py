"""All that a user may see by way of translation for a phrase, from whichever edition."""

from collections.abc import Sequence
from typing import NamedTuple

from alignment.engine.pieces import Part
from alignment.nexus.comparison import compare
from alignment.nexus.renderings import renderings
from editions.layers.models import Translation
from editions.layers.reading import Texts
from editions.layers.stacks import Pin, Stack, current_stack
from editions.library.models import Edition, User
from editions.text.passage import Passage
from editions.text.span import Span

_MOST_TRANSLATIONS = 12


class Wording(NamedTuple):
    text: str
    language: str
    name: str
    layer: int | None = None


class Wordings:
    """Make one for each request, for it keeps what it has learnt of each work."""

    def __init__(self, user: User, texts: Texts | None = None, *, editions: bool = True) -> None:
        """Without `editions`, it leaves out the translations that are editions of their own."""
        self.user, self.texts, self._with_editions = user, texts or Texts(), editions
        self._works: dict[int, tuple[list[Translation], list[Edition]]] = {}
        self._stacks: dict[int, Stack] = dict(self.texts.stacks)

    def _of_work(self, work: int) -> tuple[list[Translation], list[Edition]]:
        if work not in self._works:
            layers = Translation.objects.open_to(self.user).filter(layer__edition__work=work)
            editions = Edition.objects.filter(work=work, text__translates=True).with_text()
            self._works[work] = (
                list(layers.select_related("layer__edition__group")[:_MOST_TRANSLATIONS]),
                list(editions[:_MOST_TRANSLATIONS]) if self._with_editions else [],
            )
        return self._works[work]

    def of(self, lead: Edition, passage: Passage, rows: Sequence[Span]) -> list[Wording]:
        """Of some consecutive rows together."""
        translations, editions = self._of_work(lead.work_id)
        others = {each.layer.edition for each in translations}.union(editions) - {lead}
        ordered = sorted(others, key=lambda each: each.position)
        columns = {e.edition: e for e in compare(lead, passage, list(rows), ordered, self.texts)}
        found = []
        for edition in (each for each in editions if each in columns):
            spans = (s for each in columns[edition].counterparts for s in each.spans(Part.TEXT))
            text = " ".join(
                columns[edition].text.text(span).strip() for span in dict.fromkeys(spans)
            )
            found.append(Wording(text, edition.language or "und", edition.title))
        for translation in translations:
            layer = translation.layer
            if layer.edition.text_id not in self._stacks:
                self._stacks[layer.edition.text_id] = current_stack(layer.edition)
            stack, column = self._stacks[layer.edition.text_id], columns.get(layer.edition)
            stack = stack if not stack.witness else Stack(layer.edition, stack.text, stack.pins)
            cells = renderings(Pin(layer, layer.head), stack, passage, rows, column)
            text = " ".join(cell.text for cell in cells if cell.marks)
            found.append(Wording(text, translation.language, translation.name, layer.pk))
        return [each for each in found if each.text]
