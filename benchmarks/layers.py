"""What 100,000 operations cost a reader's page, and what an approval costs in a long text.

Each work is loaded twice, and one copy is left as it is, so that both are measured in one run.
"""

import random
import time
from contextlib import suppress
from statistics import median

from benchmarks import harness
from benchmarks.reader import count_queries, fetch

OPERATIONS, ROUNDS = 100_000, 60
CHARACTERS = "天地玄黃宇宙洪荒日月盈昃辰宿列張𠀀𥞤"
# The work, its lead and columns, and of every hundred operations how many are notes or tags.
# On the Laozi, each character is corrected about a dozen times over, and in the end put right
# again, so that the other columns have as much to show as beside the plain text.
CASES = {
    "資治通鑑": (harness.TONGJIAN, "KR2b0007_master", "KR2b0007_SBCK,KR2b0007_WYG", 20),
    "Laozi": (harness.LAOZI, "KR5c0057_tls", "CH8x3004_chant,KX5c0065_SBCK,KR5c0073_tls", 0.3),
}


def drafts(chance: random.Random, places: list[int], deleted: set[int], marks: float) -> list:
    from editions.text.layers.operations import Operation
    from editions.text.layers.points import Point

    found = []
    for tp in places:
        token, gap = (Point(tp), Point(tp + 1)), (Point(tp + 1), Point(tp + 1))
        word, roll = chance.choices(CHARACTERS, k=2), chance.random()
        if chance.random() * 100 < marks:
            note, tag = {"text": "A note of a few words."}, {"type": "person"}
            kind, payload = ("note", note) if roll < 0.5 else ("tag", tag)
            found.append(Operation(kind, Point(tp), Point(tp + 3), payload))
        elif roll < 0.25 or tp in deleted:
            found.append(Operation("punctuation", *gap, {"after": chance.choice(["", "", "，"])}))
        elif roll < 0.25 + marks / 200:
            found.append(Operation("correction", *gap, {"tokens": word}))
        elif roll < 0.25 + marks / 100:
            deleted.add(tp)
            found.append(Operation("correction", *token, {"tokens": []}))
        else:
            found.append(Operation("correction", *token, {"tokens": word[:1]}))
    return found


def fill(edition, user, marks: float, layer=None) -> None:
    """Through the ordinary way of writing, in about ten revisions."""
    from editions.layers.drafting import Draft
    from editions.layers.proposing import contribute
    from editions.layers.revising import write
    from editions.layers.stacks import stack_of
    from editions.layers.weaving import weave_for
    from editions.library.passages import read_passage
    from editions.text.layers.operations import Operation
    from editions.text.layers.points import Point
    from editions.text.layers.problems import Invalid

    chance, deleted, done = random.Random(1), set(), 0
    length = edition.text.length - 3
    while done < OPERATIONS:
        count = min(OPERATIONS // 10, OPERATIONS - done)
        # All over the text, so that every page has some from each revision.
        places = sorted(chance.choices(range(length), k=count))
        stack = stack_of(edition, user, {layer.pk: None} if layer else {})
        wanted, settled = drafts(chance, places, deleted, marks), []
        if length < OPERATIONS and count < OPERATIONS // 10:
            wanted += [
                Operation("correction", Point(tp), Point(tp + 1), {"tokens": [token]})
                for tp, token, *_ in read_passage(edition.text, edition.text.span).tokens()
            ]
        weave = weave_for(stack, wanted)
        for operation in wanted:
            with suppress(Invalid):  # it happens to change nothing
                settled.append(weave.settle(operation))
        if layer:
            write(layer, Draft(stack, settled), user=user)
        else:
            contribute(Draft(stack, settled), user=user)
        done += len(settled)


def prepare(name: str, user) -> tuple:
    from editions.layers.keeping import create_layer
    from editions.library.models import Edition

    source, lead, _, marks = CASES[name]
    editions = []
    for copy in ("plain", "corrected"):
        harness.krx("load", source, "--work", f"{source.stem}-{copy}")
        editions.append(Edition.objects.get(work__key=f"{source.stem}-{copy}", key=lead))
    plain, corrected = editions
    if not plain.layers.filter(owner=user).exists():
        corrected.work.open_editing = True
        fill(corrected, user, marks)
        harness.krx("align", corrected.work.key)
        fill(plain, user, marks, create_layer(plain, "Own", user=user, visibility="public"))
    return plain, Edition.objects.get(pk=corrected.pk)


def report(seconds: float, against: float, label: str) -> None:
    print(f"{seconds * 1000:7.2f} ms {seconds / against:5.2f} ×  {label}", flush=True)


def pages(name: str, plain, corrected) -> None:
    current, own = corrected.layers.get(name="current"), plain.layers.get(title="Own")
    views = {
        "no operations": (plain, ""),
        f"{current.entries.count():,} approved": (corrected, ""),
        "those, at the fifth revision": (corrected, f"{current.pk}@{5}"),
        f"{own.entries.count():,} in a user's layer": (plain, str(own.pk)),
    }
    places = random.Random(1).sample(range(plain.text.length), ROUNDS)
    urls = {
        label: [
            f"/read/{edition.work}/{edition}/?with={CASES[name][2]}&layers={layers}&at={at}"
            for at in places
        ]
        for label, (edition, layers) in views.items()
    }
    # Taking turns, so that a change in the machine's load touches all alike.
    rounds = [list(map(fetch, each)) for each in zip(*urls.values(), strict=True)]
    times = list(map(median, zip(*rounds, strict=True)))
    for (label, each), seconds in zip(urls.items(), times, strict=True):
        queries = sorted(set(map(count_queries, each[:10])))
        report(seconds, times[0], f"{name}, {label}; queries {queries}")


def approval(edition, tp: int, student, editor) -> float:
    """It is reverted afterwards, which is not timed."""
    from editions.layers.drafting import Selection
    from editions.layers.proposing import contribute
    from editions.layers.reviewing import approve
    from editions.layers.revising import revert
    from editions.layers.stacks import current_stack
    from editions.text.slots import Spot

    selection = Selection(current_stack(edition), Spot(tp), Spot(tp + 3), student)
    proposal = contribute(selection.extended("也"), user=student)
    started = time.perf_counter()
    revision = approve(proposal, user=editor)
    elapsed = time.perf_counter() - started
    revert(revision, user=editor)
    return elapsed


def main() -> None:
    harness.start()
    harness.krx("editor", "editor")
    from krxsite.accounts.models import User

    editor, student = (
        User.objects.get(username="editor"),
        User.objects.get_or_create(username="student")[0],
    )
    works = {name: prepare(name, student) for name in CASES}
    for name, editions in works.items():
        pages(name, *editions)
    targets = {
        f"{name}{', with the operations' * n}": edition
        for name in reversed(works)
        for n, edition in enumerate(works[name])
    }
    chance = random.Random(2)
    rounds = [
        [
            approval(e, chance.randrange(e.text.length - 3), student, editor)
            for e in targets.values()
        ]
        for _ in range(ROUNDS)
    ]
    times = list(map(median, zip(*rounds, strict=True)))
    for label, seconds in zip(targets, times, strict=True):
        report(seconds, times[0], f"an approval: {label}")


if __name__ == "__main__":
    main()
