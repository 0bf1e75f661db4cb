import pytest
from django.core.files.storage import default_storage

from alignment.nexus.anthologies.compiling import change_anthology, change_piece, delete_anthology
from editions.library.access import change_settings
from editions.library.models import BaseText, Source, Work
from editions.library.removal import remove_edition, remove_work
from editions.text.span import Span
from krxsite.accounts.editors import appoint, dismiss
from krxsite.accounts.models import Bookmark
from krxsite.protocols.urns import passage_urn, resolve
from tests.support.anthologies import ANALECTS, quote, reader_of, reads
from tests.support.layers import correct, person, propose
from tests.support.pages import page, texts

FRIENDS = "有朋自遠方來"


def publish(anthology, published=True):
    return change_anthology(anthology, published=published, user=anthology.owner)


def hide(edition, private=True, **people):
    change_settings(edition.work, private=private, **people, user=person("editor", edition.work))


@pytest.mark.parametrize(
    ("words", "typed", "expected"),
    [
        ("朋", "友", "有友自遠方來，"),
        ("有朋", "友朋", "友朋自遠方來，"),
        ("來", "至此", "有朋自遠方至此，"),
        ("遠方", "遠", "有朋自遠來，"),
        ("樂", "悅", "有朋自遠方來，"),
    ],
)
def test_a_piece_follows_what_is_approved(anthology, analects, words, typed, expected):
    quote(anthology, analects, FRIENDS)

    correct(analects, words, typed)

    assert reads(anthology) == expected


def test_a_proposal_changes_nothing(anthology, analects):
    propose(analects, "朋", "友", person("student"))
    quote(anthology, analects, FRIENDS)

    assert reads(anthology) == "有朋自遠方來，"


def test_an_edge_within_inserted_text_stays_at_its_token(anthology, analects):
    correct(analects, "朋", "朋甲乙丙")
    quote(anthology, analects, "乙丙自遠")
    quote(anthology, analects, "有朋甲")

    correct(analects, "甲", "丁甲")

    assert reads(anthology) == "乙丙自遠有朋丁甲"


def test_a_piece_that_is_corrected_away_is_left_out(anthology, analects, odes, owner):
    quote(anthology, analects, "遠方")
    quote(anthology, odes, "關關雎鳩")

    correct(analects, "自遠方", "自")

    assert reads(anthology) == "關關雎鳩，"
    assert "deleted all" in texts(page(owner, f"/anthologies/{anthology.pk}/"), ".fault")[0]


@pytest.mark.parametrize(
    ("words", "changed", "expected"),
    [
        (FRIENDS, "學而第一\n" + ANALECTS, "有朋自遠方來，"),
        (FRIENDS, ANALECTS.replace("有朋", "友朋"), "友朋自遠方來，"),
        (FRIENDS, ANALECTS.replace("方來", "方至"), "有朋自遠方至，"),
        ("朋", "學而第一\n" + ANALECTS.replace("朋", "友"), "友"),
    ],
)
def test_a_piece_moves_to_a_newer_text(anthology, analects, loaded, words, changed, expected):
    piece = quote(anthology, analects, words)

    loaded("lunyu", changed)

    piece.refresh_from_db()
    assert (reads(anthology), piece.version, piece.is_live) == (expected, 2, True)


def test_a_piece_that_a_newer_text_lacks_keeps_its_words(anthology, analects, loaded, owner):
    piece = quote(anthology, analects, FRIENDS)

    loaded("lunyu", ANALECTS.replace("有朋自遠方來，", ""))

    assert reads(anthology) == "有朋自遠方來，"
    assert "as in version 1" in texts(page(owner, reader_of(anthology)), ".provenance")[0]
    loaded("lunyu", ANALECTS)
    piece.refresh_from_db()
    assert (piece.version, piece.is_live) == (3, True)


