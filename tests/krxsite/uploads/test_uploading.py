import io
import stat
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile, ZipInfo

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from editions.jobs.models import Job, State, Worker
from editions.jobs.running import run, work_off
from editions.library.models import Editorship, Work
from editions.library.removal import remove_work
from krxsite.uploads.limits import MOST_FILES, MOST_PARTS
from krxsite.uploads.models import Load
from krxsite.uploads.tasks import run_load
from tests.support.catalogue import WISDOM
from tests.support.leiden import epidoc
from tests.support.library import load_and_align
from tests.support.pages import page, texts
from tests.support.people import MARKUP, client_of
from tests.support.texts import KRX, git, listed, manifest, repository

pytestmark = pytest.mark.django_db
LOADS = "/api/v1/loads/"
TEXT = "道可道，非常道。名可名，非常名。¶\n"
BOOK = {
    "Manifest.xml": manifest(listed("a") + listed("b")),
    "a.txt": TEXT,
    "b.txt": TEXT.replace("常", "恆"),
}


@pytest.fixture
def chief():
    return client_of("site-editor")


def within(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def zipped(files, method=ZIP_DEFLATED):
    with ZipFile(packed := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def send(client, files, url=LOADS, **fields):
    data = [each if isinstance(each, bytes) else each.encode() for each in files.values()]
    parts = [SimpleUploadedFile("file", each) for each in data]
    return client.post(url, {"files": parts, "paths": list(files), **fields})


def run_jobs():
    worker, _ = Worker.objects.get_or_create(name="test")
    while batches := list(Job.objects.queued().values_list("batch", flat=True)):
        work_off(batches, worker)


def loaded(client, files, **fields):
    response = send(client, files, **fields)
    assert response.status_code == 202, response.text
    run_jobs()
    return client.get(response["Location"]).json()


def refusal(client, files):
    response = send(client, files)
    assert (response.status_code, Load.objects.count()) == (400, 0)
    return response.json()["files"][0]


@pytest.mark.parametrize(
    "files",
    [
        BOOK,
        within("老子", BOOK),
        {"book.zip": zipped(BOOK)},
        {"book.ZIP": zipped(within("x/y", BOOK) | {"__MACOSX/x/._a.txt": "", ".DS_Store": ""})},
        {"book.zip": zipped({f"x\\{name}": text for name, text in BOOK.items()})},
    ],
    ids=["files", "folder", "zip", "wrapped zip", "zip from Windows"],
)
def test_a_manifest_is_loaded_however_it_is_packed(chief, files):
    load = loaded(chief, files)

    assert (load["state"], load["works"], load["warnings"]) == ("done", ["W"], [])
    assert load["messages"][-1] == "W: aligned 1 pair"
    assert default_storage.listdir("uploads")[1].count(Load.objects.get().job.key[8:]) == 0


def test_the_messages_are_those_of_the_command(chief, write, tmp_path, monkeypatch):
    files = {"x/1.txt": "道可道", "x/2.doc": ""}
    for name, content in files.items():
        write(name, content)
    monkeypatch.chdir(tmp_path)
    call_command(
        "load", "x", "--no-align", stdout=(out := io.StringIO()), stderr=(err := io.StringIO())
    )
    remove_work(Work.objects.get(key="x"))

    load = loaded(chief, files)

    assert load["messages"] == [*out.getvalue().splitlines(), "x: nothing to align"]
    assert load["warnings"] == err.getvalue().splitlines() != []


def test_files_become_editions_of_a_private_work(chief):
    loaded(chief, {"甲: 1.txt": TEXT, "乙.txt": TEXT}, work="老子", private="true")

    work = Work.objects.get(key="老子")
    assert work.private
    assert {each.location for each in work.editions.all()} == {"甲: 1.txt", "乙.txt"}


def test_a_file_needs_no_path(chief):
    chief.post(LOADS, {"files": SimpleUploadedFile("a.txt", TEXT.encode())})
    run_jobs()

    assert Work.objects.filter(key="a")


def test_a_bundle_gives_every_branch_and_a_working_copy_only_its_files(chief, tmp_path):
    branches = {name: {"KR1_001.txt": TEXT} for name in ("master", "WYG")}
    folder = repository(tmp_path / "KR1", branches)
    git(folder, "bundle", "create", "../KR1.bundle", "--all")
    files = {str(p.relative_to(tmp_path)): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    (warning,) = loaded(chief, files)["warnings"]
    assert warning.startswith("Warning: KR1/.git: git's own files are left out")
    assert Work.objects.get(key="KR1").editions.count() == 1

    loaded(chief, {"KR1.bundle": (tmp_path / "KR1.bundle").read_bytes()})
    assert Work.objects.get(key="KR1").editions.count() == 2


def test_a_load_goes_from_waiting_through_aligning_to_done(chief):
    url = send(chief, BOOK)["Location"]
    states = [chief.get(url).json()["state"]]
    run(Load.objects.get().job_id, Worker.objects.create(name="test"))
    states.append(chief.get(url).json()["state"])
    run_jobs()

    assert [*states, chief.get(url).json()["state"]] == ["waiting", "aligning", "done"]


def test_a_job_that_runs_again_changes_nothing(chief):
    first = loaded(chief, BOOK)

    run_load(first["id"])

    assert chief.get(first["url"]).json() == first


def test_a_job_that_breaks_shows_nothing_of_the_server(chief):
    url = send(chief, BOOK)["Location"]
    default_storage.delete(Load.objects.get().archive)
    run_jobs()

    assert Load.objects.get().job.state == State.FAILED
    assert chief.get(url).json()["error"].endswith("The cause is in its log.")


def test_a_bad_source_is_named_as_the_user_has_it_and_stays_text(chief):
    load = loaded(chief, {"a.txt": TEXT, f"{MARKUP}/1.xml": "<TEI>"})

    assert load["error"].startswith(f"{MARKUP}/1.xml, line 1: malformed XML")
    assert not Work.objects.filter(key="a")
    assert load["error"] in texts(page(chief, f"/load/{load['id']}/"), ".notice")
    assert "<img" not in chief.get("/load/").text + chief.get(f"/load/{load['id']}/").text


@pytest.mark.parametrize("name", ["../a.txt", "x/../../a.txt", "/a.txt", "..\\a.txt", "C:/a.txt"])
def test_no_name_leads_out_of_the_folder(chief, name):
    for files in ({name: TEXT}, {"x.zip": zipped({name: TEXT})}):
        assert refusal(chief, files).endswith("leads out of the uploaded folder")


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"x.zip": "no zip"}, "x.zip: this is not a zip"),
        ({"x.zip": zipped({})}, "no files to load"),
        ({"x.zip": zipped(BOOK, ZIP_BZIP2)}, "only the ordinary compression"),
        ({"x.zip": zipped({"a.txt": "0" * (10**6 + 1)})}, "at most 1 MB"),
        ({"x.zip": zipped({f"{n}.txt": "" for n in range(MOST_FILES + 1)})}, "5,000 files"),
        ({f"{n}.txt": "" for n in range(MOST_PARTS + 1)}, "at most 500 files"),
        ({"a": "", "a/b.txt": ""}, "this name twice"),
        ({"a" * 300: ""}, "too long"),
        ({}, "required"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_unpacked_is_refused_at_once(chief, settings, files, cause):
    settings.KRX_UPLOAD_MB = 1

    assert cause in refusal(chief, files)


def test_a_zip_that_is_damaged_anywhere_is_no_server_error(chief, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0
    whole = zipped({"a.txt": TEXT})

    for at in range(len(whole)):
        damaged = whole[:at] + b"\xff" + whole[at + 1 :]
        assert send(chief, {"x.zip": damaged}).status_code in (202, 400)


def test_a_link_in_a_zip_is_left_out(chief):
    link = ZipInfo("x/2.txt")
    link.external_attr = stat.S_IFLNK << 16

    load = loaded(chief, {"x.zip": zipped({"x/1.txt": TEXT, link: "../other.txt"})})

    assert load["warnings"] == ["Warning: x/2.txt: a symbolic link is left out"]


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_a_zip_need_not_say_how_its_names_are_encoded(chief, encoding):
    name = "老子".encode(encoding)
    packed = zipped({"Q" * len(name) + ".txt": TEXT}).replace(b"Q" * len(name), name)

    assert loaded(chief, {"x.zip": packed})["works"] == ["老子"]


@pytest.mark.parametrize(("role", "on_page"), [("visitor", 302), ("other", 403), ("reader", 403)])
def test_only_editors_load(sample, role, on_page):
    client = client_of(role, sample)

    assert client.get("/load/").status_code == send(client, BOOK, "/load/").status_code == on_page
    assert send(client, BOOK).status_code == 403
    assert not Load.objects.all()
    assert "/load/" not in client.get("/").text


def test_an_editor_of_a_work_loads_only_into_it(sample, write):
    editor = client_of("editor", load_and_align(write("own.txt", TEXT)))
    links = {"links.xml": f'<nexusList {KRX} ed="heshang"/>'}

    assert loaded(editor, BOOK, work="own")["state"] == "done"
    assert send(editor, BOOK, work="Daodejing").status_code == 403
    for files in (BOOK, links, {"Daodejing.txt": TEXT}):
        assert loaded(editor, files)["error"].endswith("only load into works that you edit")


def test_a_role_that_ends_before_the_job_runs_loads_nothing(chief):
    send(chief, BOOK)
    Editorship.objects.all().delete()
    run_jobs()

    assert not Work.objects.filter(key="W")


@pytest.mark.parametrize("role", ["visitor", "other", "colleague", "editor", "site-editor"])
def test_a_load_is_seen_by_its_uploader_and_site_editors(sample, role):
    send(client_of("editor", sample), {"unseen.txt": TEXT}, "/load/", work="Daodejing")
    client, pk = client_of(role, sample), Load.objects.get().pk
    if role == "colleague":
        client.user.editorships.create(work=sample)

    for path in ("/load/", f"/load/{pk}/", LOADS, f"{LOADS}{pk}/"):
        assert ("unseen" in client.get(path).text) is role.endswith("editor")


def test_the_form_says_what_is_wrong(chief):
    assert "Choose at least one file" in send(chief, {}, "/load/").text
    assert "not a zip" in send(chief, {"x.zip": "?"}, "/load/").text


def test_inscriptions_are_uploaded_with_their_signs(chief):
    stones = {"a.xml": epidoc("<surplus>h</surplus>ave"), "b.xml": epidoc("<del>vale</del>")}

    load = loaded(chief, {**within("stones", stones), "c.leiden": "[au{t]o}men"})

    assert not load["error"]
    for key, text in {"a": "{h}ave", "b": "⟦vale⟧", "c": "[au{t]o}men"}.items():
        call_command("text", key, key, "--leiden", stdout=(out := io.StringIO()))
        assert out.getvalue().endswith(f"\t\t{text}\n")


def test_a_folder_of_many_works_is_loaded_past_its_failures(chief):
    files = {"KR6c.txt": WISDOM, "KR6c0001.txt": b"\xff", "KR6c0128.txt": TEXT}

    load = loaded(chief, within("library", files))

    assert load["error"].startswith("1 source failed. First: library/KR6c0001.txt, line 1: ")
    assert load["messages"][:2] == ["Catalogue of KR6c 般若部類: 5 entries", "KR6c0128"]
    assert Work.objects.get(key="KR6c0128").dynasty == "唐"
    assert "The rest was loaded." in chief.get(f"/load/{load['id']}/").text
