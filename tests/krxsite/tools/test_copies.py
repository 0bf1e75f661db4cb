"""Working copies: what goes into them, their jobs, outside services and downloads."""

import io
import json
import re
from urllib.parse import parse_qs

import pytest
from django.core.management import call_command
from django.test import Client

from alignment.analysis.models import Run, Study
from alignment.analysis.studies import running, starting
from editions.library.lookup import find_named
from editions.library.removal import remove_work
from krxsite.accounts.models import Collection
from tests.support.facsimiles import serving
from tests.support.layers import correct, text
from tests.support.pages import page, send, texts
from tests.support.parallels import RULE, TEXTS, add, work_off_batch
from tests.support.people import MARKUP, client_of
from tests.support.tools import analyse, counts, sheet

pytestmark = pytest.mark.django_db


@pytest.fixture
def works(write):
    return [add(write, key) for key in TEXTS]


@pytest.fixture
def user():
    return client_of("other")


def notice(document):
    return " ".join(texts(document, ".notice"))


def test_a_link_keeps_its_result_after_a_correction_and_a_new_copy_has_the_new_text(works, client):
    before = analyse(client, "Lunyu")

    correct(find_named("Lunyu"), "說", "悅")

    after = analyse(client, "Lunyu")
    assert ["悅" in counts(client, each) for each in (before, after)] == [False, True]
    assert analyse(client, "Lunyu") == after


def test_a_collection_and_pasted_text_are_analysed_together(works, user):
    collection = Collection.objects.create(owner=user.user, title="兩史")
    collection.works.set(works[1:])

    copy = analyse(user, collection=collection.pk, pasted="導之", whole_works="on")

    found = [row[:2] for row in sheet(user, f"{copy}term.csv?q=導之")]
    assert found == [["漢書", "2"], ["史記", "2"], ["Pasted text", "1"]]


def test_a_replacement_changes_another_copy_only_and_still_leads_to_the_reader(works, client):
    copy, before = analyse(client, "Shiji"), text(find_named("Shiji"))

    changed = send(client, copy, "Replace", pattern="導(之)", replacement=r"道\1")

    new = changed.base_url.removesuffix("text/")
    assert [counts(client, each).get("導") for each in (copy, new)] == [2, None]
    assert text(find_named("Shiji")) == before
    places = [
        [e[-1] for e in sheet(client, f"{c}passages.csv?q={q}")]
        for c, q in ((copy, "導之"), (new, "道之"))
    ]
    assert places[0] == places[1]
    assert "/read/Shiji/Shiji/" in places[1][0]


def test_a_copy_of_a_private_work_opens_only_to_its_readers_and_goes_with_the_work(write):
    draft = add(write, "Draft", RULE, private=True)
    reader, other = client_of("reader", draft), client_of("other")
    copy = analyse(reader, "Draft")
    derived = send(reader, copy, "Replace", pattern="之").base_url

    for url in (copy, derived, f"{copy}frequencies.csv", f"{copy}corpus.txt"):
        assert [each.get(url).status_code for each in (reader, other)] == [200, 404]
    assert other.post("/tools/", {"work": "Draft"}).status_code == 400
    assert other.get("/tools/corpus.txt?work=Draft").status_code == 400
    remove_work(draft)
    assert not Study.objects.exists()


def test_only_its_owner_deletes_a_copy(user):
    copy = analyse(user, pasted=RULE)

    assert client_of("site-editor").post(copy, {"delete": ""}).status_code == 403
    user.post(copy, {"delete": ""})
    assert user.get(copy).status_code == 404


def test_a_visitor_deletes_what_they_pasted_but_no_copy_that_others_may_have_made(works, client):
    own, common = analyse(client, pasted=RULE), analyse(client, "Lunyu")

    assert Client().post(own, {"delete": ""}).status_code == 403
    assert client.post(common, {"delete": ""}).status_code == 403
    send(client, own, "Delete it")
    assert client.get(own).status_code == 404


def test_a_selection_past_the_limit_is_refused_and_what_was_typed_stays(works, user, monkeypatch):
    monkeypatch.setattr(starting, "MOST_TOKENS", 200)

    refused = send(user, "/tools/", "Analyse", 400, work=[*TEXTS], pasted=MARKUP)

    assert re.search(r"has \d+ characters, and the tools take 200", notice(refused))
    assert texts(refused, "textarea") == [MARKUP]
    assert len(refused.cssselect("[name=work][checked]")) == 3


@pytest.fixture
def large(works, user, monkeypatch):
    """A copy whose analyses need jobs."""
    monkeypatch.setattr(running, "SMALL", 10)
    copy = analyse(user, *TEXTS, status=202)
    work_off_batch(running.BATCH)
    return copy


def test_a_long_analysis_is_a_job_and_its_result_is_kept_for_everyone(large, user):
    url = f"{large}matrix/"
    assert "Sign in" in page(Client(), url, 202).cssselect(".progress")[0].text_content()
    assert user.get(f"{large}network.csv").status_code == 409
    assert not Run.objects.filter(tool="reuse")

    assert send(user, page(user, url, 202), "Run it", 202).cssselect("progress")
    work_off_batch(running.BATCH)

    assert len(sheet(Client(), f"{large}network.csv")) == 4


