"""How well the drafts repair each Chinese edition of the Laozi, with 5% of it corrupted at random.

The corruptions are drawn from all the characters of the Laozi's editions.
"""

import random
import sys
from typing import NamedTuple

from benchmarks import harness

SHARE = 0.05


class Score(NamedTuple):
    corrupted: int
    drafts: int
    right: int  # with the very character, or a variant form of it
    exact: int


def corrupt(edition, seed: int) -> dict[int, str]:
    """Its stored chunks, in place. Returns the true tokens by position."""
    from editions.library.passages import read_whole
    from editions.text.chunks import pack_text
    from editions.text.passage import Passage
    from editions.text.variants import are_variants

    chance, text = random.Random(seed), edition.text
    whole = Passage.join(list(read_whole(text)))
    texts = edition.work.texts.filter(script="han")
    pool = sorted({c for t in texts for p in read_whole(t) for c in p.chars if "一" <= c <= "鿿"})
    plain = [tp for tp, char in enumerate(whole.chars) if char.isalpha() and tp not in whole.long]
    truth, chars = {}, list(whole.chars)
    for tp in chance.sample(plain, round(SHARE * len(plain))):
        truth[tp] = chars[tp]
        while are_variants(chars[tp], truth[tp]):
            chars[tp] = chance.choice(pool)
    whole.chars = "".join(chars)
    for number, data in enumerate(pack_text(whole)):
        text.chunks.filter(number=number).update(data=data)
    text.digest = f"corrupted {text.pk} {seed}"
    text.save()
    return truth


def score(edition, seed: int = 1) -> Score:
    """It leaves the edition as it was."""
    from django.db import transaction

    from alignment.nexus.planning import edition_pairs, pair_job
    from alignment.nexus.repairs import drafts_in
    from alignment.nexus.tasks import align_pair
    from editions.layers.stacks import current_stack
    from editions.text.variants import are_variants

    with transaction.atomic():
        truth = corrupt(edition, seed)
        for pair in edition_pairs(edition.work):
            if edition.text in pair:
                align_pair(**pair_job(*pair).arguments)
        drafts = list(drafts_in(current_stack(edition), edition.text.span))
        transaction.set_rollback(True)
    tried = [(e.reading, truth[e.spot.tp]) for e in drafts if e.spot.tp in truth and not e.inserts]
    right = sum(bool(ours) and are_variants(ours, true) for ours, true in tried)
    return Score(len(truth), len(drafts), right, sum(ours == true for ours, true in tried))


def main() -> None:
    harness.start()
    harness.krx("load", harness.LAOZI)
    from editions.library.models import Edition

    editions = Edition.objects.filter(text__script="han").with_text().select_related("work")
    for edition in editions.filter(key__in=sys.argv[1:]) if sys.argv[1:] else editions:
        found = score(edition)
        wrong = 1 - found.right / found.drafts if found.drafts else 0
        print(
            f"{edition.key:16} {found.corrupted:5} corrupted  {found.drafts:5} drafts  "
            f"repaired {found.right / found.corrupted:6.1%} "
            f"({found.exact / found.corrupted:6.1%} in the very form)  wrong {wrong:6.1%}",
            flush=True,
        )


if __name__ == "__main__":
    main()
