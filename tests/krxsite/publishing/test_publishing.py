"""Publishing through the pages and the API, as the one who asked and as others."""

import io
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from editions.jobs.models import Job, State, Worker
from editions.jobs.running import work_off
from editions.layers.keeping import change_layer, write_new
from editions.library.loading import load
from editions.library.models import Work
from editions.library.removal import remove_work
from krxsite.publishing import keeping, starting
from krxsite.publishing.models import KEPT_FOR, Output, Publication
from krxsite.publishing.tasks import run_publication
from tests.support.layers import correct, person, select
from tests.support.pages import page
from tests.support.people import MARKUP, client_of
from tests.support.printing import entry, loaded
from tests.support.texts import tei

pytestmark = pytest.mark.django_db
API, PAGE = "/api/v1/publications/", "/publish/W/W/"


@pytest.fixture
def edition(write):
    return loaded(write("W.xml", tei(f"<p>道可道，非{entry('常', '恆')}道。名可名。</p>")))


@pytest.fixture
def user():
    return client_of("other")


def ask(client, status=202, **fields):
    order = {"work": "W", "edition": "W", "format": "mandoku", **fields}
    response = client.post(API, order, "application/json")
    assert response.status_code == status, response.text
    return response.json()


def run_jobs():
    batches = list(Job.objects.filter(kind="publish").values_list("batch", flat=True))
    work_off(batches, Worker.objects.get_or_create(name="test")[0])


def fetched(client, asked):
    run_jobs()
    return client.get(client.get(asked["url"]).json()["file"]).getvalue()


def stored_files():
    return default_storage.listdir(keeping.FOLDER)[1]


def own_layer(edition, owner):
    draft = select(edition, "名可名", owner).retyped("名可命。")
    return write_new(draft, MARKUP, user=owner, shown=False).layer


@pytest.mark.parametrize("output", Output.values)
def test_the_page_queues_a_job_and_then_offers_the_file(edition, user, output):
    waiting = user.post(PAGE, {"format": output}, follow=True)
    assert "Waiting for its turn" in waiting.text

    run_jobs()

    (link,) = page(user, waiting.redirect_chain[0][0]).cssselect("a.button")
    response = user.get(link.get("href"))
    assert 'attachment; filename="W.' in response["Content-Disposition"]
    assert "private" in response["Cache-Control"]
    assert (b"%PDF" if output == "pdf" else "名可名".encode()) in response.getvalue()


def test_the_form_begins_with_the_readers_layers_and_witness(edition, user):
    layer, apparatus = own_layer(edition, user.user), edition.layers.get(name="apparatus")

    form = page(user, f"{PAGE}?layers={layer.pk},{apparatus.pk}@0&witness=【B】")

    checked = {each.get("name") for each in form.cssselect(".layer-row [checked]")}
    assert checked == {f"layer{layer.pk}"}
    assert [each.get("value") for each in form.cssselect("[name=witness] [selected]")] == ["B"]
    assert not form.cssselect("img")


def test_the_text_is_the_witness_with_the_layers_that_were_ticked(edition, user):
    layer, apparatus = own_layer(edition, user.user), edition.layers.get(name="apparatus")
    ticked = {f"layer{each.pk}": "on" for each in (layer, apparatus)}

    user.post(PAGE, {"format": "mandoku", "witness": "B", **ticked})

    text = fetched(user, user.get(API).json()["results"][0]).decode()
    assert ("非恆道" in text, "名可命" in text) == (True, True)


def test_layers_are_fixed_when_they_are_asked_for(edition, user):
    asked = ask(user)

    correct(edition, "名可名", "名可命")

    assert "名可名" in fetched(user, asked).decode()
    assert "名可命" in fetched(user, ask(user)).decode()


@pytest.mark.parametrize("role", ["visitor", "reader", "site-editor"])
def test_only_the_one_who_asked_can_see_it(edition, user, role):
    asked, client = ask(user), client_of(role, edition.work)
    run_jobs()

    for path in (f"publications/{asked['id']}/", f"publications/{asked['id']}/file/"):
        assert client.get(f"/{path}").status_code == (302 if role == "visitor" else 404)
        assert client.get(f"/api/v1/{path}").status_code == (403 if role == "visitor" else 404)
    assert not client.get(API).json().get("results")


