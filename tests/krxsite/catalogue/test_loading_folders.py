import os
import re
import signal

import pytest

from editions.formats.problems import Warnings
from editions.formats.splitting import Lot
from editions.library import batches
from editions.library.batches import Result, load_lot, lots_in
from editions.library.models import Work
from krxsite.load_report import tally, tally_line
from krxsite.management import parallel
from tests.support.catalogue import WISDOM, load_files
from tests.support.leiden import epidoc
from tests.support.texts import git, listed, manifest, repository

TEXT = "觀自在菩薩，行深般若波羅蜜多時。¶\n"
committed = []


def note_commit(work):
    if not committed:
        committed.append("disk full")
        raise OSError("No space left on device")
    committed.append(work.key)


def test_a_folder_loads_past_its_failures_and_is_resumed(site, write, tmp_path):
    folder = tmp_path / "library"
    branches = {"master": {"KR6c0128_001.txt": TEXT}, "T": {"KR6c0128_001.txt": TEXT}}
    repository(folder / "KR6c0128", branches)
    other = repository(tmp_path / "other", {"master": {"KR6c0001_001.txt": TEXT}})
    git(other, "bundle", "create", folder / "KR6c0001.bundle", "--all")
    write("library/KR6c.txt", WISDOM)
    write("library/cut.bundle", (folder / "KR6c0001.bundle").read_bytes()[:200])
    write("library/texts/big5.txt", "道可道".encode("big5"))

    first = site.run("load", folder, "--jobs", 2)
    (folder / "cut.bundle").unlink()
    write("library/texts/big5.txt", "道可道")
    second = site.run("load", folder, "--no-align")

    assert first.returncode == 1
    assert f"Failed: {folder}/cut.bundle: git cannot read this" in first.stderr
    assert f"Failed: {folder}/texts/big5.txt, line 1: this is not UTF-8" in first.stderr
    assert "2 of 5 sources failed, and the rest is loaded" in first.stderr
    assert first.stdout.startswith("Catalogue of KR6c 般若部類: 5 entries\n")
    assert "KR6c0128: aligned 1 pair" in first.stdout
    assert second.returncode == 0
    assert "In all: 1 new work, 2 unchanged works, 1 catalogue file." in second.stderr


def test_resuming_does_what_was_left_undone_after_the_commit(db, settings, write):
    settings.KRX_FOLLOW_UPS = settings.KRX_FOLLOW_UPS | {
        "load_committed": [f"{__name__}.note_commit"]
    }
    committed.clear()
    (lot,) = lots_in([str(write("heart.txt", TEXT))], Warnings(), each=True)

    faults = [load_lot(lot).fault for _ in range(2)]

    assert faults == [f"{lot.name}: No space left on device", ""]
    assert committed == ["disk full", "heart"]


@pytest.mark.parametrize("source", ["repos", "repos/KR9z0001.bundle", "Manifest.xml"])
def test_a_file_that_is_a_bundle_only_in_name_fails(db, write, tmp_path, source):
    write("repos/KR9z0001.bundle", "junk\n")
    write("Manifest.xml", manifest(listed("a", "repos/KR9z0001.bundle#master")))

    (lot,) = lots_in([str(tmp_path / source)], Warnings(), each=True)

    assert re.search("KR9z0001.bundle.*: this is not a git bundle", load_lot(lot).fault)


def test_a_work_counts_once_and_is_not_new_for_a_new_edition(db, write):
    load_files(write("a.txt", TEXT), work_id="Old")
    editions = [("Old", "b"), ("New", "a"), ("New", "b"), ("Old", "b")]
    sources = [
        str(write(f"{number}.xml", manifest(listed(key, "a.txt"), work)))
        for number, (work, key) in enumerate(editions)
    ]

    results = map(load_lot, lots_in(sources, Warnings(), each=True))

    assert tally_line(tally(*results)) == "In all: 1 new work, 1 changed work."


def test_an_inscription_without_a_text_is_no_failure(db, write, tmp_path):
    write("stones/lost.xml", epidoc(""))
    write("stones/found.xml", epidoc("Dis Manibus"))

    found, lost = map(load_lot, lots_in([str(tmp_path / "stones")], Warnings()))

    assert [each.work for each in found.loaded] == [Work.objects.get(key="found")]
    assert (lost.fault, lost.loaded) == ("", [])
    assert "has no text" in lost.warnings.messages()[0]


@pytest.fixture
def forking(monkeypatch):
    """The loaders then have the test's stand-in for loading."""
    monkeypatch.setattr(parallel, "multiprocessing", parallel.multiprocessing.get_context("fork"))
    monkeypatch.setattr(parallel.connections, "close_all", lambda: None)
    return parallel.multiprocessing


def test_lots_load_at_once_and_a_killed_process_costs_only_its_own(forking, monkeypatch):
    both = forking.Barrier(2)

    def load_or_die(lot, private):
        if lot.name in ("a", "b"):
            both.wait(30)
        if lot.name == "b":
            os.kill(os.getpid(), signal.SIGKILL)
        return Result(fault=lot.name)

    monkeypatch.setattr(batches, "load_lot", load_or_die)

    results = parallel.load_lots([Lot(name, ()) for name in "abcd"], processes=2, private=False)

    a, b, c, d = sorted(result.fault for result in results)
    assert (a, c, d) == ("a", "c", "d")
    assert b.startswith("b: the process that read this was killed")
