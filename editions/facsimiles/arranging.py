"""What people change on a page: its regions, and how far it has been checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from editions.facsimiles.access import may_arrange, require_editor
from editions.facsimiles.adding import touch
from editions.facsimiles.models import Facsimile, Page
from editions.facsimiles.placing import place_again
from editions.formats.facsimiles.records import LONGEST_REGION, MOST_REGIONS
from editions.layers.appending import Superseded
from editions.layers.permissions import require
from editions.library.models import User
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import Box, Direction, Part, Region, box_on


@transaction.atomic
def arrange(page: Page, wanted: Sequence[Mapping[str, Any]], *, seen: int, user: User) -> None:
    """Each has a `box`, `part` and `opens`, and may say which region it `was` and give `text`."""
    require_editor(user, page.facsimile)
    touch(page.facsimile)
    page.refresh_from_db()
    if page.version != seen:
        raise Superseded("The regions were changed meanwhile. Open the page again to see them.")
    if not page.width:
        raise Invalid("Regions need the image on this site. Copy the images first.")
    if len(wanted) > MOST_REGIONS:
        raise Invalid(f"A page can have {MOST_REGIONS:,} regions at most.")
    former = page.read_regions()
    regions = [_region(each, former, page.whole) for each in wanted]
    if page.facsimile.makes_text and _wording(regions) != _wording(former):
        # Whoever checked it has not seen this text.
        page.state, page.state_by, page.state_at = Page.State.RAW, "", None
    page.regions = [each.as_json() for each in regions]
    page.version, page.places = page.version + 1, []
    page.save()
    place_again(page)


def _wording(regions: Sequence[Region]) -> list[tuple[str, Part]]:
    return [(each.text, each.part) for each in regions]


def _region(given: Mapping[str, Any], former: list[Region], image: Box) -> Region:
    box, was = box_on(given["box"], image), given.get("was")
    if was is None:
        usual = former[0].direction if former else Direction.DOWN
        wide = not former and box.width > 2 * box.height
        region = Region(box, direction=Direction.RIGHT if wide else usual)
    elif was >= len(former):
        raise Invalid(f"The page had no region {was}.")
    else:
        region = _moved(former[was], box)
    if (text := given.get("text")) is not None and text != region.text:
        text = " ".join(clean_text(text, "A region's text", LONGEST_REGION).split())
        region = replace(region, text=text, middles=(), confidences=())
    return replace(region, part=Part(given["part"]), opens=given["opens"])


def _moved(region: Region, box: Box) -> Region:
    """Its characters stay where they are on the image, if the new box still has them all."""
    old, middles = region.box, region.middles
    if box != old and region.direction is Direction.DOWN:
        middles = tuple(round((old.y + m * old.height - box.y) / box.height, 3) for m in middles)
    return replace(region, box=box, middles=middles if all(0 <= m <= 1 for m in middles) else ())


def set_state(page: Page, state: Page.State, *, user: User) -> None:
    """Anyone says that they have proofread it. Editors approve it, and take an approval back."""
    require(bool(user.pk and user.is_active), "Sign in to mark a page.")
    if Page.State.APPROVED in (state, page.state):
        require(may_arrange(user, page.facsimile), "Only an editor gives or takes an approval.")
    fields = {"state": state, "state_by": user.get_username(), "state_at": timezone.now()}
    if not Page.objects.filter(pk=page.pk, state=page.state).update(**fields):
        raise Superseded("Someone has just marked this page. Open it again to see how.")
    page.refresh_from_db()


@transaction.atomic
def remove_page(page: Page, *, user: User) -> None:
    """The others keep their numbers."""
    facsimile = page.facsimile
    require_editor(user, facsimile)
    touch(facsimile)
    page.delete()


def remove_facsimile(facsimile: Facsimile, *, user: User) -> None:
    """The edition stays, with whatever text it has."""
    require_editor(user, facsimile)
    facsimile.delete()
