import pytest
from django.core.exceptions import PermissionDenied

from alignment.nexus.repairs import decide, drafts_in
from benchmarks.repairs import score
from editions.layers.models import Proposal
from editions.text.layers.problems import Invalid
from tests.support.layers import person, stack, text
from tests.support.length import long
from tests.support.library import edition, load_and_align

TRUE = "天下皆知美之為美，斯惡已；皆知善之為善，斯不善已。"
TRUE += "故有無相生，難易相成，長短相較，高下相傾，音聲相和，前後相隨。"


@pytest.fixture
def ours(db, write):
    """It misreads 難, drops 聲 and adds 杳; 形 and the particle are variants, and 爲 is a form."""
    read = TRUE.replace("難", "雞").replace("聲", "").replace("高下", "高杳下").replace("為", "爲")
    read = read.replace("相較", "相形").replace("惡已", "惡已矣")
    texts = {"ours": read, "a": TRUE, "b": TRUE, "c": TRUE.replace("相較", "相形")}
    return edition(
        load_and_align(*(write(f"{k}.txt", v) for k, v in texts.items()), work_id="W"), "ours"
    )


def drafts(own):
    return {each.token: each for each in drafts_in(stack(own), own.text.span)}


@pytest.mark.parametrize("key", ["KR5c0057_tls", *long("KX5c0045_HFL", "KX5c0073_HFL")])
def test_with_a_twentieth_corrupted_nearly_all_is_repaired_and_little_is_wrong(laozi, key):
    found = score(edition(laozi, key))
    assert found.exact >= 0.9 * found.corrupted and found.right >= 0.95 * found.drafts


def test_only_what_stands_alone_is_drafted_and_nothing_is_applied(ours):
    before = text(ours)
    found = {token: (each.reading, each.inserts) for token, each in drafts(ours).items()}
    assert found == {"雞": ("難", False), "杳": ("", False), "音": ("聲", True)}
    assert text(ours) == before and not Proposal.objects.filter(layer__edition=ours).exists()


def test_editions_that_disagree_among_themselves_draft_nothing(db, write):
    files = [
        write(f"{n}.txt", TRUE.replace("難", char)) for n, char in zip("abc", "雞難艱", strict=True)
    ]
    assert drafts(edition(load_and_align(*files, work_id="W"), "a")) == {}


def test_an_editor_applies_some_and_upholds_a_true_variant_for_good(ours):
    ids = {token: each.id for token, each in drafts(ours).items()}

    decide(stack(ours), [ids["雞"], ids["音"]], [ids["杳"]], user=person("professor", ours.work))

    assert "難易相成，長短相形，高杳下相傾，音聲相和" in text(ours) and drafts(ours) == {}


def test_anyone_else_only_proposes_and_a_draft_cannot_be_made_up(ours):
    draft, student = drafts(ours)["雞"], person("student")
    assert isinstance(decide(stack(ours), [draft.id], [], user=student), Proposal)
    assert "雞" in text(ours)
    with pytest.raises(PermissionDenied):
        decide(stack(ours), [], [draft.id], user=student)
    with pytest.raises(Invalid, match="draft no longer"):
        decide(stack(ours), ["0=地"], [], user=person("professor", ours.work))


def test_a_true_variant_stays_upheld_in_a_changed_source(ours, write):
    decide(stack(ours), [], [drafts(ours)["雞"].id], user=person("professor", ours.work))

    changed = write("ours.txt", "老子曰：" + text(ours))
    again = edition(load_and_align(changed, work_id="W"), "ours")

    assert again.text.version == 2 and drafts(again).keys() >= {"杳", "音"}
    assert "雞" not in drafts(again)
