"""The texts that a form or an address chooses for the tools."""

from django.http import QueryDict

from alignment.analysis.studies.starting import MOST_EDITIONS
from alignment.analysis.tools.rendering import Commentary
from editions.library.lookup import NotFound, base_editions, base_of, find_named
from editions.library.models import Edition, User, Work
from editions.library.titles import find_titles
from editions.text.layers.problems import Invalid
from krxsite.accounts.models import Collection

_OFFERED = 20


def editions_in(query: QueryDict, user: User) -> list[Edition]:
    """Each `work` is WORK or WORK/EDITION. Raises `Invalid`."""
    if len(names := query.getlist("work")) > MOST_EDITIONS:
        raise Invalid(f"At most {MOST_EDITIONS} texts can be named at once.")
    try:
        editions = [find_named(name, user) for name in names]
    except NotFound as error:
        raise Invalid(str(error)) from None
    if anthology := next((each.work for each in editions if each.work.is_anthology), None):
        raise Invalid(
            f"{anthology.title} is an anthology. Choose the works that it quotes, or paste it."
        )
    if pk := query.get("collection", ""):
        known = Collection.objects.visible_to(user).filter(
            pk=pk if pk.isdecimal() and len(pk) < 10 else 0
        )
        if (collection := known.first()) is None:
            raise Invalid("There is no such collection, or you may not see it.")
        works = Work.objects.visible_to(user).listed().filter(collections=collection)
        editions += base_editions(works).select_related("work", "text").order_by("work__key")
    return list(dict.fromkeys(editions))


def commentary_in(query: QueryDict) -> Commentary:
    if (said := query.get("commentary") or Commentary.WITH) not in list(Commentary):
        raise Invalid(f"commentary must be one of {', '.join(Commentary)}.")
    return Commentary(said)


def offered(query: QueryDict, user: User) -> list[tuple[Work, list[tuple[Edition, str, bool]]]]:
    """The works that are chosen and those that are looked for, each with its base edition first."""
    ticked, visible = set(query.getlist("work")), Work.objects.visible_to(user).listed()
    keys = [name.partition("/")[0].replace("\0", "") for name in sorted(ticked)[:MOST_EDITIONS]]
    works = list(visible.filter(key__in=keys))
    if wanted := query.get("find", "").replace("\0", "").strip()[:100]:
        works += [
            e
            for title in find_titles(wanted, user, loaded=True, limit=_OFFERED)
            for e in title.works
        ]
        works += visible.filter(key__icontains=wanted)[:_OFFERED]
    else:
        works += visible[:_OFFERED]
    editions: dict[Work, list[Edition]] = {work: [] for work in works}
    for each in Edition.objects.filter(work__in=editions).with_text().select_related("work"):
        editions[each.work].append(each)
    found = []
    for work, own in editions.items():
        base = base_of(own)
        names = {base: work.key} | {each: f"{work.key}/{each.key}" for each in own if each != base}
        found.append((work, [(each, name, name in ticked) for each, name in names.items()]))
    return found
