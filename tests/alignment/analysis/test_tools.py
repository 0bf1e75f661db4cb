"""The tools' figures, each held against a plain computation on the real Lunyu."""

import math
import re
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alignment.analysis.tools import counting, patterns, vectors
from alignment.analysis.tools.corpus import Change, Corpus, Origin, assembled
from alignment.analysis.tools.rendering import parts_of_paste
from alignment.analysis.tools.reusing import reuse
from alignment.analysis.tools.transforming import LONGEST_PIECE, transformed
from editions.text.layers.problems import Invalid
from tests.support.parallels import AGES, RULE

HAN = "[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"


def quiet(*_):
    pass


def corpus_of(*texts, **options):
    return assembled(
        ((Origin(f"{n}"), parts_of_paste(e, "")) for n, e in enumerate(texts)), **options
    )


@pytest.fixture(scope="module")
def chapters(shared):
    """Cut from the source files by this test alone."""
    with tempfile.TemporaryDirectory() as folder:
        bundle = shared / "corpora" / "kanripo" / "KR1h0004.bundle"
        subprocess.run(["git", "clone", "-q", "-b", "master", bundle, folder], check=True)
        files = [each.read_text() for each in sorted(Path(folder).glob("KR1h0004_0*.txt"))]
    return [re.sub(f"(?m)^#.*|<.*?>|(?!{HAN})[^，。？！；：]", "", each) for each in files]


@pytest.fixture(scope="module")
def lunyu(chapters):
    return corpus_of("".join(f"# {n}\n{text}\n" for n, text in enumerate(chapters)))


def grams(text, n):
    return Counter(re.findall(f"(?=({HAN}{{{n}}}))", text))


def listed(corpus, n=1, chapter=None):
    found = counting.frequencies(corpus, quiet, n=n, chapter=chapter)
    labels = (corpus.terms.label(corpus.terms.ids[at : at + n].tolist()) for at in found["firsts"])
    return list(zip(labels, found["counts"].tolist(), strict=True))


@pytest.mark.parametrize("n", [1, 2, 3, 6])
def test_frequencies(lunyu, chapters, n):
    each = [grams(text, n) for text in chapters]
    expected = sum(each, Counter()).most_common()

    assert len(chapters) == 20
    assert listed(lunyu, n) == expected
    assert listed(lunyu, n, 19) == each[19].most_common()
    spread = counting.frequencies(lunyu, quiet, n=n, chapter=None)["chapters"]
    assert spread.tolist() == [sum(gram in own for own in each) for gram, _ in expected]


@pytest.mark.parametrize(("n", "tfidf"), [(1, False), (1, True), (2, True)])
def test_cosines(lunyu, chapters, n, tfidf):
    counts = [grams(text, n) for text in chapters]
    having = Counter(gram for each in counts for gram in each)
    weighed = [
        {g: c * (math.log(21 / having[g]) if tfidf else 1) for g, c in each.items()}
        for each in counts
    ]

    def dot(a, b):
        return sum(value * b.get(gram, 0) for gram, value in a.items())

    expected = [[dot(a, b) / math.sqrt(dot(a, a) * dot(b, b)) for b in weighed] for a in weighed]

    found = vectors.similarity(lunyu, quiet, n=n, tfidf=tfidf)["cosines"]

    np.testing.assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("standardise", [False, True])
def test_principal_components(lunyu, chapters, standardise):
    counts = [grams(text, 1) for text in chapters]
    commonest = [gram for gram, _ in sum(counts, Counter()).most_common(50)]
    table = np.array([[100 * each[gram] / each.total() for gram in commonest] for each in counts])
    # By the eigenvectors of the covariances, where the product takes singular values.
    values, axes = np.linalg.eigh((np.corrcoef if standardise else np.cov)(table.T))
    values, axes = values[::-1], axes[:, ::-1][:, :5]
    axes *= np.sign([max(axis, key=abs) for axis in axes.T])
    table = (table - table.mean(0)) / (table.std(0) if standardise else 1)

    found = vectors.components(lunyu, quiet, n=1, terms=50, standardise=standardise)

    np.testing.assert_allclose(found["loadings"], axes.T, atol=1e-8)
    np.testing.assert_allclose(found["scores"], table @ axes, atol=1e-8)
    np.testing.assert_allclose(found["shares"], values[:5] / values.sum())


def test_collocations(lunyu, chapters):
    near, everywhere = Counter(), Counter()
    for text in chapters:
        chars = "".join(re.findall(HAN, text))
        starts = [len(re.findall(HAN, text[: m.start()])) for m in re.finditer("君子", text)]
        window = {n for at in starts for n in range(max(at - 2, 0), min(at + 7, len(chars)))}
        near.update(chars[n] for n in window - {at + n for at in starts for n in (0, 1)})
        everywhere.update(chars)

    def entropy(*counts):
        return sum(each * math.log(each / sum(counts)) for each in counts if each)

    def likelihood(char):
        a, b, c = near[char], everywhere[char] - near[char], near.total() - near[char]
        d = everywhere.total() - a - b - c
        return 2 * (entropy(a, b, c, d) - entropy(a + b, c + d) - entropy(a + c, b + d))

    found = counting.collocates(lunyu, lunyu.terms.find("君子"), 2, 5)

    labels = [lunyu.terms.labels[each] for each in found.ids]
    assert len(labels) > 50
    assert "小" in labels[:10]
    assert found.near.tolist() == [near[each] for each in labels]
    np.testing.assert_allclose(found.likelihood, list(map(likelihood, labels)), atol=1e-7)


