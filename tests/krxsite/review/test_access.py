"""Each page as visitor, other user, owner and editor."""

import pytest
from lxml import etree

from editions.layers.discussion import comment
from editions.layers.keeping import change_layer, fork
from editions.layers.models import Layer, Proposal, Revision
from editions.layers.proposing import contribute
from editions.layers.reviewing import approve
from editions.layers.revising import write
from tests.support.layers import select
from tests.support.library import load_and_align
from tests.support.pages import page
from tests.support.people import MARKUP

SIGN_IN = 302
READS = {
    "/review/": (SIGN_IN, 403, 403, 200),
    "/review/?state=decided&work=W": (SIGN_IN, 403, 403, 200),
    "/proposals/": (SIGN_IN, 200, 200, 200),
    "/proposals/{proposal}/": (SIGN_IN, 404, 200, 200),
    "/notifications/": (SIGN_IN, 200, 200, 200),
    "/changes/": (200, 200, 200, 200),
    "/changes/?work=W&edition=one&user=owner": (200, 200, 200, 200),
    "/changes/feed/": (200, 200, 200, 200),
    "/history/W/one/": (200, 200, 200, 200),
    "/users/owner/": (200, 200, 200, 200),
    "/layers/": (SIGN_IN, 200, 200, 200),
    "/layers/{current}/": (200, 200, 200, 200),
    "/layers/{current}/1/": (200, 200, 200, 200),
    "/layers/{current}/diff/?from=1&to=0": (200, 200, 200, 200),
    "/layers/{current}/withdraw/{approved}/": (SIGN_IN, 403, 403, 200),
    "/layers/{layer}/": (404, 404, 200, 404),
    "/layers/{layer}/1/": (404, 404, 200, 404),
    "/layers/{layer}/diff/": (404, 404, 200, 404),
    "/layers/{layer}/withdraw/{note}/": (SIGN_IN, 404, 200, 404),
    "/layers/{layer}/merge/?with={current}": (SIGN_IN, 404, 200, 404),
    "/layers/{current}/merge/?with={layer}": (SIGN_IN, 404, 200, 404),
    "/layers/{proposed}/": (404, 404, 404, 404),
    "/order/W/one/": (SIGN_IN, 200, 200, 200),
    "/order/W/one/?layers={layer}": (SIGN_IN, 404, 200, 404),
    "/borrow/W/one/": (SIGN_IN, 200, 200, 200),
    "/stranded/": (SIGN_IN, 200, 200, 200),
    "/read/W/one/?with=two&phrase=30": (200, 200, 200, 200),
    "/read/W/one/?layers={layer}&phrase=30": (404, 404, 200, 404),
    "/read/W/one/?layers={proposed}": (404, 404, 404, 404),
    "/read/W/one/layers/?with=two": (200, 200, 200, 200),
    "/read/W/one/readings/?phrase=14": (200, 200, 200, 200),
    "/read/W/two/elsewhere/": (200, 200, 200, 200),
    "/read/W/two/elsewhere/?layers={layer}": (404, 404, 200, 404),
    "/read/W/one/collation/?layers={layer}": (404, 404, 200, 404),
    "/read/W/one/edit/?from=3": (SIGN_IN, 200, 200, 200),
    "/read/W/one/edit/?seen={layer}&action=reply&on={note}": (SIGN_IN, 404, 200, 404),
    "/read/W/one/edit/?action=reply&on={note}": (SIGN_IN, 400, 400, 400),
    "/read/W/one/edit/?from=3&amend={proposal}": (SIGN_IN, 404, 200, 404),
}


def filled(path, scene):
    return path.format(
        proposal=scene.proposal.pk,
        proposed=scene.proposal.layer_id,
        current=scene.current.pk,
        layer=scene.layer.pk,
        approved=scene.current.entries.first().key,
        note=scene.layer.entries.first().key,
    )


def test_who_may_read_what(scene):
    for path, expected in READS.items():
        answers = {role: client.get(filled(path, scene)) for role, client in scene.clients.items()}

        assert tuple(each.status_code for each in answers.values()) == expected, path
        for role in ("visitor", "other", "editor"):
            assert "A secret" not in answers[role].text, (path, role)
            assert "Private thoughts" not in answers[role].text, (path, role)
        for role in ("visitor", "other"):
            assert "A draft reason" not in answers[role].text, (path, role)
            assert "to “萬物”" not in answers[role].text, (path, role)


def test_private_matter_is_not_counted(scene):
    def counts(client):
        return page(client, "/users/owner/").cssselect(".title-page .facts")[0].text.split()[0]

    assert [counts(client) for client in scene.clients.values()] == ["0", "0", "1", "0"]
    assert not page(scene.other, "/read/W/two/").cssselect("#elsewhere[hx-get*=layers]")


