"""Stored virtual texts against a naive model, at the edges of chunks above all."""

import random
from contextlib import suppress
from itertools import combinations

import pytest
from lxml import html

from alignment.nexus.tasks import align_pair
from editions.layers.drafting import Selection
from editions.layers.keeping import create_layer
from editions.layers.proposing import contribute
from editions.layers.reading import Texts
from editions.layers.revising import restore, revert
from editions.layers.revising import write as write_to
from editions.layers.stacks import current_layer, stack_of
from editions.text.chunks import CHUNK_SIZE
from editions.text.layers.problems import Invalid
from editions.text.slots import Spot
from editions.text.span import Span
from tests.support.layers import person, stack
from tests.support.length import long
from tests.support.library import edition, load_and_align

ALPHABET = [*"道可非常名𥞤𠀀", "葛\U000e0100", "か\u3099"]


def read(chosen, span=None):
    passage = Texts([chosen]).passage(chosen.text, span or chosen.text.span)
    return passage, [token.text for token in passage.tokens()]


def selected(chosen, start, end, user):
    numbering = read(chosen)[0].numbering
    last = numbering.spot(end - 1)
    return Selection(chosen, numbering.spot(start), Spot(last.tp, last.rank + 1), user)


@pytest.mark.parametrize("seed", range(4))
def test_every_revision_reads_as_it_did_whole_and_in_any_window(db, write, seed):
    chance, user = random.Random(seed), person("student")
    model = chance.choices(ALPHABET, k=CHUNK_SIZE + 12)
    text = edition(load_and_align(write("long.txt", "".join(model))), "long")
    text.work.open_editing = True
    text.work.save()
    current, models = current_layer(text), [list(model)]

    def edited(*layers):
        start = chance.choice([0, CHUNK_SIZE - 6, len(model) - 8]) + chance.randrange(5)
        end = start + chance.randint(1, 3)
        typed = [
            *chance.choices(ALPHABET, k=chance.randint(0, 4)),
            "魍" if end == start + 1 else "",
        ]
        draft = selected(stack(text, *layers, user=user), start, end, user).retyped("".join(typed))
        model[start:end] = filter(None, typed)
        return draft

    while len(models) < 30:
        if len(models) > 2 and (roll := chance.random()) < 0.3:
            number = len(models) - 1 if roll < 0.2 else chance.randrange(1, len(models) - 1)
            revision = current.revisions.get(number=number)
            try:
                (revert if roll < 0.2 else restore)(revision, user=user)
            except Invalid as error:
                assert "nothing left" in str(error)
                continue
            model[:] = models[number - (roll < 0.2)]
        elif (draft := edited()).operations:
            contribute(draft, user=user)
        else:
            continue
        models.append(list(model))
        assert read(stack(text))[1] == model
    views = [(stack(text, (current, number)), each) for number, each in enumerate(models)]
    layer = create_layer(text, "Own", user=user)
    for _ in range(8):
        if (draft := edited(layer)).operations:
            write_to(layer, draft, user=user)
            views.append((stack(text, layer, user=user), list(model)))

    for chosen, expected in views:
        cut = chance.choice([2, CHUNK_SIZE - 2, CHUNK_SIZE, CHUNK_SIZE + 2])
        windows = [read(chosen, span)[1] for span in (Span(0, cut), Span(cut, text.text.length))]
        whole = [
            token.text for part in Texts([chosen]).whole(chosen.text) for token in part.tokens()
        ]
        assert windows[0] + windows[1] == whole == expected


@pytest.mark.parametrize("seed", [0, *long(1)])
def test_every_column_shows_its_own_tokens_after_any_edits(laozi, client, seed):
    """With commentary marked and inferred, moved chapters, and a translation that can lead."""
    chance, user = random.Random(seed), person("student")
    keys = ["KR5c0057_tls", "CH8x3004_chant", "KX5c0073_HFL", "KX5c0065_SBCK", "tls-en"]
    client.force_login(user)
    editions = [edition(laozi, key) for key in keys]

    def page(lead, at):
        others = ",".join(key for key in keys if key != lead.key)
        response = client.get(f"/read/KR5c0057/{lead}/?with={others}&phrase={at}")
        assert response.status_code == 200
        return html.fromstring(response.text)

    places = {}
    for column, each in enumerate(editions, 2):
        each.work.open_editing = True
        tokens = page(editions[0], 700 + seed * 900).cssselect(f"td:nth-child({column}) [data-t]")
        places[each] = [int(token.get("data-t")) for token in tokens]
        for tp in chance.sample(places[each], 12):
            chosen = stack_of(each, user, {})
            with suppress(Invalid):  # it has been deleted already
                selection = Selection(chosen, Spot(tp), Spot(tp + chance.choice([1, 2, 30])), user)
                shown, new = (
                    selection.text(lines=True),
                    "魑魅\n魍魎" if each.key != "tls-en" else "so\nit is",
                )
                typed = chance.choice(["", new, shown + new, new + shown, shown.replace("\n", "")])
                contribute(selection.retyped(typed, lines=True), user=user)

    for _ in ("with the old alignment", "with the new"):
        for lead in editions:
            document = page(lead, chance.choice(places[lead]))
            for column, head in enumerate(document.cssselect("thead th"), 2):
                whole = read(stack(edition(laozi, head.get("data-of"))))[0]
                for token in document.cssselect(f"td:nth-child({column}) [data-t]"):
                    written = whole.token_text(
                        whole.numbering.position(*Spot.parse(token.get("data-t")))
                    )
                    assert token.text_content() in (written, "〓")
        for a, b in combinations(editions[:4], 2):
            align_pair(*sorted([a.text_id, b.text_id]))