def test_a_private_work_stays_private_even_after_its_file_is_written(edition, user):
    asked = ask(user)
    run_jobs()

    Work.objects.filter(key="W").update(private=True)

    assert "There is no work W" in ask(user, 400)["detail"]
    for path in (PAGE, asked["url"], f"{asked['url']}file/", f"/publications/{asked['id']}/file/"):
        assert user.get(path).status_code == 404


def test_a_layer_is_published_only_while_one_may_see_it(edition, user):
    owner = person("owner")
    layer = own_layer(edition, owner)
    assert "may not see it" in ask(user, 400, layers=str(layer.pk))["detail"]
    assert not page(user, PAGE).cssselect(f"[name=layer{layer.pk}]")
    change_layer(layer, user=owner, visibility="shared", shared_with=["other"])
    written = ask(user, layers=str(layer.pk))
    assert "名可命" in fetched(user, written).decode()
    waiting = ask(user, layers=str(layer.pk))

    change_layer(layer, user=owner, visibility="private")
    run_jobs()

    assert user.get(f"{written['url']}file/").status_code == 404
    assert user.get(waiting["url"]).json()["state"] == "failed"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"witness": "Z"}, "W has no witness Z. Choose from B."),
        ({"layers": "x"}, "is no layer's id"),
        ({"format": "pdf", "part": "99"}, "no page, line or heading “99”"),
        ({"part": "1"}, "Only print can have a part"),
        ({"edition": "X"}, "W has no edition X"),
    ],
)
def test_a_bad_order_is_refused_with_its_cause(edition, user, fields, cause):
    assert cause in ask(user, 400, **fields)["detail"]
    assert not Publication.objects.exists()


def test_nobody_queues_without_limit(edition, user, monkeypatch):
    for _ in range(starting.MOST_UNDER_WAY):
        ask(user)

    ask(user, 429)
    assert user.post(PAGE, {"format": "mandoku"}).status_code == 429
    ask(client_of("reader", edition.work))
    run_jobs()
    monkeypatch.setattr(starting, "MOST_PRINTED", 5)
    assert "Choose a part" in ask(user, 400, format="latex")["detail"]
    ask(user)


def test_a_second_run_changes_nothing(edition, user):
    asked = ask(user)
    run_jobs()
    before = user.get(asked["url"]).json(), stored_files()

    run_publication(asked["id"])

    assert (user.get(asked["url"]).json(), stored_files()) == before


def test_a_failed_job_tells_nothing_of_the_server(edition, user):
    asked = ask(user)

    Job.objects.filter(kind="publish").update(state=State.FAILED, error="OSError: /srv/secret")

    answer = user.get(asked["url"]).json()
    assert (answer["state"], "secret" in answer["error"]) == ("failed", False)


def test_files_go_when_they_are_old_or_surplus_or_their_edition_has_gone(
    edition, user, write, monkeypatch
):
    monkeypatch.setattr(keeping, "MOST_KEPT", 3)
    gone = loaded(write("V.txt", "上善若水"))
    surplus, old, _ = ask(user), ask(user), ask(user, work="V", edition="V")
    run_jobs()
    long_ago = timezone.now() - KEPT_FOR - timedelta(minutes=1)
    Publication.objects.filter(pk=old["id"]).update(created_at=long_ago)
    assert user.get(old["url"]).status_code == 404
    remove_work(gone.work)

    kept = [ask(user) for _ in range(3)]
    run_jobs()

    assert user.get(surplus["url"]).status_code == 404
    assert len(stored_files()) == Job.objects.filter(kind="publish").count() == len(kept)


def test_a_missing_glyph_is_shown_as_a_warning(write, user):
    loaded(write("W.txt", "上善\U0003fffd水"))
    asked = ask(user, format="latex")

    run_jobs()

    assert "U+3FFFD" in user.get(asked["url"]).json()["warnings"][0]
    assert "U+3FFFD" in user.get(f"/publications/{asked['id']}/").text


def test_a_source_of_several_files_comes_as_a_zip(write, user):
    folder = write("W/W_001.txt", "道可道¶\n").parent
    write("W/W_002.txt", "名可名¶\n")
    load([str(folder)])

    with ZipFile(io.BytesIO(fetched(user, ask(user, edition="W_master")))) as archive:
        assert archive.read("W_master/W_002.txt").decode() == "名可名¶\n"
