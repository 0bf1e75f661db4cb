"""Recent changes as Atom. It is the same for everyone, and so has only what is public."""

from html import escape

from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.views.decorators.http import require_safe

from krxsite.review.history_views import REVISIONS_PER_PAGE, chosen_revisions


@require_safe
def changes_feed(request: HttpRequest) -> HttpResponse:
    revisions, title = chosen_revisions(request, AnonymousUser())
    query = f"?{request.GET.urlencode()}".rstrip("?")
    page, own = (request.build_absolute_uri(reverse(name) + query) for name in ("changes", "feed"))
    feed = Atom1Feed(title, page, "", feed_url=own, feed_guid=own, author_name="krxsite")
    for revision in revisions[:REVISIONS_PER_PAGE]:
        edition = revision.layer.edition
        path = reverse("revision", args=[revision.layer_id, revision.number])
        approved = revision.approver_name and f"Approved by {revision.approver_name}."
        feed.add_item(
            title=f"{edition.work.title}, {edition}: {revision.summary}",
            link=(link := request.build_absolute_uri(path)),
            # Readers take a summary for HTML.
            description=escape(" ".join(filter(None, [revision.reason, approved]))),
            unique_id=link,
            author_name=revision.author_name or None,
            updateddate=revision.created_at,
        )
    return HttpResponse(feed.writeString("utf-8"), content_type=feed.content_type)
