"""Every route as a visitor, another user, the owner and an editor, and with bad input."""

import copy
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from editions.layers.api.urls import urlpatterns
from editions.layers.models import Entry, Layer, Proposal, Remark, Revision, Stranded
from editions.library.models import Work
from tests.support.api import ROOT, Api, correction, note, route_of, schema
from tests.support.layers import person
from tests.support.library import load_and_align

ONE = "works/W/editions/one/"
ROLES = ["visitor", "other", "owner", "editor"]
SECRET = "祕"
APPARATUS = ["witnesses", "apparatus"]


@pytest.fixture
def world(work, write, owner, editor, current):
    """The owner has a layer of each visibility, two translations, a proposal, a stranded note."""
    layers = {}
    for visibility in ("private", "shared", "public"):
        word = "公開" if visibility == "public" else SECRET
        layer = owner.post(f"{ONE}layers/", title=word, visibility=visibility)
        owner.write(layer, note(0, 1, word), note(31, 32, word), reason=word)
        owner.write(layer, note(1, 2, word))
        layers[visibility] = layer["id"]
    changed = "道可道，非常道。名可名，非常名。\n無名天地之始，有名萬物之母。\n人之所惡。\n"
    bare = write("bare.txt", "道可道非常道名可名非常名無名天地之始")
    load_and_align(write("one.txt", changed), write("two.txt", changed), bare, work_id="W")
    editor.post(
        owner.propose(ONE, correction(10, 11, "恒"))["proposal"]["url"] + "approve/", status=200
    )
    proposal = owner.propose(ONE, correction(4, 5, SECRET), reason=SECRET)["proposal"]
    editor.post(f"{proposal['url']}remarks/", text=SECRET)
    stranded = {each["layer"]: each["id"] for each in owner.list("stranded/")}
    translations = {}
    for visibility, word in [("private", SECRET), ("public", "公開")]:
        made = owner.post(
            f"{ONE}translations/", title=f"{word}譯", language="zh", visibility=visibility
        )
        owner.post(f"{made['url']}phrases/", first="0", last="2", text=word, status=200)
        translations[visibility] = made["id"]
    return SimpleNamespace(
        **layers,
        translations=translations,
        current=current["id"],
        proposal=proposal["id"],
        stranded={name: stranded[pk] for name, pk in layers.items()},
        seen=owner.seen(ONE),
    )


