"""Describes unencoded characters, offers those that are known, and puts one into a text."""

from django.db import transaction
from django.db.models import Q, QuerySet

from editions.facsimiles.models import Glyph, Page
from editions.facsimiles.pictures import cut_out, original_of
from editions.formats.facsimiles.images import encoded
from editions.layers.drafting import Selection
from editions.layers.models import Proposal, Revision
from editions.layers.permissions import require, require_account
from editions.layers.proposing import contribute
from editions.library import storage
from editions.library.lookup import NotFound
from editions.library.models import Edition, User, Work
from editions.library.roles import is_site_editor
from editions.text.forms import forms_of
from editions.text.glyphs import Likeness, closeness, name_in, new_name
from editions.text.layers.kinds import clean_text
from editions.text.layers.problems import Invalid
from editions.text.pages.regions import box_on
from editions.text.passage import Passage

_MOST_OFFERED, _CLOSE, _SIDE = 12, 1.3, 160
_LIMITS = {"composition": 100, "standard": 4, "reading": 100}


def find_glyph(name: str, user: User) -> Glyph:
    if glyph := Glyph.objects.visible_to(user).filter(name=name.replace("\0", "")).first():
        return glyph
    raise NotFound(f"The register has no character {name[:60]}.")


def cleaned(given: Likeness) -> Likeness:
    return Likeness._make(
        " ".join(clean_text(value, f"The {name}", _LIMITS[name]).split())
        for name, value in given._asdict().items()
    )


def glyphs_with(words: str, user: User) -> QuerySet[Glyph]:
    """By id, reading, standard form, or all of some parts."""
    glyphs, words = Glyph.objects.visible_to(user), words.replace("\0", "").strip()[:100]
    if not words:
        return glyphs
    parts = Q()
    for char in (each for each in words if each >= "\u2e80" and not "⿰" <= each <= "⿿"):
        parts &= Q(composition__contains=char)
    named = Q(name__icontains=words.strip("&;")) | Q(token=words) | Q(reading__iexact=words)
    return glyphs.filter(named | parts | Q(standard__in=forms_of(words) if not words[1:] else ()))


def matches(wanted: Likeness, user: User, token: str = "") -> list[Glyph]:
    """The closest first, and before them all the one that the text has there as its `token`."""
    own = list(Glyph.objects.visible_to(user).filter(token=token)[:_MOST_OFFERED]) if token else []
    return own + [each for each in _like(wanted, user) if each not in own]


def _like(wanted: Likeness, user: User) -> list[Glyph]:
    wanted = cleaned(wanted)
    known = Glyph.objects.visible_to(user).exclude(composition="", standard="", reading="")
    scores = {
        pk: score
        for pk, *said in known.values_list("pk", *Likeness._fields)
        if (score := closeness(wanted, Likeness(*said))) >= _CLOSE
    }
    best = sorted(scores, key=lambda pk: -scores[pk])[:_MOST_OFFERED]
    return sorted(Glyph.objects.filter(pk__in=best), key=lambda glyph: best.index(glyph.pk))


@transaction.atomic
def write_glyph(
    page: Page,
    box: object,
    selection: Selection,
    likeness: Likeness,
    *,
    known: Glyph | None = None,
    after: bool = False,
    user: User,
) -> tuple[Glyph, Proposal | Revision | None]:
    """In the place of the selection, or after it. A known one gains what it lacked."""
    work = selection.stack.edition.work
    require_account(user, work)
    likeness, glyph = cleaned(likeness), known
    if not page.digest:
        raise Invalid("The image is not on this site, so nothing can be cut from it yet.")
    if glyph is None:
        if not any(likeness):
            raise Invalid("Describe it by its composition, its standard form or its reading.")
        glyph = Glyph(name=(name := new_name()), token=f"&{name};", work=work)
    # A private work must not show through a character that others can see.
    if not (known and work.private):
        for field, value in likeness._asdict().items():
            setattr(glyph, field, getattr(glyph, field) or value)
        if not glyph.image:
            image = cut_out(original_of(page), page, box_on(box, page.whole)).convert("L")
            image.thumbnail((_SIDE, _SIDE))
            glyph.image = storage.keep(encoded(image, "PNG"))
        glyph.described = glyph.described or not known
        glyph.author_name = glyph.author_name or user.get_username()
        glyph.save()
    if not after and selection.parts()[1] == glyph.token:
        return glyph, None
    draft = selection.extended(glyph.token) if after else selection.reworded(glyph.token)
    return glyph, contribute(draft, user=user, reason=f"The unencoded character {glyph}")


def described_in(text: Passage, work: Work) -> dict[str, Likeness]:
    """For an export, by their names."""
    names = {name_in(token) for token in text.long.values()} - {""}
    known = Glyph.objects.filter(Q(work=work) | ~Q(work__private=True), name__in=names)
    return {name: Likeness(*said) for name, *said in known.values_list("name", *Likeness._fields)}


def may_describe(user: User, glyph: Glyph) -> bool:
    own = glyph.author_name in ("", user.get_username())
    return bool(user.pk and user.is_active) and (own or is_site_editor(user))


def describe(glyph: Glyph, likeness: Likeness, *, user: User) -> None:
    require(may_describe(user, glyph), "Only who described it, or a site editor, can change that.")
    glyph.composition, glyph.standard, glyph.reading = cleaned(likeness)
    glyph.author_name = glyph.author_name or user.get_username()
    glyph.save()


def follow_removal(work: Work, edition: Edition | None) -> None:
    """What was seen only in a private work goes with it."""
    if edition is None and work.private:
        Glyph.objects.filter(work=work).delete()
