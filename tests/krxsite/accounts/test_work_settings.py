import pytest

from editions.library.access import people_of
from editions.library.roles import may_edit
from tests.support.library import load_and_align
from tests.support.pages import page, texts
from tests.support.people import MARKUP, client_of

PAGE, API = "/settings/W/", "/api/v1/works/W/settings/"


@pytest.fixture
def work(db, write):
    return load_and_align(write("a.txt", f"#+TITLE: {MARKUP}\n道可道¶\n"), work_id="W")


@pytest.fixture
def editor(work):
    client_of("王弼")
    return client_of("editor", work)


def patch(client, **changes):
    return client.patch(API, changes, "application/json")


@pytest.mark.parametrize(
    ("role", "on_page", "by_api"),
    [
        ("visitor", 302, 403),
        ("other", 403, 403),
        ("reader", 403, 403),
        ("editor", 200, 200),
        ("site-editor", 200, 200),
    ],
)
def test_only_editors_see_and_change_the_settings(work, role, on_page, by_api):
    client, allowed = client_of(role, work), by_api == 200
    client_of("王弼")

    assert client.get(PAGE).status_code == on_page
    assert client.get(API).status_code == patch(client, open_editing=True).status_code == by_api
    client.post(PAGE, {"open_editing": "on", "self_approval": "on"})
    client.post(PAGE, {"role": "editors", "name": "王弼"})

    work.refresh_from_db()
    assert work.open_editing is work.self_approval is allowed
    assert ("王弼" in people_of(work)["editors"]) is allowed
    assert (PAGE in client.get("/read/W/").text) is allowed


def test_an_editor_of_another_work_is_refused(work, sample):
    assert patch(client_of("editor", sample), private=True).status_code == 403


def test_a_private_work_is_marked(editor):
    editor.post(PAGE, {"private": "on"})

    assert (
        texts(page(editor, "/"), ".badge")
        == texts(page(editor, "/read/W/"), ".badge")
        == ["Private"]
    )
    assert (
        editor.get("/api/v1/works/W/").json().items()
        >= {"private": True, "open_editing": False}.items()
    )


def test_a_reader_is_added_and_removed_by_name(editor):
    patch(editor, private=True)
    reader = client_of("王弼")

    for more, status in (({}, 200), ({"remove": "1"}, 404)):
        editor.post(PAGE, {"role": "readers", "name": " 王弼 ", **more})
        assert reader.get("/read/W/").status_code == status


def test_a_patch_changes_only_what_it_names(editor):
    patch(editor, readers=["王弼"], self_approval=True)

    assert patch(editor, private=True).json() == {
        "private": True,
        "open_editing": False,
        "self_approval": True,
        "readers": ["王弼"],
        "editors": ["editor"],
    }


@pytest.mark.parametrize(
    "change", [{"editors": ["nobody"]}, {"editors": []}, {"editors": "王弼"}, {"privat": True}]
)
def test_a_bad_patch_changes_nothing(editor, change):
    before = editor.get(API).json()

    response = patch(editor, readers=["王弼"], open_editing=True, **change)

    assert (response.status_code, list(response.json())) == (400, list(change))
    assert editor.get(API).json() == before


def test_an_editor_leaves_only_when_another_stays(editor, work):
    leave = {"role": "editors", "name": "editor", "remove": "1"}
    assert "before the last one leaves" in editor.post(PAGE, leave).text

    editor.post(PAGE, {"role": "editors", "name": "王弼"})

    assert editor.post(PAGE, leave).url == "/"
    assert not may_edit(editor.user, work)


def test_titles_and_names_stay_text(editor):
    response = editor.post(PAGE, {"role": "readers", "name": MARKUP})

    assert response.status_code == 400
    assert "Nobody here has the name “&lt;img" in response.text
    assert "<img" not in response.text
