import re

import pytest
from django.utils.html import strip_tags

from alignment.nexus.apparatus.pruning import Apparatus
from editions.layers.keeping import change_layer
from tests.support.collating import base_with_witnesses, collate, notes_of, read, work_for
from tests.support.people import MARKUP, client_of


@pytest.fixture
def base(db, write):
    return base_with_witnesses(write)


@pytest.fixture
def owner(base):
    return client_of("owner")


def entries_on(page):
    return [strip_tags(each) for each in re.findall(r'<p class="entry.*?</p>', page.text)]


def test_an_apparatus_is_collated_pruned_submitted_and_approved(base, owner):
    form = {"witness": ["two", "three"], "siglum-two": "甲", "forms": "on", "title": MARKUP}
    waiting = owner.post("/collate/W/one/", form, follow=True)
    assert "Waiting for its turn" in waiting.text
    work_for(owner.user)

    page = owner.get(waiting.request["PATH_INFO"], follow=True)
    path, layer = page.request["PATH_INFO"], base.layers.get(owner=owner.user)
    assert "常] 恆 甲 three" in entries_on(page)
    assert MARKUP not in page.text
    assert entries_on(owner.get(f"{path}?kind=form")) == ["無] 无 甲 three"]

    owner.post(f"{path}?kind=form", {"action": "all", "seen": 1})
    ticked = Apparatus(layer).entries[1].group.added[0].id
    owner.post(f"{path}?witness=three", {"action": "ticked", "entry": ticked, "seen": 2})
    assert entries_on(owner.get(f"/layers/{layer.pk}/3/")) == ["常] 恆 甲 three", "常] 恆 甲"]

    proposal = owner.post(f"/layers/{layer.pk}/", {"action": "submit"})["Location"]
    editor = client_of("editor", base.work)
    page = editor.get(proposal)
    assert "Add 5 entries and declare 2 witnesses" in page.text
    assert "之] om. three" in entries_on(page)
    editor.post(proposal, {"action": "approve", "seen": 1})
    assert (
        read(base, siglum="three").text().startswith("道可道，非常道。名可名，非常名。無名天地始")
    )


def test_a_refused_form_keeps_what_was_chosen(owner):
    page = owner.post("/collate/W/one/", {"witness": "two", "siglum-two": "A B", "title": "Mine"})

    assert (page.status_code, "is no siglum" in page.text) == (400, True)
    assert all(kept in page.text for kept in ('value="two" checked', '"A B"', '"Mine"'))


def test_collating_takes_an_account_and_its_progress_is_private(owner):
    progress = owner.post("/collate/W/one/", {"witness": "two"})["Location"]

    assert "login" in client_of("visitor").post("/collate/W/one/", {"witness": "two"})["Location"]
    assert client_of("other").get(progress).status_code == 404


def test_only_its_owner_prunes_a_layer_and_only_as_it_was_seen(base, owner):
    layer = collate(base, owner.user)
    path, before, other = f"/layers/{layer.pk}/apparatus/", notes_of(layer), client_of("other")

    assert other.get(path).status_code == 404
    change_layer(layer, user=owner.user, visibility="public")
    assert "Withdraw" not in other.get(path).text
    assert other.post(path, {"action": "all"}).status_code == 403
    assert "changed meanwhile" in owner.post(path, {"action": "all", "seen": 0}).text
    assert "Tick the entries" in owner.post(path, {"action": "ticked"}).text
    assert owner.get(f"{path}?kind=nonsense").status_code == 400
    assert notes_of(layer) == before