def requests(world):
    """Each with the status that it gets from each of the roles."""
    edit = world.seen | {"operations": [correction("2", "3", "導", label="a")], "reason": "帛書"}
    retype = {"start": {"character": 2}, "end": "3l", "text": "導，", "lines": False}
    proposal, current = f"proposals/{world.proposal}/", f"layers/{world.current}/"
    bulk = {"decision": "reject", "proposals": [{"id": world.proposal, "seen": 1}], "text": "否"}
    loan = {"lender": "two", "start": 0, "count": 12, "version": 1, "propose": True}
    collation = {"witnesses": ["甲=two"], "start": 0, "count": 12, "forms": False, "title": "校"}
    new = {"title": "校記", "visibility": "shared", "shared_with": ["student"], "shown": True}
    anyone = [f"{ONE}{name}/" for name in ("layers", "plain-text", "pages", "divisions", "marks")]
    anyone += ["kinds/", "layers/", "changes/", "proposals/", f"{current}revisions/"]
    table = [("GET", path, None, "200 200 200 200") for path in anyone]
    table += [
        ("POST", f"{ONE}layers/", new, "403 201 201 201"),
        ("POST", f"{ONE}proposals/", edit, "403 201 201 201"),
        ("POST", f"{ONE}proposals/", world.seen | {"retype": retype}, "403 201 201 201"),
        ("POST", "works/W/editions/bare/borrow-punctuation/", loan, "403 201 201 201"),
        ("POST", f"{ONE}generate-apparatus/", collation, "403 202 202 202"),
        ("PATCH", current, {"title": "今本"}, "403 403 403 403"),
        ("POST", f"{current}revisions/", edit, "403 403 403 403"),
        ("POST", f"{current}revisions/", {"revert": 1, "cascade": True}, "403 403 403 201"),
        ("GET", proposal, None, "404 404 200 200"),
        ("GET", f"{proposal}remarks/", None, "404 404 200 200"),
        ("POST", f"{proposal}remarks/", {"text": "何據？"}, "403 404 201 201"),
        ("POST", f"{proposal}amend/", edit, "403 404 200 403"),
        ("POST", f"{proposal}withdraw/", {"text": "誤"}, "403 404 200 403"),
        ("POST", f"{proposal}approve/", {"seen": 1}, "403 404 403 200"),
        ("POST", f"{proposal}approve/", {"only": ["none"]}, "403 404 403 409"),
        ("POST", f"{proposal}reject/", {}, "403 404 403 200"),
        ("POST", f"{proposal}request-changes/", {"text": "何據？"}, "403 404 403 200"),
        ("POST", "proposals/decide/", bulk, "403 200 200 200"),
        ("GET", "notifications/", None, "403 200 200 200"),
        ("POST", "notifications/mark-read/", {}, "403 204 204 204"),
        ("POST", "notifications/mark-read/", {"proposal": world.proposal}, "403 404 204 204"),
        ("GET", "stranded/", None, "403 200 200 200"),
        ("POST", f"stranded/{world.stranded['public']}/dismiss/", None, "403 404 200 200"),
        ("POST", f"stranded/{world.stranded['private']}/dismiss/", None, "403 404 200 404"),
    ]
    table += [
        ("GET", "translations/", None, "200 200 200 200"),
        ("POST", f"{ONE}translations/", {"title": "Way", "language": "en"}, "403 201 201 201"),
    ]
    for visibility, pk in world.translations.items():
        path, public = f"translations/{pk}/", visibility == "public"
        read = "200 200 200 200" if public else "404 404 200 404"
        wording = {"first": "3", "last": "5", "text": "no constant way"}
        table += [("GET", path + part, None, read) for part in ("", "phrases/", "progress/")]
        table += [
            ("PATCH", path, {"terms": "Ask"}, "403 403 200 403" if public else "403 404 200 404"),
            ("POST", f"{path}phrases/", wording, "403" + read[3:]),
        ]
    for pk in (world.public, world.shared, world.private):
        layer, public = f"layers/{pk}/", pk == world.public
        read = "200 200 200 200" if public else "404 404 200 404"
        use = "403 201 201 201" if public else "403 404 201 404"
        keep = "403 403 201 403" if public else "403 404 201 404"
        preview = "403 200 200 200" if public else "404 404 200 404"
        merge = {"other": world.current, "title": "合", "drop": ["none"], "restore": ["none"]}
        parts = ("", "operations/", "revisions/", "revisions/1/", "diff/")
        table += [("GET", layer + part, None, read) for part in parts]
        table += [
            ("GET", f"{ONE}{name}/?layers={pk}", None, read)
            for name in ("marks", "plain-text", "pages", "divisions", "tokens", *APPARATUS)
        ]
        table += [
            ("GET", f"{layer}merge/?other={world.current}", None, preview),
            ("POST", f"{layer}merge/", merge, use),
            ("POST", f"{current}merge/", {"other": pk}, use),
            ("POST", f"{layer}fork/", {"title": "副本", "revision": 3}, use),
            ("POST", f"{ONE}proposals/", edit | {"layers": str(pk)}, use),
            ("PATCH", layer, {"title": "校記"}, keep.replace("201", "200")),
            ("POST", f"{layer}revisions/", edit | {"withdraw": []}, keep),
            ("POST", f"{layer}revisions/", {"revert": 2}, keep),
            ("POST", f"{layer}submit/", {"reason": "帛書"}, keep),
            ("DELETE", layer, None, "405 405 405 405"),
        ]
        table += [
            (method, layer + part, {}, "405 405 405 405")
            for method in ("PUT", "PATCH", "DELETE")
            for part in ("revisions/", "revisions/1/")
        ]
    return [(*request, dict(zip(ROLES, row.split(), strict=True))) for *request, row in table]


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def stored():
    return [model.objects.count() for model in (Layer, Revision, Entry, Proposal, Remark)]


