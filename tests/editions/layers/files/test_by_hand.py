"""Files in the paper's own spelling."""

import pytest

from editions.formats.problems import SourceError
from editions.layers.entries import state_of
from tests.support.layer_files import export, holdings, load_files, rows
from tests.support.layers import text

BASE = """<TEI><text xml:lang="la"><body><p><pb n="27:r"/><cb n="a"/><lb n="1"/>omen
<cb n="b"/><lb n="1"/>est</p></body></text></TEI>"""
LINE = """archimedes/P2/#xpointer(//pb[n='27:r']/following::cb[n='a']/
 following::lb[n='1']/following::text()[1]/point()[%d])"""
LOST = f'<app xml:id="b1" from="{LINE % 0}" to="{LINE % 0}"><rdg>aut</rdg></app>'
EXTRA = f"""<note xml:id="b1" targetEnd="{LINE % 1}"
target="%s#xpointer(//[xml:id='b1']//text()/point()[2])">superfluous</note>"""


def layer(*annotations):
    return f"""<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>
<title>Readings</title><author>Gyula</author></titleStmt></fileDesc></teiHeader>
<text><body><p>{"".join(annotations)}</p></body></text></TEI>"""


@pytest.fixture
def archimedes(db, write):
    return load_files(write("archimedes.xml", BASE))[0].editions.get()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_mark_overlaps_a_restoration(archimedes, write, encoding):
    extra = (EXTRA % "").replace('xml:id="b1"', 'xml:id="b2"')
    path = write("a001.xml", layer(LOST, extra).encode(encoding))

    load_files(path)
    counts = rows()
    load_files(path)

    loaded = archimedes.layers.get(name="a001")
    _, mark = state_of(loaded, loaded.text).standing.values()
    assert text(archimedes, loaded).startswith("automen")
    assert (mark.quote, mark.author, rows()) == ("to", "Gyula", counts)


def test_the_overlap_can_come_from_another_file_with_the_same_ids(archimedes, write, tmp_path):
    doubts = write("a002.xml", layer(EXTRA % "annotations/mgy/a001"))
    work, _ = load_files(doubts, write("a001.xml", layer(LOST)))

    loaded = archimedes.layers.get(name="a002")
    assert text(archimedes, loaded).startswith("automen")
    assert loaded.entries.get().operation.quote == "to"
    assert holdings(load_files(export(work, tmp_path / "out"), work_id="C")[0]) == holdings(work)


def test_a_file_that_was_changed_has_diverged(archimedes, write):
    load_files(write("a001.xml", layer(LOST)))

    with pytest.raises(SourceError, match="diverged"):
        load_files(write("a001.xml", layer(LOST.replace("aut", "n"))))


def test_a_line_must_be_told_from_its_namesakes(archimedes, write):
    vague = LOST.replace("/following::cb[n='a']", "")

    with pytest.raises(SourceError, match="more than one line 1 in page 27:r"):
        load_files(write("a001.xml", layer(vague)))
