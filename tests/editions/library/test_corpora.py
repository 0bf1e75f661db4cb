"""The real corpora give the figures that were counted from their files."""

import re
import subprocess
from collections import Counter

import pytest

from editions.library.loading import load
from editions.library.lookup import NotFound, resolve_citation
from editions.library.passages import read_whole
from editions.text.characters import LOST
from editions.text.citation import citation
from editions.text.span import Span
from editions.text.tokens import Kind
from tests.support.length import long
from tests.support.library import edition, whole

HAN = re.compile("[\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
NOT_TEXT = re.compile(r"^#.*|^\s*:PROPERTIES:(?s:.*?):END:|<[^<>\n]*>|@fw[^¶<\n]*", re.M)
BUNDLES = ["KR1h0004", "KR1h0007", "KR5c0045", "KR5c0065", "KR5h0001", "KR6c0128"]


def test_token_counts_of_the_laozi(laozi, shared):
    lines = (shared / "expected/laozi-tokens.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]

    def count(key):
        roles = [token.role for token in whole(laozi, key).tokens() if token.text not in LOST]
        return [key, str(len(roles)), str(roles.count("n"))]

    assert len(rows) == 18
    assert [count(key) for key, _, _ in rows] == rows


def test_the_examples_of_the_paper(laozi):
    text = whole(laozi, "KR5c0057_tls")

    assert text.token_text(3) == "道"
    assert (Span(15, 21), "KR5c0057_tls_001-1a.7") in text.phrases()


@pytest.mark.parametrize(
    ("key", "cited", "begins"),
    [
        ("KR5c0057_tls", "001-1a.7", "無名天地"),
        ("KR5c0057_tls", "KR5c0057_tls_001-1a.7", "無名天地"),
        ("KR5c0057_tls", "第四十一章", "第四十一章上士"),
        ("KX5c0065_SBCK", "001-1b", "同出而異名"),
    ],
)
def test_a_citation_leads_to_its_place(laozi, key, cited, begins):
    tp = resolve_citation(edition(laozi, key).text, cited)

    assert whole(laozi, key).chars[tp:].startswith(begins)


@pytest.mark.parametrize("key", ["KR5c0073_tls", "tls-en", "KX5c0065_HFL", "CH8x3004_chant"])
def test_the_citation_of_a_phrase_leads_back_to_it(laozi, key):
    text = whole(laozi, key)
    tp = text.phrases()[40].span.start

    assert resolve_citation(edition(laozi, key).text, citation(text, tp)) == tp


def test_a_line_of_the_taisho_can_be_cited_in_any_usual_way(db, shared):
    (loaded,) = load([str(shared / "corpora/cbeta/p5/T08n0235.xml")])
    text = edition(loaded.work, "T08n0235").text

    forms = ["0749a08", "0749a.8", "0749a.08", "T08.0235.0749a.0749a08"]

    (tp,) = {resolve_citation(text, form) for form in forms}
    assert citation(whole(loaded.work, "T08n0235"), tp) == "T08n0235_p0749a08"
    assert loaded.work.title == "金剛般若波羅蜜經"


def test_an_unknown_citation_is_named(laozi):
    with pytest.raises(NotFound, match=r"001-1a\.999"):
        resolve_citation(edition(laozi, "KR5c0057_tls").text, "001-1a.999")


def test_footnotes_of_the_laozi_are_not_text(laozi):
    text = whole(laozi, "CH1a0918a_other")

    assert "編者按" not in text.chars
    assert any("編者按" in mark.value for mark in text.marks if mark.kind == Kind.FOOTNOTE)


@pytest.mark.parametrize("name", BUNDLES + long("KR2b0007"))
def test_a_bundle_loads_with_every_han_character_of_every_branch(db, shared, tmp_path, name):
    bundle = shared / "corpora/kanripo" / f"{name}.bundle"
    subprocess.run(["git", "clone", "-q", "--mirror", bundle, tmp_path], check=True)

    def git(*arguments):
        return subprocess.check_output(["git", "-C", tmp_path, *arguments], encoding="utf-8")

    (loaded,) = load([str(bundle)])

    editions = {each.sigle: each for each in loaded.work.editions.with_text()}
    assert set(editions) == set(git("branch", "--format=%(refname:short)").split()) - {"_data"}
    for branch, each in editions.items():
        files = [f for f in git("ls-tree", "--name-only", branch).split() if f.endswith(".txt")]
        source = git("show", *(f"{branch}:{file}" for file in files))
        expected = "".join(HAN.findall(NOT_TEXT.sub("", source)))
        found = "".join("".join(HAN.findall(part.text())) for part in read_whole(each.text))
        assert Counter(expected) == Counter(found), branch
        assert expected == found, branch
