"""Walks every route, also those added later, as people who may and may not read a work."""

import re

import pytest
from django.conf import settings
from django.test import Client
from django.urls import URLResolver, get_resolver

from alignment.nexus.curation import curate
from editions.library.models import Work
from editions.library.removal import remove_work
from editions.text.span import Span
from krxsite.accounts.tokens import make_token
from tests.support.layers import correct, person
from tests.support.length import long
from tests.support.library import edition, load_and_align
from tests.support.people import client_of

KEY = "Unpublished"
QUERIES = ["", "?with=wangbi&phrase=3&a=heshang&b=wangbi", "?page=2&page_size=1"]
BY_ID = r"/api/v1/(layers|proposals)/\d"
FIGURES = ["ribbons", "density", "tree"]


@pytest.fixture
def work(sample):
    work = load_and_align(settings.PACKAGE / "sample", work_id=KEY, private=True)
    pair = edition(work, "heshang"), Span(3, 6), edition(work, "wangbi"), Span(0, 3)
    work.link = curate(*pair, note="據帛書", user=client_of("editor", work).user)
    work.readers.add(person("student"))
    revision = correct(edition(work, "wangbi"), "常", "恆")
    work.api_ids = {"layers": revision.layer_id, "proposals": revision.proposal_id}
    return work


def routes(patterns=None, prefix=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, route)
        elif "^" not in route:
            yield f"/{route}"


def addresses(work, key=KEY):
    values = {"work": key, "edition": "heshang", "pk": work.link.pk}

    def filled(route, figure):
        known = values | {"figure": figure}
        if route.startswith("/api/v1/"):
            known["pk"] = work.api_ids.get(route.split("/")[3], known["pk"])
        return re.sub(r"<(?:\w+:)?(\w+)>", lambda name: str(known.get(name[1], 1)), route)

    return sorted({filled(route, figure) for route in routes() for figure in FIGURES})


def answers(client, paths):
    def answer(response):
        # CSRF tokens differ every time, and so does the date of an empty feed.
        return (
            response.status_code,
            response.get("Location"),
            re.sub(r"\b\w{64}\b|<updated>[^<]*", "", response.getvalue().decode()),
        )

    found = {path + query: answer(client.get(path + query)) for path in paths for query in QUERIES}
    for method in ("post", "patch", "delete"):
        for path in (path for path in paths if KEY in path or re.match(BY_ID, path)):
            found[method, path] = answer(getattr(client, method)(path, {}, "application/json"))
    return found


@pytest.mark.parametrize("role", ["visitor", "editor of another work", *long("other")])
def test_to_others_the_site_is_the_same_as_without_the_work(work, sample, role):
    client = client_of(role)
    if "editor" in role:
        client.user.editorships.create(work=sample)
    # The second set brings up "Choose from …".
    paths = {*addresses(work), *addresses(work, "Misspelt")}
    paths = sorted(path for path in paths if path != "/api/v1/schema/")
    with_it = answers(client, paths)

    remove_work(work)

    assert answers(client, paths) == with_it
    assert with_it[f"/read/{KEY}/"][0] == 404


@pytest.mark.parametrize("role", ["reader", "editor", "site-editor"])
def test_its_people_get_what_they_would_if_it_were_public_but_no_proxy_may_keep_it(work, role):
    client, paths = client_of(role, work), [path for path in addresses(work) if KEY in path]

    responses = {path: client.get(path) for path in paths}

    assert all("private" in response["Cache-Control"] for response in responses.values())
    for path in (f"/read/{KEY}/heshang/", f"/compare/{KEY}/tree.svg", f"/progress/{KEY}/"):
        assert responses[path].status_code == 200
    for path in ("/", "/api/v1/works/", "/api/v1/works/Misspelt/"):
        assert KEY in (listing := client.get(path)).text
        assert "private" in listing["Cache-Control"]
    Work.objects.filter(key=KEY).update(private=False)
    for path, response in responses.items():
        assert client.get(path).status_code == response.status_code, path


def test_a_token_opens_what_its_user_may_read(work):
    for role, status in (("other", 404), ("reader", 200)):
        _, key = make_token("script", user=client_of(role, work).user)

        response = Client().get(f"/api/v1/works/{KEY}/", headers={"Authorization": f"Token {key}"})

        assert (response.status_code, response["Cache-Control"]) == (status, "private")