@pytest.mark.parametrize(
    ("role", "token"), [(role, False) for role in ROLES] + [(role, True) for role in ROLES[1:]]
)
def test_each_role_gets_its_due_and_learns_no_secret(request, world, role, token):
    api, before = Api(request.getfixturevalue(role).user, token=token), stored()

    for method, path, body, statuses in requests(world):
        if token and (method == "GET" or statuses[role] == "405"):
            continue
        with undone():
            response = api.send(method, path, body)

            assert str(response.status_code) == statuses[role], (method, path, response.text)
            if response.status_code >= 400:
                assert stored() == before
            if role != "owner" and not (role == "editor" and path.startswith("proposals/")):
                assert SECRET not in response.text, (method, path)


def test_no_route_is_left_out_above(world):
    tried = {(route_of(ROOT + path.split("?")[0]), m.lower()) for m, path, *_ in requests(world)}
    for pattern in urlpatterns:
        route = str(pattern.pattern).replace("<int:pk>", "{id}").replace(">", "}")
        route = ROOT + route.replace("<int:", "{").replace("<str:", "{")
        if not pattern.callback.__module__.endswith("downloads"):
            assert {(route, method) for method in schema()["paths"][route]} <= tried


def test_lists_and_their_counts_hold_only_what_one_may_see(world, visitor, other, owner, editor):
    friend = Api(person("friend"))
    owner.patch(f"layers/{world.shared}/", shared_with=["friend"])
    owner.patch(f"layers/{world.private}/", shared_with=["friend"])
    people = [visitor, other, editor, friend, owner]

    def counts(path, people=people):
        return [api.get(path)["count"] for api in people]

    assert counts(f"{ONE}layers/") == [3, 3, 3, 4, 6]
    assert counts("layers/?work=W&owner=student") == [2, 2, 2, 3, 5]
    assert counts("changes/?work=W&author=student") == [5, 5, 5, 7, 11]
    assert counts("translations/?work=W") == [1, 1, 1, 1, 2]
    assert counts("proposals/?state=open") == [0, 0, 1, 0, 1]
    assert counts("stranded/", people[1:]) == [0, 1, 0, 3]
    assert counts("notifications/", people[1:]) == [0, 0, 0, 2]
    assert "shared_with" not in friend.get(f"layers/{world.shared}/")
    friend.write(friend.get(f"layers/{world.shared}/"), note(0, 1, "注"), status=403)


def test_what_is_hidden_answers_in_the_words_of_what_does_not_exist(world, other):
    hidden = Proposal.objects.get(pk=world.proposal).layer_id
    cases = [
        ("layers/{}/", world.private),
        ("layers/{}/revisions/1/", world.shared),
        ("layers/{}/operations/", hidden),
        (f"layers/{world.public}/merge/?other={{}}", world.private),
        (f"{ONE}marks/?layers={{}}", world.private),
        ("proposals/{}/", world.proposal),
    ]
    for path, pk in cases:
        absent = other.get(path.format(987654), 404)["detail"]

        assert other.get(path.format(pk), 404)["detail"] == absent.replace("987654", str(pk))


def test_a_private_work_is_closed_even_to_those_who_wrote_in_it(world, visitor, owner, editor):
    Work.objects.filter(key="W").update(private=True)

    for api in (visitor, owner):
        for method, path, body, _ in requests(world):
            response = api.send(method, path, body)

            if response.status_code == 200:
                assert '"W"' not in response.text and SECRET not in response.text, path
            else:
                assert response.status_code in (403, 404, 405) or body == {}, (method, path)
    for path in ("layers/?work=W", "changes/?work=W", "proposals/", "notifications/", "stranded/"):
        assert owner.get(path)["count"] == 0
    assert editor.get(f"proposals/{world.proposal}/")["state"] == "open"


def test_a_session_cannot_write_without_its_csrf_token(owner):
    owner.client.handler.enforce_csrf_checks = True

    assert "CSRF" in owner.post(f"{ONE}layers/", 403, title="校記")["detail"]


