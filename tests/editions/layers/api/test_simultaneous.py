"""Writers who come at once to two real servers, which share SQLite or PostgreSQL."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from threading import Barrier
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support.api import ROOT, correction
from tests.support.processes import Site, postgresql_server

WRITERS = 20
TEXT = "道可道非常道名可名非常名無名天地之始有名萬物之母故常無欲以觀其妙常有欲以觀其徼此兩者"
NEW = "甲乙丙丁戊己庚辛壬癸子丑寅卯辰巳午未申𥞤"
EDITIONS = ["crowd", "layer", "stale", "rivals", "approvals"]
PEOPLE = """
import json
from editions.library.models import Editorship, Work
from krxsite.accounts.models import User
from krxsite.accounts.tokens import make_token

Work.objects.exclude(key="approvals").update(open_editing=True)
users = [User.objects.create(username=f"writer{n}") for n in range(20)]
for user in users[:2]:
    Editorship.objects.create(user=user)
print(json.dumps([make_token("test", user=user)[1] for user in users]))
"""
WOVEN = """
from editions.layers.reading import Texts
from editions.layers.stacks import current_stack
from editions.layers.weaving import weave_around
from editions.library.models import Edition

for edition in Edition.objects.all():
    weave = weave_around(current_stack(edition), [edition.text.span]).check()
    assert Texts().numbering(edition.text).slots == weave.slots(), edition
"""


class Servers:
    def __init__(self, site):
        self.site, self.urls = site, []
        sources = [site.home / f"{name}.txt" for name in EDITIONS]
        for source in sources:
            source.write_text(TEXT, "utf-8")
        site.krx("load", *sources)
        self.keys = json.loads(self.run(PEOPLE))
        for workers in (0, 1):
            site.serve(workers=workers)
            self.urls.append(site.url + ROOT)

    def run(self, script):
        return self.site.krx("shell", "--no-imports", "-c", script)

    def ask(self, user, path, body=None, server=0):
        headers = {"Authorization": f"Token {self.keys[user]}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        try:
            response = build_opener(ProxyHandler({})).open(
                Request(self.urls[server] + path, data, headers)
            )
        except HTTPError as error:
            response = error
        with response:
            assert response.status < 500, path
            return response.status, json.load(response)

    def get(self, path):
        return self.ask(0, path)[1]

    def at_once(self, requests):
        """Each is a user, a path and a body. They take turns between the servers."""
        barrier = Barrier(len(requests))

        def send(number):
            barrier.wait()
            return self.ask(*requests[number], server=number % 2)

        with ThreadPoolExecutor(len(requests)) as pool:
            return list(pool.map(send, range(len(requests))))

    def read(self, name, layers=""):
        """An edition's text, and the fields by which an edit names it."""
        passage = self.get(f"{edition(name)}passages/?layers={layers}")
        return passage["text"], {key: passage[key] for key in ("layers", "version")}

    def changes(self, name):
        return self.get(f"changes/?work={name}")["results"]


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def servers(request, tmp_path_factory):
    with ExitStack() as stack:
        environment = {}
        if request.param == "postgresql":
            environment["KRX_DATABASE_URL"] = stack.enter_context(postgresql_server())
        site = Site(tmp_path_factory.mktemp("simultaneous") / "site", **environment)
        stack.callback(site.stop)
        yield Servers(site)


def edition(name):
    return f"works/{name}/editions/{name}/"


def edit(seen, tp, text):
    return seen | {"operations": [correction(tp, tp + 1, text)]}


def statuses(answers):
    return sorted(status for status, _ in answers)


def test_twenty_writers_to_an_open_work_lose_no_edit(servers):
    _, seen = servers.read("crowd")
    path = f"{edition('crowd')}proposals/"

    answers = servers.at_once([(n, path, edit(seen, n, NEW[n])) for n in range(WRITERS)])

    assert statuses(answers) == [201] * WRITERS
    assert servers.read("crowd")[0] == NEW + TEXT[WRITERS:]
    changes = servers.changes("crowd")
    assert sorted(each["number"] for each in changes) == list(range(1, WRITERS + 1))
    assert all(each["author"] == f"writer{each['tp']}" for each in changes)
    servers.run(WOVEN)


def test_twenty_writers_to_one_layer_lose_no_edit(servers):
    pk = servers.ask(0, f"{edition('layer')}layers/", {"title": "校記"})[1]["id"]
    _, seen = servers.read("layer", pk)
    path = f"layers/{pk}/revisions/"

    answers = servers.at_once([(0, path, edit(seen, n, NEW[n])) for n in range(WRITERS)])

    assert statuses(answers) == [201] * WRITERS
    assert sorted(made["number"] for _, made in answers) == list(range(1, WRITERS + 1))
    assert servers.read("layer", pk)[0] == NEW + TEXT[WRITERS:]


def test_a_stale_edit_gets_a_conflict_that_returns_what_was_typed(servers):
    _, seen = servers.read("stale")
    path = f"{edition('stale')}proposals/"
    servers.ask(2, path, edit(seen, 4, "恒"))
    typed = seen | {"retype": {"start": "0", "end": "6", "text": "道可道也，非恆道也。"}}

    status, clash = servers.ask(3, path, typed, server=1)

    assert (status, clash["code"], clash["sent"]) == (409, "conflicts", typed)
    assert "“恒”" in clash["conflicts"][0]["detail"]
    assert servers.read("stale")[0] == TEXT.replace("常", "恒", 1)


def test_of_two_rival_edits_exactly_one_gets_in(servers):
    _, seen = servers.read("rivals")
    path, winners = f"{edition('rivals')}proposals/", ""

    for tp in range(8):
        answers = servers.at_once([(n, path, edit(seen, tp, NEW[n])) for n in (2, 3)])

        assert statuses(answers) == [201, 409]
        winners += NEW[2 if answers[0][0] == 201 else 3]

    assert servers.read("rivals")[0] == winners + TEXT[8:]
    assert len(servers.changes("rivals")) == 8


def test_two_approvals_apply_once(servers):
    _, seen = servers.read("approvals")

    for tp in range(1, 9):
        insertion = seen | {"operations": [correction(tp, tp, "也")]}
        pk = servers.ask(2, f"{edition('approvals')}proposals/", insertion)[1]["proposal"]["id"]

        answers = servers.at_once([(n, f"proposals/{pk}/approve/", {}) for n in (0, 1)])

        assert statuses(answers) == [200, 409]
        assert servers.get(f"proposals/{pk}/remarks/")["count"] == 1

    assert servers.read("approvals")[0] == "也".join(TEXT[:9]) + TEXT[9:]
    assert len(servers.changes("approvals")) == 8
    servers.run(WOVEN)
