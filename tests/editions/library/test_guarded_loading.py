"""Loading on behalf of someone who has no access to the machine."""

import pytest

from editions.formats.confinement import Confinement
from editions.formats.problems import SourceError, Warnings
from editions.library.loading import load
from editions.library.models import Editorship, Work
from tests.support.texts import KRX, git, listed, manifest, repository

pytestmark = pytest.mark.django_db
TEXT = "道可道，非常道。¶\n"


@pytest.fixture
def upload(tmp_path):
    (tmp_path / "up").mkdir()

    def upload(*sources, most_bytes=10**6, **options):
        return load(list(sources), confinement=Confinement(tmp_path / "up", most_bytes), **options)

    return upload


@pytest.fixture
def editor(write, django_user_model):
    """Edits the work `own`, and cannot read the work `secret`."""
    (own,) = load([str(write("own.txt", TEXT))])
    load([str(write("hidden.txt", TEXT))], work_id="secret", private=True)
    user = django_user_model.objects.create(username="editor")
    Editorship.objects.create(user=user, work=own.work)
    return user


def refusal(action, *sources, **options):
    with pytest.raises(SourceError) as caught:
        action(*sources, **options)
    return str(caught.value)


def test_a_private_work_stays_private_when_it_is_loaded_again(write):
    source = str(write("a.txt", TEXT))
    load([source], private=True)

    assert load([source])[0].work.private


def test_a_private_load_does_not_add_to_a_public_work(write):
    load([str(write("a.txt", TEXT))])

    assert "is public" in refusal(load, [str(write("b.txt", TEXT))], work_id="a", private=True)
    assert Work.objects.get(key="a").editions.count() == 1


def test_an_editor_loads_into_their_work(editor, write):
    (loaded,) = load([str(write("b.txt", TEXT))], work_id="own", user=editor)

    assert loaded.outcomes == {"b": "new"}


def test_a_private_work_is_refused_like_one_that_is_not_there(editor, write):
    source = [str(write("b.txt", TEXT))]

    hidden, absent = (refusal(load, source, work_id=key, user=editor) for key in ("secret", "nil"))

    assert hidden.replace("secret", "nil") == absent


def test_a_nexus_file_does_not_find_a_private_work(editor, write):
    links = str(write("links.xml", f'<nexusList {KRX} ed="hidden"/>'))

    assert refusal(load, [links], user=editor).endswith("hidden, which is not loaded")


def test_a_nexus_file_does_not_write_to_the_work_of_others(editor, write):
    load([str(write("theirs.txt", TEXT))])
    links = str(write("links.xml", f'<nexusList {KRX} ed="theirs"/>'))

    assert "works that you edit" in refusal(load, [links], user=editor)


def test_a_nexus_file_prefers_the_editors_own_work(editor, write):
    load([str(write("own.txt", TEXT))], work_id="secret")
    links = str(write("links.xml", f'<nexusList {KRX} ed="own"/>'))

    assert load([links], user=editor)[0].work.key == "own"


@pytest.mark.parametrize("place", ["file://{}/repo", "file://{}/up/a.txt", "{}/a.txt", "../a.txt"])
def test_nothing_is_fetched_or_read_outside(upload, write, tmp_path, place):
    repository(tmp_path / "repo", {"master": {"a.txt": TEXT}})
    write("a.txt", TEXT)
    write("up/a.txt", TEXT)
    write("up/Manifest.xml", manifest(listed("a", place.format(tmp_path))))

    for source in ("Manifest.xml", place.format(tmp_path)):
        message = refusal(upload, source)
        assert "outside" in message or "no address is fetched" in message


def test_a_repository_is_refused_unless_it_is_a_bundle(upload, write, tmp_path):
    folder = repository(tmp_path / "up/repo", {"master": {"KR1_001.txt": TEXT}})
    git(folder, "bundle", "create", "../KR1.bundle", "--all")
    write("up/Manifest.xml", manifest(listed("a", "repo#master")))

    assert refusal(upload, "repo").startswith("repo: a git repository can only be uploaded as")
    assert "as a bundle" in refusal(upload, "Manifest.xml")
    assert "holds more than" in refusal(upload, "KR1.bundle", most_bytes=5)
    assert upload("KR1.bundle")[0].work.editions.get().location == "KR1.bundle#master"


def test_a_repository_beside_a_bundle_is_not_read_in_its_place(upload, tmp_path):
    folder = repository(tmp_path / "repo", {"master": {"KR1_001.txt": TEXT}})
    git(folder, "bundle", "create", "../up/b", "--all")
    repository(tmp_path / "up/b.git", {"master": {"KR2_001.txt": TEXT}})

    assert upload("b")[0].work.key == "KR1"


def test_messages_name_no_path_of_the_server(upload, write, tmp_path):
    load([str(write("elsewhere/a.txt", "天下皆知"))])
    write("up/a/1.txt", "道可道")
    write("up/a/2.doc", TEXT)
    write("up/bad/1.xml", "<TEI>")
    write("up/cut.bundle", "# v2 git bundle\nnonsense")
    warnings = Warnings()

    upload("a", warnings=warnings)

    said = [*warnings.messages(), refusal(upload, "bad"), refusal(upload, "cut.bundle")]
    assert [each.split(":")[0] for each in said] == [
        "a/2.doc",
        "a",
        "bad/1.xml, line 1",
        "cut.bundle",
    ]
    assert not any(tmp_path.parts[1] + "/" in each for each in said)
