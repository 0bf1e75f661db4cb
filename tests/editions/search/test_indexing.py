import pytest
from django.db import connection

from editions.layers.keeping import change_layer, write_new
from editions.layers.revising import revert
from editions.library.removal import remove_edition, remove_work
from editions.search import indexing
from editions.search.indexing import forget_everything, index_editions, unindexed
from editions.search.models import StoredRow
from editions.search.sieves import gram_index
from editions.text.chunks import CHUNK_SIZE
from editions.text.search.query import parse_query
from tests.support.apparatus import load_edition
from tests.support.layers import annotate, correct, person, propose, select
from tests.support.searching import kwic, lines, matches


@pytest.fixture
def edition(db, write):
    return load_edition(write("W.txt", "𪚥可𪚥，非常𪚥。"))[0]


def sieved(typed):
    return len(gram_index().passing(parse_query(typed)))


def stored(edition):
    rows = StoredRow.objects.filter(strand__text=edition.text).order_by("strand__kind", "pk")
    return [[*map(bytes, row)] for row in rows.values_list("keys", "notes", "pieces", "about")]


def test_a_correction_is_found_once_it_is_approved_and_not_before(edition):
    propose(edition, "常", "𠀀", person("student"))
    assert matches("非𠀀", edition.work) == []

    correct(edition, "常", "𠀁")

    assert (matches("非𠀁", edition.work), matches("非常", edition.work)) == (["非𠀁"], [])
    assert sieved("常𪚥") == 0


def test_an_approved_note_is_found_until_it_is_reverted(edition):
    revision = annotate(edition, "非常", "《帛書》作“恆”, as Mǎwángduī has it.")

    assert kwic("帛书作恒", edition.work) == ["《[帛書》作“恆]”, as Mǎwángduī has it."]
    assert [(e.where, e.hit.spot.tp) for e in lines("mawangdui", edition.work)] == [("note", 3)]
    revert(revision, user=person("professor"))
    assert matches("帛書", edition.work) == []


def test_a_users_note_is_found_only_while_its_layer_is_public(edition):
    user = person("student")
    draft = select(edition, "非常", user).marked("note", {"text": "私見"})
    layer = write_new(draft, "Mine", user=user, shown=True).layer

    for visibility, found in [("private", []), ("public", ["私見"]), ("shared", [])]:
        change_layer(layer, user=user, visibility=visibility)
        assert matches("私見", edition.work) == found


def test_only_the_latest_source_is_searched_with_the_corrections_that_followed_it(edition, write):
    correct(edition, "常", "恆")
    annotate(edition, "可", "猶言也")

    load_edition(write("W.txt", "𪚥可𪚥，非常𪚥。名可名。"))

    assert [(e.hit.origin.version, e.hit.spot.tp) for e in lines("恆𪚥", edition.work)] == [(2, 4)]
    assert (len(lines("猶言", edition.work)), sieved("𪚥可")) == (1, 1)


def test_nothing_stays_of_what_is_removed(edition, write):
    other, _ = load_edition(write("other.txt", "𪚥生一"), "W")

    remove_edition(other)
    assert (sieved("𪚥生"), sieved("𪚥")) == (0, 1)
    remove_work(edition.work)
    assert sieved("𪚥") == 0


def test_an_index_that_was_kept_up_is_the_one_that_is_made_anew(db, write):
    edition, _ = load_edition(write("W.txt", "一" * (CHUNK_SIZE - 2) + "甲乙丙丁" + "二" * 300))
    correct(edition, "甲乙丙", "戊")
    annotate(edition, "丁", "注")
    kept = stored(edition)

    forget_everything()
    assert edition in unindexed() and matches("戊丁", edition.work) == []
    index_editions([edition])

    assert stored(edition) == kept and edition not in unindexed()
    assert matches("戊丁", edition.work) == ["戊丁"]


def test_an_approval_while_a_text_is_being_indexed_is_not_lost(edition, monkeypatch):
    forget_everything()
    rows, waiting = indexing._Gatherer.rows, ["恆"]

    def interrupted(self, numbers):
        found = list(rows(self, numbers))
        if waiting:
            correct(edition, "常", waiting.pop())
        return found

    monkeypatch.setattr(indexing._Gatherer, "rows", interrupted)
    index_editions([edition])

    assert (matches("非恆", edition.work), matches("非常", edition.work)) == (["非恆"], [])


def test_a_rare_phrase_reads_only_the_row_that_has_it(db, write):
    edition, _ = load_edition(
        write("W.txt", "一" * CHUNK_SIZE * 5 + "二" * 999 + "𪚥可" + "二" * 999)
    )
    assert sieved("𪚥可") == 1
    assert matches("𪚥可", edition.work) == ["𪚥可"]


def test_on_sqlite_a_wildcard_rules_out_rows_that_only_have_its_neighbours(edition):
    assert (sieved("非?𪚥"), sieved("𪚥?非")) == (1, int(connection.vendor == "postgresql"))
