import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied

from editions.facsimiles.census import count_glyphs
from editions.facsimiles.models import Census, Glyph, Occurrence
from editions.facsimiles.register import describe, glyphs_with, matches, write_glyph
from editions.layers.reviewing import approve
from editions.library.loading import load
from editions.library.removal import remove_work
from editions.text.glyphs import Likeness
from editions.text.layers.problems import Invalid
from tests.support.facsimiles import scanned
from tests.support.layers import person, select, text

pytestmark = pytest.mark.django_db
VISITOR, BOX = AnonymousUser(), [20, 20, 50, 50]


def written(facsimile, words, likeness=Likeness(), **more):  # noqa: B008
    user = person("student")
    facsimile.work.readers.add(user)
    selection = select(facsimile.edition, words, user)
    return write_glyph(facsimile.pages.first(), BOX, selection, likeness, user=user, **more)


def test_kanripo_s_and_cbeta_s_characters_are_in_one_register(shared, write):
    load([str(write("a.txt", "<pb:a_b_1>\n重&KR0058;[車*犬]重&KR0058;¶\n"))])
    load([str(shared / "corpora/cbeta/p5/T01n0001.xml")])

    assert Glyph.objects.get(name="KR0058").occurrences.get(text__work__key="a").count == 2
    assert Glyph.objects.filter(token="[車*犬]", composition="[車*犬]").exists()
    cbetas = Glyph.objects.filter(name__startswith="CB").exclude(standard="")
    assert cbetas and all(each.composition for each in cbetas)
    assert cbetas[0] in glyphs_with(cbetas[0].standard, VISITOR)


def test_texts_of_an_earlier_release_are_gone_through_once(write):
    load([str(write("a.txt", "<pb:a_b_1>\n重&KR9998;¶\n"))])
    Census.objects.filter(text__work__key="a").delete()
    Glyph.objects.filter(name="KR9998").delete()

    count_glyphs()
    count_glyphs()

    assert Occurrence.objects.filter(glyph__name="KR9998").count() == 1


def test_a_new_one_gets_an_id_and_an_image_and_enters_the_text_by_review():
    facsimile = scanned()

    glyph, proposal = written(facsimile, "母", Likeness("⿰女母", "姆", "mǔ"))

    assert glyph.image and glyph.token not in text(facsimile.edition)
    approve(proposal, user=person("professor", facsimile.work))
    assert f"萬物之{glyph.token}" in text(facsimile.edition)
    with pytest.raises(Invalid, match="Describe it"):
        written(facsimile, "道")


def test_known_ones_are_offered_by_parts_in_any_notation_by_form_and_by_reading():
    near, _ = written(scanned(), "母", Likeness("⿰車犬", "軑", "dài"))
    Glyph.objects.create(name="far", token="&far;", composition="[水/火/木]", described=True)

    for wanted in [("[車*犬]", "", ""), ("⿱犬车", "", ""), ("", "軑", ""), ("", "", "dai4")]:
        assert matches(Likeness(*wanted), VISITOR)[:1] == [near], wanted
    assert matches(Likeness("⿰龜龜", "", "gui"), VISITOR) == []


def test_a_known_one_is_used_again_and_gains_only_what_it_lacked():
    known = Glyph.objects.create(name="KR9", token="&KR9;", reading="li", described=True)

    glyph, proposal = written(
        scanned(), "母", Likeness("⿱禾水", "", "other"), known=known, after=True
    )

    assert (glyph, glyph.composition, glyph.reading) == (known, "⿱禾水", "li") and glyph.image
    assert proposal.summary == "Insert “&KR9;”"
    with pytest.raises(PermissionDenied):
        describe(glyph, Likeness("x"), user=person("other"))


def test_nothing_of_a_private_work_shows_in_the_register():
    facsimile = scanned(private=True)
    known = Glyph.objects.create(name="KR9", token="&KR9;", described=True)

    secret, _ = written(facsimile, "母", Likeness("⿰示必"))
    written(facsimile, "道", Likeness("⿰示必"), known=known)

    assert not glyphs_with("示必", VISITOR) and list(glyphs_with("示必", person("student"))) == [
        secret
    ]
    remove_work(facsimile.work)
    assert not glyphs_with("示必", VISITOR) and not Glyph.objects.get(name="KR9").image
