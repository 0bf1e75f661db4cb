"""Adds pages to a facsimile. What it has already adds nothing."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.db.models import F, Max

from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.pictures import keep_image
from editions.formats.facsimiles.records import LONGEST_LABEL, MOST_PAGES, Credits, PageRecord
from editions.formats.facsimiles.sources import Found
from editions.formats.problems import SourceError
from editions.formats.xml import as_id
from editions.layers.permissions import require
from editions.library.models import ANTHOLOGY_PREFIX, LONGEST_ID, User, Work
from editions.library.roles import is_site_editor, may_edit
from editions.library.storage import hash_of
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Region

NEW, CHANGED, UNCHANGED = "new", "changed", "unchanged"


@dataclass
class Added:
    fates: Counter[str] = field(default_factory=Counter)
    refusals: list[str] = field(default_factory=list)


def open_facsimile(
    work_id: str, edition_id: str, *, user: User | None, title: str = "", private: bool = False
) -> Facsimile:
    """It is made if there is none. Only a command has no user."""
    work_key, edition_key = as_id(work_id), as_id(edition_id or work_id)
    if not work_id or max(len(work_key.encode()), len(edition_key.encode())) > LONGEST_ID:
        raise Invalid(f"Give the work's id, of at most {LONGEST_ID} bytes.")
    work = Work.objects.filter(key=work_key).first()
    if user is not None:
        allowed = may_edit(user, work) if work else is_site_editor(user)
        require(allowed, "You can only add page images to works that you edit.")
    if work_key.startswith(ANTHOLOGY_PREFIX):
        raise Invalid(f"Ids that begin with {ANTHOLOGY_PREFIX} are for anthologies.")
    if private and work and not work.private:
        raise Invalid(f"{work} is public. Make it private in its settings, or choose another id.")
    edition = work and work.editions.filter(key=edition_key).first()
    given = {"work": work, "edition": edition, "private": private, "title": _label(title)}
    facsimile, _ = Facsimile.objects.get_or_create(
        work_key=work_key, edition_key=edition_key, defaults=given
    )
    if private and not work and not facsimile.private:
        raise Invalid(f"The images of {work_key} are public. Remove them, or choose another id.")
    return facsimile


def add_pages(
    facsimile: Facsimile, found: Iterable[Found], report: Callable[[], object] = lambda: None
) -> Added:
    """Each page is stored as it comes, so an interrupted run can be made again."""
    added, met = Added(), set[str]()
    for each in found:
        try:
            if isinstance(each, SourceError):
                raise each
            if isinstance(each, Credits):
                _credit(facsimile, each)
                continue
            digest = hash_of(each.image) if each.image else ""
            key = _key(each.label, digest or each.url)
            known = facsimile.pages.filter(label=_label(each.label))
            if each.regions is None and (
                facsimile.pages.filter(key=key).exists()
                or (digest and known.filter(digest=digest).exists())
            ):
                fate = UNCHANGED
            else:
                image = keep_image(each.image, each.origin) if digest else None
                fate = _add(facsimile, each, key, image)
            # An image and its layout file make one page.
            added.fates += Counter([fate] if fate == NEW or each.label not in met else [])
            met.update([each.label] if fate != UNCHANGED else [])
        except SourceError as error:
            added.refusals.append(str(error))
        report()
    return added


def add_listed(facsimile: Facsimile, records: list[PageRecord]) -> bool:
    """Pages whose images are elsewhere, all at once. Returns whether any is new."""
    known = set(facsimile.pages.values_list("label", flat=True))
    new = {_label(each.label): each for each in records if _label(each.label) not in known}
    last = _last_number(facsimile)
    Page.objects.bulk_create(
        Page(
            facsimile=facsimile,
            number=last + number,
            key=_key(label, each.url),
            label=label,
            aliases=each.aliases,
            url=each.url,
        )
        for number, (label, each) in enumerate(new.items(), 1)
    )
    return bool(new)


def touch(facsimile: Facsimile) -> None:
    """In a transaction, this also makes others who change it wait their turn."""
    Facsimile.objects.filter(pk=facsimile.pk).update(revision=F("revision") + 1)


def set_image(page: Page, digest: str, width: int, height: int) -> None:
    if page.regions:
        page.regions = _fitted(page.read_regions(), (page.width, page.height), (width, height))
    page.digest, page.width, page.height, page.fault = digest, width, height, ""


@transaction.atomic
def _add(
    facsimile: Facsimile, record: PageRecord, key: str, image: tuple[str, int, int] | None
) -> str:
    touch(facsimile)
    page, fate = _awaiting(facsimile, record), CHANGED
    if page is None:
        if (number := _last_number(facsimile) + 1) > MOST_PAGES:
            raise SourceError(record.origin, f"an edition can have {MOST_PAGES:,} pages at most")
        page = Page(facsimile=facsimile, number=number, key=key, label=_label(record.label))
        page.url, page.aliases, fate = record.url, list(map(_label, record.aliases)), NEW
    if image:
        set_image(page, *image)
    if record.regions is not None:
        if not page.digest:
            page.width, page.height = record.width, record.height
        regions = _fitted(record.regions, (record.width, record.height), (page.width, page.height))
        if fate == CHANGED and page.read_regions() == list(map(Region.from_json, regions)):
            return UNCHANGED
        page.regions, page.places, page.version = regions, [], page.version + 1
    page.save()
    return fate


def _awaiting(facsimile: Facsimile, record: PageRecord) -> Page | None:
    """The page that an image or a layout file completes."""
    label = _label(record.label)
    if record.regions is not None:
        for name in [label, *map(_label, record.aliases)]:
            # Layout files that all name one image are still pages of their own.
            pages = facsimile.pages.filter(label=name)
            if page := (pages if name == label else pages.pictured()).first():
                return page
    elif record.image:
        lacking = facsimile.pages.filter(digest="").values_list("pk", "label", "aliases")
        named = (pk for pk, own, aliases in lacking if label in (own, *aliases))
        return facsimile.pages.filter(pk=next(named, 0)).first()
    return None


def _fitted(
    regions: list[Region], size: tuple[int, int], wanted: tuple[int, int]
) -> list[dict[str, object]]:
    across, down = wanted[0] / size[0], wanted[1] / size[1]
    return [
        replace(
            each, box=each.box.scaled(across, down).within(*wanted), lean=round(each.lean * across)
        ).as_json()
        for each in regions
    ]


def _credit(facsimile: Facsimile, credits: Credits) -> None:
    for name, value in vars(credits).items():
        setattr(facsimile, name, getattr(facsimile, name) or value)
    facsimile.save(update_fields=list(vars(credits)))


def _last_number(facsimile: Facsimile) -> int:
    return int(facsimile.pages.aggregate(last=Max("number"))["last"] or 0)


def _key(label: str, image: str) -> str:
    return "p" + hash_of(f"{_label(label)} {image}".encode())[:15]


def _label(name: str) -> str:
    printable = "".join(char if char.isprintable() else " " for char in name)
    return " ".join(printable.split())[:LONGEST_LABEL]