def test_no_list_asks_the_database_for_each_row(world, owner, editor):
    for text in ("一", "二"):
        editor.post(f"proposals/{world.proposal}/remarks/", text=text)
    layer = f"layers/{world.public}/"
    owner.post(f"{layer}submit/")
    lists = ["layers/?owner=student", "changes/?author=student", "proposals/", "stranded/"]
    lists += [f"{layer}{part}" for part in ("revisions/", "operations/")]
    lists += ["notifications/", f"proposals/{world.proposal}/remarks/"]

    def queries(path, size):
        with CaptureQueriesContext(connection) as made:
            rows = owner.list(f"{path}{'&' if '?' in path else '?'}page_size={size}")
        return len(rows), len(made)

    for path in lists:
        (_, few), (rows, many) = queries(path, 1), queries(path, 100)

        # A lookup of no ids at all is spared.
        assert rows > 1 and many <= few + (path.startswith(("changes", "proposals/"))), path


def test_a_stranded_operation_is_listed_until_it_is_dismissed(world, owner, editor):
    (stranded,) = editor.list("stranded/?work=W&edition=one")

    dismissed = editor.post(f"stranded/{stranded['id']}/dismiss/", 200)

    assert (stranded["operation"]["quote"], stranded["former_version"]) == ("不", 1)
    assert editor.list("stranded/") == []
    assert editor.list("stranded/?dismissed=true") == [dismissed]
    assert owner.post(f"stranded/{stranded['id']}/dismiss/", 200)["dismissed_by"] == "professor"
    assert Stranded.objects.count() == 3


ODD = [None, -1, 10**30, 999_999_999, "", "\x01" + "道" * 300, [[]], {"道": {}}]


def spoilt(value):
    """The value with each of its parts in turn replaced by something odd."""
    yield from ODD
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        for part in spoilt(value[key]):
            changed = copy.copy(value)
            changed[key] = part
            yield changed


def test_no_body_is_a_server_error(world, owner, editor):
    done = set()
    for method, path, body, statuses in requests(world):
        api = owner if statuses["owner"] < "300" else editor
        if body and (kind := (method, route_of(ROOT + path), *body)) not in done:
            done.add(kind)
            for each in spoilt(body):
                with undone():
                    assert api.send(method, path, each).status_code < 500


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"\xff\xfe",
        b'{"title": "\\u0000"}',
        b'{"\\ud800": 1}',
        b'{"title": "\\udc00"}',
        b'{"title": 1e999}',
        b'{"title": NaN}',
        b'{"title": ' + b"9" * 5000 + b"}",
        b"[" * 20 + b"]" * 20,
        b"[" * 100_000,
        b" " * 2_600_000,
        b" " * 3_000_000,
    ],
    ids=lambda body: f"{body[:18]!r}…{len(body)}",
)
def test_a_body_that_cannot_be_stored_or_quoted_is_refused(db, body):
    response = Api(person("student")).send("POST", "proposals/decide/", body)

    assert (response.status_code, list(response.json())) == (400, ["detail"])


def test_the_other_resources_refuse_such_bodies_too(editor):
    editor.expect(400, "POST", "tokens/", b"[" * 100_000)
    editor.expect(400, "PATCH", "works/W/settings/", b'{"\\ud800": 1}')


def test_no_parameter_or_id_is_a_server_error(world, owner):
    done = set()
    for method, path, _, _ in requests(world):
        if method == "GET" and (route := route_of(ROOT + path.split("?")[0])) not in done:
            done.add(route)
            parameters = schema()["paths"][route]["get"].get("parameters", [])
            for name in (each["name"] for each in parameters if each["in"] == "query"):
                for value in ("%00", "%ED%A0%80", "-1", "999999999", "9" * 30):
                    url = f"{path}{'&' if '?' in path else '?'}{name}={value}"
                    assert owner.client.get(ROOT + url).status_code < 500
            assert owner.client.options(ROOT + path).status_code == 200
    for path in ("layers/{}/", f"layers/{world.public}/revisions/{{}}/", "proposals/{}/"):
        owner.get(path.format(10**30), 404)
    owner.post(f"stranded/{10**30}/dismiss/", 404)