def test_matches_by_chapter(lunyu, chapters):
    spans = patterns.matches(lunyu, quiet, pattern=r"不\w而\w")["spans"]

    assert lunyu.tally(spans[:, 0]).tolist() == [len(re.findall(r"不\w而\w", e)) for e in chapters]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("爲政為政", {}, [("政", 2), ("爲", 1), ("為", 1)]),
        ("爲為為", {"fold": True}, [("為", 3)]),
        ("𠀀&KR0001;𠀀葛\U000e0100□", {}, [("𠀀", 2), ("&KR0001;", 1), ("葛\U000e0100", 1)]),
        ("君子 不 器，君子", {"segmented": True}, [("君子", 2), ("不", 1), ("器", 1)]),
        ("Λόγος λο\u0301γος λ[όγ]ος λογος", {}, [("λόγος", 3), ("λογος", 1)]),
        ("λόγος λόγος λογος", {"fold": True}, [("λόγος", 3)]),
    ],
)
def test_what_counts_as_one_term(text, options, expected):
    assert listed(corpus_of(text, **options)) == expected


def test_reuse_within_a_text_is_found_only_when_asked_for():
    corpus = corpus_of(f"# 甲\n{AGES}\n# 乙\n{RULE}\n# 丙\n{AGES}", RULE)

    def found(within):
        passages = reuse(corpus, quiet, within=within)["passages"]
        return [(*corpus.chapters_at(e[[0, 2]]), corpus.text[e[0] : e[1]]) for e in passages]

    assert found(False) == [(1, 3, RULE[:-1])]
    assert found(True) == [(0, 2, AGES[:-1]), (1, 3, RULE[:-1])]


def test_a_replacement_keeps_chapters_and_the_places_of_what_stays():
    corpus = corpus_of("# 甲\n子曰學而\n# 乙\n子曰為政")

    changed = patterns.replaced(corpus, quiet, pattern="(子)曰", replacement=r"孔\1云：")

    assert changed.chapter_texts() == ["孔子云：學而", "孔子云：為政"]
    assert changed.places[changed.text.index("為")] == corpus.places[corpus.text.index("為")]
    assert Corpus.unpacked(changed.packed()).chapter_texts() == changed.chapter_texts()


@given(
    st.lists(st.text("子曰𠀀", min_size=1, max_size=6), min_size=1, max_size=3),
    st.sampled_from(["子+", "", "^", "$", ".*", "曰?"]),
    st.text("云𠀁", max_size=2),
)
def test_changes_give_what_a_plain_substitution_gives(texts, pattern, new):
    corpus = corpus_of(*texts)
    changes = [
        Change(chapter.start + match.start(), chapter.start + match.end(), new)
        for chapter, text in zip(corpus.chapters, texts, strict=True)
        for match in re.finditer(pattern, text)
    ]

    assert corpus.changed(changes).chapter_texts() == [re.sub(pattern, new, e) for e in texts]


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        (r"(.+)+(.+)+\1\2\d", "stopped after 1 second"),
        ("(子", r"missing \)"),
        ("(((子{999}){999}){999}){999}", "too much memory|stopped after"),
        (".", "more than 100 times"),
    ],
)
def test_a_runaway_or_faulty_expression_is_stopped_with_its_cause(monkeypatch, pattern, cause):
    monkeypatch.setattr(patterns, "SECONDS", 1 if "stopped" in cause else 60)
    monkeypatch.setattr(patterns, "MOST_MATCHES", 100)

    with pytest.raises(Invalid, match=cause):
        patterns.matches(corpus_of(AGES * 50), quiet, pattern=pattern)


def test_a_long_chapter_goes_to_a_service_in_pieces_and_comes_back_in_its_places():
    corpus, sent = corpus_of(RULE * 1000), []

    def segmenter(text):
        sent.append(text)
        return " ".join(re.findall("道之|齊之|.", text))

    changed = transformed(corpus, quiet, segmenter, segments=True)

    assert len(sent) > 1 and max(map(len, sent)) <= LONGEST_PIECE
    assert dict(listed(changed))["道之"] == 2000
    assert changed.places[changed.text.rindex("格")] == corpus.text.rindex("格")


@pytest.mark.parametrize(
    ("texts", "cause"), [([RULE, AGES], "needs 3 or more"), ([RULE] * 3, "do not differ")]
)
def test_components_say_why_there_are_none(texts, cause):
    with pytest.raises(Invalid, match=cause):
        vectors.components(corpus_of(*texts), quiet, n=1, terms=10, standardise=True)
