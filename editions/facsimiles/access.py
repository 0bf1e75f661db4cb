"""Finds facsimiles and pages, and says who may change them."""

from editions.facsimiles.models import Facsimile, Page
from editions.formats.xml import as_id
from editions.layers.permissions import require
from editions.library.lookup import NotFound
from editions.library.models import Edition, User
from editions.library.roles import is_site_editor, may_edit


def find_facsimile(work: str, edition: str, user: User) -> Facsimile:
    found = Facsimile.objects.visible_to(user).select_related("work", "edition__text")
    if facsimile := found.filter(work_key=as_id(work), edition_key=as_id(edition)).first():
        if facsimile.edition and facsimile.work:
            facsimile.edition.work = facsimile.work
        return facsimile
    raise NotFound(f"There are no page images of {edition} in {work}.")


def find_page(facsimile: Facsimile, number: int) -> Page:
    if page := facsimile.pages.filter(number=min(number, 2**31 - 1)).first():
        return page
    raise NotFound(f"{facsimile} has no page {number}.")


def page_at(edition: Edition, tp: int) -> Page | None:
    pages = Page.objects.filter(text=edition.text_id, start__lte=tp, end__gt=tp)
    return pages.select_related("facsimile").order_by("-start").first()


def may_arrange(user: User, facsimile: Facsimile) -> bool:
    return may_edit(user, facsimile.work) if facsimile.work else is_site_editor(user)


def require_editor(user: User, facsimile: Facsimile) -> None:
    require(may_arrange(user, facsimile), "Only the work's editors can do that.")