def test_a_removed_source_loses_nothing_and_can_come_back(anthology, analects, loaded, client):
    piece = quote(publish(anthology), analects, FRIENDS, note="據皇本")
    correct(analects, "朋", "友")  # which no worker has seen

    remove_edition(analects)

    document = page(client, f"{reader_of(anthology)}?phrase=0")
    assert reads(anthology) == "有友自遠方來，"
    assert texts(document, ".provenance p") == ["lunyu 1 no longer in this library", "據皇本"]
    loaded("lunyu", ANALECTS)
    piece.refresh_from_db()
    assert piece.is_live


def test_a_source_made_private_leaves_the_published_text_at_once(anthology, analects, odes, client):
    quote(publish(anthology), analects, FRIENDS, heading="朋友", note="祕本")
    quote(anthology, odes, "關關雎鳩")
    key, api = anthology.work.key, f"/api/v1/anthologies/{anthology.pk}/"
    paths = [reader_of(anthology), f"/anthologies/{anthology.pk}/", f"{api}pieces/"]
    paths += [f"/api/v1/works/{key}/editions/{key}/{part}/" for part in ("passages", "contents")]

    hide(analects)

    for path in paths:
        answer = client.get(path).text
        assert "關關" in answer
        assert not any(secret in answer for secret in ("朋", "祕本", "lunyu")), path
    assert BaseText.objects.filter(work=anthology.work).count() == 1
    hide(analects, private=False)
    assert reads(anthology) == "朋友有朋自遠方來，關關雎鳩，"


def test_a_private_source_is_read_only_while_the_anthology_is_private(anthology, analects, owner):
    hide(analects, readers=["compiler"])
    quote(anthology, analects, FRIENDS)
    assert reads(anthology) == "有朋自遠方來，"

    publish(anthology)

    assert reads(anthology) == "君子集"
    assert texts(page(owner, f"/anthologies/{anthology.pk}/"), "blockquote") == ["有朋自遠方來，"]


def test_an_owner_who_loses_a_source_sees_no_more_of_it(anthology, analects, owner):
    appoint("compiler", None)
    hide(analects)
    quote(anthology, analects, FRIENDS, note="待考")

    dismiss("compiler", None)

    assert reads(anthology) == "君子集"
    for path in (f"/anthologies/{anthology.pk}/", f"/api/v1/anthologies/{anthology.pk}/pieces/"):
        answer = owner.get(path).text
        assert "待考" in answer and "朋" not in answer and "lunyu" not in answer


@pytest.mark.parametrize(("readers", "kept"), [(["compiler"], "有朋自遠方來，"), ([], "君子集")])
def test_removing_a_private_source_opens_it_to_nobody(anthology, analects, readers, kept):
    quote(anthology, analects, FRIENDS)
    hide(analects, readers=readers)

    remove_work(analects.work)

    assert reads(anthology) == kept
    assert reads(publish(anthology)) == "君子集"


def test_links_and_bookmarks_follow_a_piece_that_is_moved(anthology, analects, odes, owner):
    quote(anthology, analects, FRIENDS)
    second = quote(anthology, odes, "關關雎鳩在河之洲")
    edition = anthology.work.editions.with_text().get()
    mark = Bookmark.objects.create(owner=owner.user, edition=edition, text=edition.text, tp=10)
    urn = passage_urn(edition, Span(6, 10))
    link = f"{reader_of(anthology)}?phrase=6&v={edition.text.version}"

    change_piece(second, position=1, user=owner.user)

    mark.refresh_from_db()
    assert (mark.tp, resolve(urn, owner.user).unit.span) == (4, Span(0, 4))
    assert texts(page(owner, link), "tr[aria-current] td")[0].startswith("關關雎鳩")


def test_changes_leave_no_files_behind(anthology, analects, django_capture_on_commit_callbacks):
    def stored():
        digest = Source.objects.get(text__work=anthology.work).files[0][1]
        return f"sources/{digest[:2]}/{digest}"

    first = stored()
    with django_capture_on_commit_callbacks(execute=True):
        quote(anthology, analects, FRIENDS)
    last = stored()
    assert (default_storage.exists(first), default_storage.exists(last)) == (False, True)

    with django_capture_on_commit_callbacks(execute=True):
        delete_anthology(anthology, user=anthology.owner)

    assert not default_storage.exists(last)
    assert not Work.objects.filter(key=anthology.work.key).exists()
