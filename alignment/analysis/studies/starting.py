"""Makes working copies: of editions and pasted text, or of another by changing it."""

from collections.abc import Container, Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from alignment.analysis.models import Run, Study
from alignment.analysis.models.studies import CORPUS
from alignment.analysis.studies import running
from alignment.analysis.studies.gathering import PASTED
from alignment.analysis.studies.services import Service
from alignment.analysis.tools.corpus import MOST_TOKENS
from alignment.analysis.tools.rendering import Commentary
from editions.layers.permissions import require
from editions.layers.stacks import current_layer
from editions.library.models import Edition, User, Work
from editions.text.layers.problems import Invalid

MOST_EDITIONS, LONGEST_PASTE, MOST_KEPT = 200, 200_000, 200
_NAMED = 3


def study_texts(
    editions: Sequence[Edition],
    *,
    pasted: str = "",
    commentary: Commentary = Commentary.WITH,
    fold: bool = False,
    segmented: bool = False,
    whole_works: bool = False,
    user: User,
) -> Study:
    """The user may read them all. Raises `Invalid`."""
    editions, pasted = list(dict.fromkeys(editions)), pasted.replace("\r\n", "\n").strip()
    size = sum(each.text.length for each in editions) + len(pasted)
    _check(editions, pasted, size, user)
    options = {"fold": fold, "segmented": segmented, "whole_works": whole_works}
    recipe = {"by": "gathering", "editions": [each.pk for each in editions], "pasted": pasted}
    titles = [*{e.work_id: e.work.title for e in editions}.values(), *[PASTED] * bool(pasted)]
    more = f" and {len(titles) - _NAMED} more" * (len(titles) > _NAMED)
    said = {
        "Without commentary": commentary is Commentary.WITHOUT,
        "Commentary only": commentary is Commentary.ONLY,
        "Variant forms count as one": fold,
        "Spaces part the words": segmented,
    }
    study = Study(title=", ".join(titles[:_NAMED]) + more, size=size)
    study.steps = [words for words, holds in said.items() if holds]
    state = [(each.text_id, current_layer(each).head) for each in editions]
    return _begun(study, editions, recipe | options | {"commentary": commentary}, state, user)


def _check(editions: Sequence[Edition], pasted: str, size: int, user: User) -> None:
    if not size:
        raise Invalid("Choose a work, or paste some text.")
    if len(pasted) > LONGEST_PASTE:
        raise Invalid(
            f"The pasted text has {len(pasted):,} characters, and can have {LONGEST_PASTE:,}."
        )
    if len(editions) > MOST_EDITIONS:
        raise Invalid(
            f"That is {len(editions):,} texts, and the tools take {MOST_EDITIONS} at once."
        )
    if size > MOST_TOKENS:
        raise Invalid(
            f"The selection has {size:,} characters, and the tools take {MOST_TOKENS:,}. "
            "Choose fewer works, or download them as a corpus."
        )
    if size > running.SMALL and not user.pk:
        raise Invalid(
            f"The selection has {size:,} characters. Sign in for more than {running.SMALL:,}."
        )


def replace_in(parent: Study, pattern: str, replacement: str, *, user: User) -> Study:
    step = f"{pattern} replaced by {replacement}" if replacement else f"{pattern} deleted"
    recipe = {"by": "replacing", "pattern": pattern, "replacement": replacement}
    return _derived(parent, step, recipe, user)


def transform_with(parent: Study, service: Service, *, segments: bool, user: User) -> Study:
    recipe = {"by": "transforming", "endpoint": service.endpoint, "segments": segments}
    return _derived(parent, f"Transformed: {service.title}", recipe, user)


def _derived(parent: Study, step: str, recipe: dict[str, Any], user: User) -> Study:
    corpus = running.corpus_of(parent)
    # What a step has added counts too, or a small copy could be made to grow without bound.
    size = max(parent.size, len(corpus.text) // 2)
    study = Study(title=parent.title, size=size, steps=[*parent.steps, step], parent=parent)
    return _begun(study, list(parent.editions.all()), recipe, parent.key.hex, user)


def _begun(
    study: Study, editions: Sequence[Edition], recipe: dict[str, Any], state: object, user: User
) -> Study:
    """The same request on the same texts gives the same copy again."""
    study.owner_id, study.digest = user.pk, running.digest_of(recipe, state)
    own = Study.objects.filter(owner=user.pk)
    if known := own.filter(digest=study.digest).first():
        return known
    if user.pk and own.count() >= MOST_KEPT:
        raise Invalid(f"You can keep {MOST_KEPT} working copies. Delete one first.")
    at_once = study.size <= running.SMALL and recipe["by"] != "transforming"
    run = Run(study=study, tool=CORPUS, digest=CORPUS, options=recipe)
    if at_once:
        run.data, run.finished_at = running.computed(run), timezone.now()
    with transaction.atomic():
        study.save()
        study.editions.set(editions)
        run.save()
        if not at_once:
            running.start(study, CORPUS, recipe, user=user)
    return study


def may_delete(study: Study, user: User, pasted: Container[str]) -> bool:
    """`pasted` has the keys of those that a visitor made of text of their own."""
    return user.pk == study.owner_id if study.owner_id else study.key.hex in pasted


def delete_study(study: Study, *, user: User, pasted: Container[str] = ()) -> None:
    require(may_delete(study, user, pasted), "Only its owner can delete a working copy.")
    study.delete()


def follow_removal(work: Work, edition: Edition | None) -> None:
    """No copy keeps a text that was taken off the site."""
    Study.objects.filter(editions__in=[edition] if edition else work.editions.all()).delete()
