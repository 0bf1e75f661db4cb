"""Marks illustrations, and finds them by their captions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from editions.facsimiles.models import Illustration, Page
from editions.facsimiles.showing import shown
from editions.layers.drafting import Selection
from editions.layers.models import Layer, Proposal, Revision
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.stacks import current_stack
from editions.library.models import BaseText, Edition, User
from editions.text.keys import keys_of
from editions.text.layers.kinds.illustration import ILLUSTRATION
from editions.text.layers.operations import Operation
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Box, box_on
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.variants import folded

_NEAR = 200  # tokens, in which an empty page finds one to hang on


@dataclass
class Figure:
    operation: Operation
    edition: Edition
    page: Page | None  # a layer can come from a site that has other images

    @property
    def caption(self) -> str:
        return str(self.operation.payload["caption"])

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.operation.payload["size"]
        return (
            (self.page.width, self.page.height)
            if self.page and self.page.width
            else (width, height)
        )

    @property
    def box(self) -> Box:
        width, height = self.operation.payload["size"]
        box = Box(*self.operation.payload["box"])
        return box.scaled(self.size[0] / width, self.size[1] / height)


def illustrate(
    page: Page, box: object, caption: str, *, size: object = None, user: User, reason: str = ""
) -> Proposal | Revision:
    """`size` is needed only for an image that is not on this site."""
    edition = page.facsimile.edition
    if edition is None or page.text_id != edition.text_id:
        raise Invalid("An illustration stands in the text, and this page has no place in one yet.")
    whole = page.whole if page.width else _whole(size)
    drawn, stack = box_on(box, whole), current_stack(edition)
    payload = {"caption": caption, "page": page.key, "box": list(drawn), "size": list(whole[2:])}
    spot = _anchor(page, drawn, edition, Texts([stack]))
    selection = Selection(stack, spot, Spot(spot.tp, spot.rank + 1), user)
    return contribute(selection.marked(ILLUSTRATION, payload), user=user, reason=reason)


def _whole(size: object) -> Box:
    sides = size.split(",") if isinstance(size, str) else size
    if not isinstance(sides, list) or len(sides) != 2:
        raise Invalid("The image is not on this site, so give its size as width and height.")
    return box_on([0, 0, *sides], None)


def _anchor(page: Page, box: Box, edition: Edition, texts: Texts) -> Spot:
    """The nearest token on the image, or else the last before the page's end."""
    if nearest := shown(page, texts).nearest(box):
        return nearest.spot
    near = Span(page.end, page.end).widened(_NEAR).within(edition.text.span)
    if not (passage := texts.passage(edition.text, near)):
        raise Invalid("All the text around this page has been deleted.")
    return passage.numbering.spot(max(passage.numbering.position(page.end) - 1, passage.start))


def follow_revision(layer: Layer, text: BaseText, changed: Sequence[Operation] | None) -> None:
    if layer.role == Layer.Role.PROPOSAL:
        return
    entries = layer.entries.filter(kind=ILLUSTRATION)
    if changed is None:  # a history is being loaded
        due = entries.filter(Q(added=layer.head) | Q(withdrawn=layer.head)).exists()
    else:
        due = any(each.kind == ILLUSTRATION for each in changed)
    known = Illustration.objects.filter(layer=layer)
    if due or (text.version > 1 and known.exclude(entry__text=text).exists()):
        known.delete()
        Illustration.objects.bulk_create(
            Illustration(
                entry=entry, layer=layer, page_key=said["page"], keys=_keys(said["caption"])
            )
            for entry in entries.filter(text=text, withdrawn=None)
            for said in [entry.operation.payload]
        )


def captioned(user: User, words: str = "", works: Sequence[str] = ()) -> QuerySet[Illustration]:
    """Variant forms match. What is approved is given once, and not for each layer that has it."""
    found = Illustration.objects.visible_to(user).filter(keys__contains=words and _keys(words))
    if works:
        found = found.filter(layer__edition__work__key__in=works)
    earlier = Illustration.objects.visible_to(user).filter(
        entry__key=OuterRef("entry__key"),
        layer__edition=OuterRef("layer__edition"),
        layer__lt=OuterRef("layer"),
    )
    ordered = found.exclude(Exists(earlier)).order_by("keys", "layer__edition", "pk")
    return ordered.select_related("entry", "layer__edition__work")


def figures_of(marks: Iterable[tuple[Operation, Edition]]) -> list[Figure]:
    marks = list(marks)
    keys, editions = {op.payload["page"] for op, _ in marks}, {each.pk for _, each in marks}
    pages = Page.objects.briefly().filter(key__in=keys, facsimile__edition__in=editions)
    found = {(p.facsimile.edition_id, p.key): p for p in pages.select_related("facsimile")}
    return [Figure(op, each, found.get((each.pk, op.payload["page"]))) for op, each in marks]


def figures_in(illustrations: Iterable[Illustration]) -> list[Figure]:
    return figures_of((each.entry.operation, each.layer.edition) for each in illustrations)


def _keys(caption: str) -> str:
    return folded(keys_of(caption)) or caption.replace("\0", "")
