from tests.support.recollation import recollate


def test_collating_the_rebuilt_witnesses_finds_the_recorded_entries(shared, db, tmp_path):
    """In about the first four juan. benchmarks/collating.py does all twenty-two."""
    score = recollate(shared / "corpora/cbeta/p5/T01n0001.xml", tmp_path, 30_000)

    print(f"\n{score}", *score.missed, sep="\n")
    assert score.found > 400
    assert score.share >= 0.98
