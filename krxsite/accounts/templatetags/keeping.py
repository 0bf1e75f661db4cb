from typing import Any

from django import template
from django.db.models import Exists, OuterRef, QuerySet

from editions.library.models import Work
from editions.text.span import hull
from krxsite.accounts.keeping.bookmarking import bookmarks_in
from krxsite.accounts.models import Collection, User
from krxsite.reader.address import Address
from krxsite.reader.pane import Pane
from krxsite.reader.section import Section

register = template.Library()


@register.simple_tag
def collections_of(user: User, work: Work) -> QuerySet[Collection]:
    """Each with whether it `has` the work."""
    held = Collection.works.through.objects.filter(collection=OuterRef("pk"), work=work)
    return user.collections.annotate(has=Exists(held))


@register.simple_tag
def bookmarked_rows(user: User, address: Address, section: Section) -> dict[str, str]:
    """Their labels, by the ids that the rows have on the page."""
    rows = {}
    for spot, bookmark in bookmarks_in(address.lead, section.span, user) if section.rows else ():
        row = section.rows[section.row_at(address.selecting(*spot))]
        rows[f"t{section.passage.numbering.spot(row.start)}"] = str(bookmark)
    return rows


@register.inclusion_tag("keeping/in_pane.html", takes_context=True)
def bookmark_form(context: template.Context, address: Address, pane: Pane) -> dict[str, Any]:
    base = pane.passage.numbering.base(hull(pane.body))
    found = bookmarks_in(address.lead, base, context["request"].user)
    spot, bookmark = found[0] if found else (pane.first, None)
    return {"address": address.selecting(*spot), "bookmark": bookmark}
