"""Inferred commentary, catchwords and carried divisions."""

import random
import re
import shutil

import pytest

from alignment.nexus.inference import lay_over
from alignment.nexus.models import InferredRoles
from editions.library.lookup import chapters_of, contents_of, resolve_citation
from editions.text.citation import number_in_title
from tests.support.library import edition, load_and_align, whole
from tests.support.pages import page, texts
from tests.support.texts import listed, manifest

pytestmark = pytest.mark.django_db
SILK = [
    38,
    39,
    41,
    40,
    *range(42, 67),
    80,
    81,
    *range(67, 80),
    *range(1, 22),
    24,
    22,
    23,
    *range(25, 38),
]


def inferred(work, key):
    text = whole(work, key)
    lay_over([(edition(work, key).text_id, text)])
    return text.roles


@pytest.mark.parametrize("key", ["CH8x3004_chant", "CH8x3007_chant"])
def test_the_order_of_mawangdui_is_found(laozi, key):
    chapters = chapters_of(edition(laozi, key).text)

    assert [number_in_title(chapter.label) for chapter in chapters] == SILK


@pytest.mark.parametrize("cited", ["41", "chapter 41", "第41章"])
def test_chapter_41_opens_in_any_edition(laozi, cited):
    for each in laozi.editions.with_text().exclude(key__in=["CH8x3005_chant", "CH8x3006_chant"]):
        tp = resolve_citation(each.text, cited)

        assert re.match(
            ".{0,8}(上士聞道|.*(highest|scholar))", whole(laozi, each.key).chars[tp:][:70]
        ), each


def test_chapters_begin_at_their_own_titles_and_end_inside_their_scrolls(shared):
    work = load_and_align(shared / "corpora/kanripo/KR5h0001.bundle")

    def places(key, kind):
        marks = edition(work, f"KR5h0001_{key}").text.landmarks.filter(kind=kind)
        return sorted(marks.values_list("start", "end", "label"))

    assert len(places("master", "contents")) > 10
    assert places("HFL", "carried") == places("master", "contents")


def test_commentary_is_inferred_beside_notes_that_are_marked(client, shared):
    bundles = (shared / f"corpora/kanripo/KR1h000{n}.bundle" for n in (4, 7))
    load_and_align(*bundles, work_id="Lunyu")

    document = page(client, "/read/Lunyu/KR1h0004_tls/?with=KR1h0007_WYG&phrase=12")

    assert any("男子之通" in note for note in texts(document, "tr[aria-current] .inferred"))
    assert "doubtful" not in document.cssselect("#pane")[0].text_content()


def test_a_gloss_whose_catchword_is_missing_goes_to_no_other_line(client, sample, write):
    text = whole(sample, "heshang")
    lines = [span for span, _ in text.phrases() if text.role(span.start) == "p"][::3]
    glosses = [f"{text.chars[span.end - 2 : span.end]}(音某)¶" for span in lines]
    glosses.insert(5, "麒麟(仁獸也)¶")

    load_and_align(write("a.txt", text.text()), write("b.txt", "\n".join(glosses)), work_id="W")

    found = client.get("/api/v1/works/W/editions/a/nexus/?count=2000").json()["nexus"]
    assert {ref["text"] for nexus in found for ref in nexus["locations"] if ref["n"]} == {"音某"}


def test_unrelated_works_get_no_chapters(laozi):
    assert not edition(laozi, "CH8x3005_chant").text.landmarks.filter(kind="carried")


def test_carried_chapters_are_the_contents_and_sections_of_an_edition_without_any(client, sample):
    titles = [each.label for each in contents_of(edition(sample, "mawangdui").text)]

    assert titles[:3] == ["同異第四十一", "去用第四十", "道化第四十二"]
    cells = texts(page(client, "/read/Daodejing/mawangdui/?go=chapter+40"), ".sheet tbody td")
    assert (cells[0], cells[-1]) == ("反也者，道之動也。", "有□於无。")


