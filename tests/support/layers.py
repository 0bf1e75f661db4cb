"""Short ways to correct and annotate, in the test's own process."""

from django.contrib.auth.models import AnonymousUser

from editions.layers.drafting import Selection
from editions.layers.marks import marks_on
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.reviewing import approve
from editions.layers.stacks import stack_of
from editions.library.models import Editorship
from editions.text.printing import plain_text
from editions.text.slots import Spot
from krxsite.accounts.models import User


def person(name, edits=None):
    user, _ = User.objects.get_or_create(username=name)
    if edits:
        Editorship.objects.get_or_create(user=user, work=edits)
    return user


def stack(edition, *layers, user=None):
    """Each layer alone or with a revision: (layer, 3)."""
    pins = [each if isinstance(each, tuple) else (each, None) for each in layers]
    edition.refresh_from_db()
    return stack_of(edition, user or AnonymousUser(), {layer.pk: n for layer, n in pins})


def text(edition, *layers, user=None):
    chosen = stack(edition, *layers, user=user)
    parts = Texts([chosen]).arranged(chosen)
    return "".join(line for part in parts for line in plain_text(part)).replace("\n", "")


def select(edition, words, user, *layers, after=""):
    """The first place where the text has these tokens, right after those of `after`."""
    chosen = stack(edition, *layers, user=user)
    passage = Texts([chosen]).passage(chosen.text, chosen.text.span)
    start = passage.chars.index(after + words) + len(after)
    last = passage.numbering.spot(start + len(words) - 1)
    return Selection(chosen, passage.numbering.spot(start), Spot(last.tp, last.rank + 1), user)


def propose(edition, words, typed, user, reason="", after=""):
    """`typed` takes the place of the words, between their punctuation."""
    selection = select(edition, words, user, after=after)
    shown = selection.text()
    lead, trail = shown[: shown.index(words[0])], shown[shown.rindex(words[-1]) + 1 :]
    return contribute(selection.retyped(lead + typed + trail), user=user, reason=reason)


def correct(edition, words, typed, after=""):
    proposal = propose(edition, words, typed, person("student"), after=after)
    return approve(proposal, user=person("professor", edition.work))


def annotate(edition, words, note, after=""):
    user = person("student")
    draft = select(edition, words, user, after=after).marked("note", {"text": note})
    return approve(contribute(draft, user=user), user=person("professor", edition.work))


def notes(chosen):
    """The words that each mark is on, and the conflicts."""
    texts = Texts([chosen])
    passage = texts.passage(chosen.text, chosen.text.span)
    placed = marks_on(texts, {chosen: (passage.numbering, [passage.span])})[chosen]
    return [passage.text(mark.span, punctuation=False) for mark in placed], texts.conflicts
