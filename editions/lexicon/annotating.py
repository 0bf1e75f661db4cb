"""Giving a word its sense or a passage its device, and the review of that by peers."""

from django.db import transaction

from editions.layers.appending import lock
from editions.layers.discussion import LONGEST_REMARK
from editions.layers.drafting import Selection
from editions.layers.entries import held_in
from editions.layers.marking import enter
from editions.layers.models import Layer
from editions.layers.permissions import account, may_keep, require, require_account
from editions.layers.revising import credit
from editions.layers.stacks import Pin, Stack
from editions.lexicon.attesting import article_in, identity_of
from editions.lexicon.models import Article, Attestation, Review
from editions.lexicon.standing import Standing, standings
from editions.library.models import Edition, User
from editions.library.sql import select_any
from editions.text.layers.kinds import clean_text, quoted
from editions.text.layers.kinds.sense import LONGEST_LABEL
from editions.text.layers.problems import Invalid
from editions.text.lexicon.fields import LONGEST_WORD, Kind

COMMON = "word-senses"  # the layer of each edition to which every user can add
VOTES_TO_DELETE = 2
VERDICTS = ("approve", "comment", "delete", "abstain", "example", "no-example")


def common_layer(edition: Edition) -> Layer:
    """It is made when it is first needed, so hold the edition's lock."""
    layer, _ = Layer.objects.get_or_create(
        edition=edition,
        role=Layer.Role.LOADED,
        name=COMMON,
        defaults={"text": edition.text, "title": "Senses and devices", "visibility": "public"},
    )
    layer.edition = edition
    return layer


def annotations_layer(edition: Edition) -> int | None:
    """The id of the common layer, if it has one."""
    test = f"edition_id = %s AND role = '{Layer.Role.LOADED}' AND name = '{COMMON}'"
    return next((pk for (pk,) in select_any(Layer, "id", [(test, [(edition.pk,)])])), None)


def is_common(layer: Layer) -> bool:
    return layer.name == COMMON and layer.role == Layer.Role.LOADED


def naming(article: Article) -> dict[str, str]:
    """The part of a payload that says which sense or device it is."""
    return {article.kind: article.key, "label": str(article)[:LONGEST_LABEL]}


@transaction.atomic
def annotate(selection: Selection, article: Article, *, user: User, note: str = "") -> Attestation:
    """It shows at once, and awaits its peers' review. A device can have a note."""
    edition = selection.stack.edition
    require_account(user, edition.work)
    if article.kind not in (Kind.SENSE, Kind.DEVICE) or article.state == Article.State.WITHDRAWN:
        raise Invalid(f"{article} is no standing sense or rhetorical device.")
    if article.kind == Kind.SENSE and (note or len(selection.letters) > LONGEST_WORD):
        raise Invalid(f"A sense is given to at most {LONGEST_WORD} characters, and has no note.")
    current = lock(edition, selection.stack.text)
    layer, payload = common_layer(edition), naming(article) | ({"note": note} if note else {})
    (new,) = selection.marked(article.kind, payload).for_others().operations
    for _, old, _ in held_in([(current.text, [Pin(layer, layer.head)], [new.reach])], marks=True):
        same = (old.kind, old.start, old.end) == (new.kind, new.start, new.end)
        if same and article_in(old) == article.key and not old.payload.get("loose"):
            raise Invalid(f"{quoted(new.quote)} has this {article.kind} here already.")
    enter(layer, current, [new], **credit(user, ""))
    found = Attestation.objects.filter(layer=layer, identity=identity_of(edition.pk, new.id))
    return found.in_full().get()


def may_withdraw(user: User, attestation: Attestation) -> bool:
    """A namesake of one who annotated at TLS must not be able to undo their work."""
    layer = attestation.layer
    added = layer.entries.filter(key=attestation.entry.key).values("added")
    made = layer.revisions.filter(author=user.pk, number__in=added)
    own = is_author(user, attestation) and made.exists()
    return is_common(layer) and (own or may_keep(user, layer))


def is_author(user: User, attestation: Attestation) -> bool:
    """By name, for a scholar at TLS can have an account of the same name here."""
    return (
        bool(user.pk) and attestation.entry.author_name.casefold() == user.get_username().casefold()
    )


@transaction.atomic
def withdraw(attestation: Attestation, *, user: User, reason: str = "") -> None:
    current = _standing_now(attestation, user)
    refusal = "Only its author or an editor can withdraw it. Others can vote to delete it."
    require(may_withdraw(user, attestation), refusal)
    enter(attestation.layer, current, [], [attestation.entry.operation], **credit(user, reason))


@transaction.atomic
def review(
    attestation: Attestation, verdict: str, *, user: User, text: str = ""
) -> Standing | None:
    """How it stands then. Nothing if this was the vote that deleted it."""
    current = _standing_now(attestation, user)
    if verdict not in VERDICTS:
        raise Invalid(f"Choose from {', '.join(VERDICTS)}.")
    text = clean_text(text, "The comment", LONGEST_REMARK, required=verdict == "comment").strip()
    if is_author(user, attestation):
        require(verdict != "approve", "Nobody approves their own annotation.")
        require(verdict != "example", "Nobody marks their own annotation as a model example.")
    layer, key = attestation.layer, attestation.entry.key
    standing = standings(layer.edition_id, [key]).get(key, Standing())
    state = standing.vote_of(user.pk) or "abstain", "example" if standing.example else "no-example"

    def say(verdict: str, text: str = "") -> None:
        name = user.get_username()
        fields = {"verdict": verdict, "text": text, "author": account(user), "author_name": name}
        Review.objects.create(edition=layer.edition, annotation=key, **fields)
        standing.hear(verdict, text, user.pk, name)

    if text or verdict not in state:
        say(verdict, text)
    Attestation.objects.filter(identity=attestation.identity).update(example=standing.example)
    against = standing.objections
    if verdict == "delete" and is_common(layer) and standing.approvals < against >= VOTES_TO_DELETE:
        say(Review.Verdict.REMOVED)
        reason = f"{against} peers voted to delete it."
        enter(layer, current, [], [attestation.entry.operation], **credit(user, reason))
        return None
    return standing


def _standing_now(attestation: Attestation, user: User) -> Stack:
    edition = attestation.layer.edition
    require_account(user, edition.work)
    current = lock(edition, edition.text)
    if not Attestation.objects.filter(pk=attestation.pk).visible_to(user).exists():
        raise Invalid("That annotation has been withdrawn.")
    return current