def test_a_visitor_is_asked_to_sign_in_for_a_large_selection(large, client):
    assert "Sign in for more than 10" in notice(
        send(client, "/tools/", "Analyse", 400, work="Lunyu")
    )


def test_a_running_job_reports_progress_and_stops_when_it_is_cancelled(large, user, monkeypatch):
    url, steps = f"{large}matrix/", []

    def tool(corpus, progress, **_):
        for step in range(1, 9):
            progress(step, 8)
            steps.append(shown := page(user, url, 202))
            if step == 3:
                assert client_of("site-editor").post(url, {"cancel": ""}).status_code == 403
                send(user, shown, "Cancel", 202)

    with monkeypatch.context() as patch:
        patch.setitem(running.TOOLS, "reuse", tool)
        patch.setattr(running, "_PACE", 0)
        user.post(url)
        work_off_batch(running.BATCH)

    assert [each.cssselect("progress")[0].get("value") for each in steps] == ["1", "2", "3"]
    cancelled = page(user, url, 202)
    assert notice(cancelled) == running.CANCELLED
    send(user, cancelled, "Run it again", 202)
    work_off_batch(running.BATCH)
    assert page(user, url).cssselect("svg.matrix")


def test_a_job_tells_what_is_wrong_with_its_expression(large, user):
    user.post(url := f"{large}pattern/?pattern=(")
    work_off_batch(running.BATCH)

    assert "missing )" in notice(page(user, url, 202))


def test_one_user_cannot_fill_the_queue(large, user):
    statuses = [user.post(f"{large}frequencies/?n={n}").status_code for n in range(1, 5)]

    assert statuses == [302, 302, 302, 400]


def transformer(answer):
    def respond(request):
        if request.command == "GET":
            listed = [
                {"endpoint": "segment", "title": f"Segment {MARKUP}", "languages": ["lzh"]},
                {"endpoint": "http://127.0.0.1:0/elsewhere", "title": "Elsewhere"},
                "nonsense",
            ]
            return json.dumps(listed).encode()
        body = request.rfile.read(int(request.headers["Content-Length"]))
        said = answer(parse_qs(body.decode())["data"][0])
        return said if isinstance(said, bytes) else json.dumps(said).encode()

    return serving(respond)


def transform(user, settings, answer):
    copy = analyse(user, "Shiji")
    with transformer(answer) as (server, asked):
        settings.KRX_TRANSFORMERS = [f"{server}/api/"]
        offer = page(user, copy + page(user, copy).cssselect("a[href^='?endpoint']")[0].get("href"))
        assert texts(offer, "#service option") == [f"Segment {MARKUP} (lzh)"]
        waiting = send(user, offer, "Transform", 202)
        work_off_batch(running.BATCH)
    assert asked[-1] == "/api/segment"
    return waiting.base_url.removesuffix("text/")


def test_a_segmenter_is_discovered_and_applied_before_analysis(works, user, settings):
    copy = transform(
        user, settings, lambda text: {"output": " ".join(re.findall("太史公|孔子|.", text))}
    )

    assert counts(user, copy)["太史公"] == 1
    ((*_, link),) = sheet(user, f"{copy}passages.csv?q=太史公")
    assert link == sheet(user, f"{analyse(user, 'Shiji')}passages.csv?q=太史公")[0][-1]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"error": "Too classical"}, "refused the text: Too classical"),
        ({"output": " "}, "with no text"),
        (b"<html>", "not JSON"),
        ({"output": 7}, "neither an output nor an error"),
        ({"output": "之" * 9000}, "far more text"),
    ],
)
def test_a_service_that_fails_is_quoted(works, user, settings, answer, cause):
    assert cause in notice(page(user, transform(user, settings, lambda _: answer), 202))


def test_an_endpoint_that_is_not_allowed_is_never_asked(works, user):
    copy = analyse(user, "Shiji")

    with transformer(str) as (server, asked):
        assert "not allowed" in notice(page(user, f"{copy}?endpoint={server}/"))
        assert (
            user.post(copy, {"endpoint": server, "service": f"{server}/segment"}).status_code == 400
        )

    assert not asked


def test_a_corpus_names_its_revisions_and_is_the_same_from_site_copy_and_command(works, client):
    correct(find_named("Lunyu"), "說", "悅")
    copy = analyse(client, "Lunyu", "Hanshu")

    for suffix, flags in (("txt", []), ("jsonl", ["--jsonl"])):
        call_command("corpus", "Lunyu", "Hanshu", *flags, stdout=(out := io.StringIO()))
        for url in (f"/tools/corpus.{suffix}?work=Lunyu&work=Hanshu", f"{copy}corpus.{suffix}"):
            assert client.get(url).getvalue().decode() == out.getvalue()
        assert suffix == "jsonl" or "Lunyu/Lunyu, version 1, revision 1" in out.getvalue()

    lines = list(map(json.loads, out.getvalue().splitlines()))
    assert [(e["work"], e["chapter"], e["revision"]) for e in lines[2:4]] == [
        ("Lunyu", "里仁", 1),
        ("Hanshu", "酷吏傳", 0),
    ]
    assert "不亦悅乎" in lines[0]["text"]
    assert "（師古曰論語載孔子之言也）" in lines[3]["text"]