WRITES = [
    ("/review/", {"approve": "{proposal}@1"}, {"editor"}),
    ("/review/", {"reject": "", "proposal": "{proposal}@1"}, {"editor"}),
    ("/proposals/{proposal}/", {"action": "approve"}, {"editor"}),
    ("/proposals/{proposal}/", {"action": "reject"}, {"editor"}),
    ("/proposals/{proposal}/", {"action": "request-changes", "text": "?"}, {"editor"}),
    ("/proposals/{proposal}/", {"action": "withdraw"}, {"owner"}),
    ("/proposals/{proposal}/", {"action": "comment", "text": "?"}, {"owner", "editor"}),
    ("/history/W/one/", {"title": "New"}, {"other", "owner", "editor"}),
    ("/layers/{current}/1/", {"action": "revert"}, {"editor"}),
    ("/layers/{current}/withdraw/{approved}/", {}, {"editor"}),
    ("/layers/{current}/", {"action": "change", "title": "Mine"}, set()),
    ("/layers/{layer}/", {"action": "change", "title": "Mine", "visibility": "public"}, {"owner"}),
    ("/layers/{layer}/", {"action": "submit"}, {"owner"}),
    ("/layers/{layer}/", {"action": "fork"}, {"other", "owner", "editor"}),
    ("/layers/{layer}/1/", {"action": "revert"}, {"owner"}),
    ("/layers/{layer}/withdraw/{note}/", {}, {"owner"}),
    ("/layers/{layer}/merge/?with={current}", {"save": "1"}, {"other", "owner", "editor"}),
    ("/order/W/one/", {"version": "1", "place-0": "2"}, {"other", "owner", "editor"}),
    ("/read/W/one/edit/?from=4", {"text": "恆"}, {"other", "owner", "editor"}),
    ("/read/W/one/edit/?from=4", {"text": "恆", "into": "{layer}"}, {"owner"}),
    ("/read/W/one/edit/?from=4&amend={proposal}", {"text": "恆"}, {"owner"}),
]


def everything_stored():
    return [
        list(Layer.objects.values_list()),
        list(Proposal.objects.values_list("state", "remarks")),
        Revision.objects.count(),
    ]


@pytest.mark.parametrize(("path", "form", "allowed"), WRITES)
def test_who_may_write_what_even_when_the_layer_is_public(scene, path, form, allowed):
    change_layer(scene.layer, user=scene.owner.user, visibility="public")
    url, data = filled(path, scene), {name: filled(value, scene) for name, value in form.items()}

    # The allowed come last, for one of them can leave the others nothing to do.
    for role in sorted(scene.clients, key=allowed.__contains__):
        before = everything_stored()
        response = scene.clients[role].post(url, data)
        assert (everything_stored() != before) == (role in allowed), role
        assert response.status_code in ((302,) if role in allowed else (302, 400, 403, 404)), role


def test_what_users_write_stays_text(scene):
    owner, editor, one = scene.owner.user, scene.editor.user, scene.one
    evil = f"\"'>]]></textarea>{MARKUP}"
    for kind, payload in (("note", {"text": evil}), ("tag", {"type": "date", "value": evil})):
        draft = select(one, "道", owner).marked(kind, payload)
        approve(contribute(draft, user=owner, reason=evil), user=editor, text=evil)
        write(scene.layer, select(one, "母", owner).marked(kind, payload), user=owner, reason=evil)
    # In a Chinese text all of this hangs in a gap.
    approve(contribute(select(one, "王", owner).reworded(f"侯{evil}"), user=owner), user=editor)
    contribute(select(one, "常", owner).reworded(f"恆{evil}"), user=owner, reason=evil)
    comment(scene.proposal, evil, user=editor)
    change_layer(scene.layer, user=owner, title=evil, visibility="public", shown=True)
    fork(scene.layer, user=editor)
    latest = [f"/layers/{{current}}/{number}/" for number in (2, 3, 4)]
    forms = [f"/read/W/one/edit/?from=30&to=33&action={a}" for a in ("section", "punctuate")]
    shown = 0

    for path in [*READS, *latest, *forms, "/read/W/one/?phrase=0", "/read/W/two/?phrase=0"]:
        for client in (scene.owner, scene.editor):
            response = client.get(filled(path, scene))
            assert "<img" not in response.text, path
            shown += "&lt;img" in response.text

    assert shown > 30
    feed = etree.fromstring(scene.visitor.get("/changes/feed/").content)
    summaries = [each.text or "" for each in feed.iter("{*}summary")]
    assert any("&lt;img" in each for each in summaries)
    assert not any("<img" in each for each in summaries)


@pytest.mark.parametrize(
    "path",
    [
        "/read/W/one/?layers=x",
        "/read/W/one/?layers={current}@99",
        "/read/W/one/?phrase=3.x",
        "/read/W/one/layers/?layer=x",
        "/read/W/one/edit/?from=9999",
        "/read/W/one/edit/?from=5&to=2",
        "/read/W/one/edit/?from=5.7",
        "/read/W/one/edit/?action=x",
        "/read/W/one/edit/?action=reply&on=%00",
        "/read/W/one/edit/?seen=x",
        "/read/W/one/edit/?of=x",
        "/read/W/one/edit/?version=7",
        f"/layers/{10**30}/",
        f"/layers/{{current}}/{10**30}/",
        "/layers/{current}/0/",
        "/layers/{current}/diff/?from=99",
        "/layers/{current}/merge/",
        "/layers/{current}/merge/?with={current}",
        "/layers/{current}/withdraw/%00/",
        f"/proposals/{10**30}/",
        "/review/?state=x",
        "/users/%00/",
        "/changes/?work=W&edition=x",
        "/changes/feed/?user=nobody",
    ],
)
def test_a_bad_address_is_refused(scene, path):
    assert scene.editor.get(filled(path, scene)).status_code in (400, 404, 409)


def test_any_account_can_borrow_punctuation_as_a_proposal(scene, tmp_path):
    (source := tmp_path / "bare.txt").write_text("道可道非常道名可名非常名", "utf-8")
    load_and_align(source, work_id="W")
    form = {"lender": "one", "stretch": "whole", "propose": "1"}

    for client in scene.clients.values():
        assert client.post("/borrow/W/bare/", form).status_code == 302

    made = Proposal.objects.filter(layer__edition__key="bare")
    assert [each.author.username for each in made] == ["other", "owner", "editor"]
