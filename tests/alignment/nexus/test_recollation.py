from tests.support.recollation import recollate


def test_collating_the_rebuilt_witnesses_finds_the_recorded_entries(shared, db, tmp_path):
    score = recollate(shared / "corpora/cbeta/p5/T01n0001.xml", tmp_path)

    print(f"\n{score}", *score.missed, sep="\n")
    assert score.found > 2500
    assert score.share >= 0.98