def test_a_translation_gets_the_chapters_of_its_anchor(client, sample):
    divisions = client.get("/api/v1/works/Daodejing/divisions/").json()["results"]

    (ref,) = [ref for ref in divisions[7]["refs"] if ref["edition"] == "english"]
    assert whole(sample, "english").chars[ref["tp"] :][: ref["tcount"]].endswith("isbornofnothing")


def test_only_unmarked_commentaries_are_inferred(laozi):
    rows = InferredRoles.objects.filter(text__work=laozi)

    assert set(rows.values_list("text__edition_key", flat=True)) == {
        f"KX5c00{number}_{print_}" for number in (65, 73) for print_ in ("HFL", "ZTDZ")
    }


def test_inferred_commentary_agrees_with_marks_that_were_stripped(laozi, shared, tmp_path):
    stripped = ["KX5c0065_SBCK", "KR5c0073_tls"]
    folder = shutil.copytree(
        shared / "corpora/laozi", tmp_path / "laozi", copy_function=shutil.copyfile
    )
    for path in (path for key in stripped for path in folder.glob(f"*/{key}/*.xml")):
        source = path.read_text("utf-8")
        source = re.sub(
            "(?s)<note[^>]*>(.*?)</note>", lambda m: re.sub("/(?![^<]*>)", "", m[1]), source
        )
        path.write_text(source, "utf-8")

    work = load_and_align(folder, work_id="stripped")

    for key in stripped:
        assert "n" not in whole(work, key).roles
        roles = zip(inferred(work, key), whole(laozi, key).roles, strict=True)
        agree = [(ours == "c") == (marked == "n") for ours, marked in roles]
        print(f"{key}: {sum(agree) / len(agree):.1%}")
        assert sum(agree) >= 0.98 * len(agree)


def test_inferred_commentary_is_shown_as_such_and_can_be_hidden(client, laozi):
    url = "/read/KR5c0057/KX5c0073_HFL/?with=KR5c0057_tls&go=41"

    shown, hidden = page(client, url), page(client, url + "&hide=commentary")

    assert texts(shown, ".note.inferred")[0] == "有志也"
    assert texts(shown, ".remark") == ["commentary inferred"]
    assert "有志也" not in "".join(texts(hidden, ".sheet td"))
    assert not shown.cssselect(".sheet .omitted")


def test_every_commentary_on_a_phrase_is_in_its_pane(client, laozi):
    document = page(client, "/read/KR5c0057/KR5c0057_tls/?phrase=3")

    comments = texts(document, "#pane .commentaries > .reading")

    assert "謂經術政教之道也" in comments[0]
    assert "可道之道" in comments[1]
    assert "stands 3 phrases later" in comments[1]


@pytest.mark.parametrize("gloss", ["{}(音某反)¶", "{}：音某反，見上注。"])
def test_catchwords_link_to_the_lines_that_they_come_from(client, sample, write, gloss):
    text, chance = whole(sample, "heshang"), random.Random(1)
    lines = [
        span for span, _ in text.phrases() if text.role(span.start) == "p" and chance.random() < 0.4
    ]
    write("text.txt", "".join(text.text(span) + "¶\n" for span, _ in text.phrases()))
    write(
        "glosses.txt",
        "\n".join(gloss.format(text.chars[span.end - 2 : span.end]) for span in lines),
    )

    load_and_align(write("Manifest.xml", manifest(listed("text") + listed("glosses"))))

    found = client.get("/api/v1/works/W/editions/text/nexus/?count=2000").json()["nexus"]
    glossed = {nexus["tp"] for nexus in found if any(ref["n"] for ref in nexus["locations"])}
    assert len(glossed & {span.start for span in lines}) >= 0.9 * len(lines)
    assert {c["standing"] for nexus in found for c in nexus["comparisons"]} == {
        "present",
        "not-covered",
    }
    pane = page(client, f"/read/W/text/?phrase={lines[3].start}")
    assert texts(pane, "#pane .commentaries b") == [text.chars[lines[3].end - 2 : lines[3].end]]
