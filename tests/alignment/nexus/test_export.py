import json
import re
import shutil
import subprocess
import sys
from io import StringIO

import pytest
from django.conf import settings
from django.core.management import call_command
from lxml import etree

from editions.library.loading import load
from tests.support.library import edition, load_and_align, whole
from tests.support.texts import KRX, tei

pytestmark = pytest.mark.django_db
EVERYTHING = f"""<manifest {KRX} xml:id="W">
  <title>老子</title>
  <description>A test.<note>A note &amp; more.</note></description>
  <editions>
    <editionGroup type="root+annotation" sigle="G">
      <title>注</title>
      <creation>
        <date notbefore="-300" notafter="-200" cert="low">戰國</date>
        <resp role="author" key="p1">老聃</resp>
      </creation>
      <edition xml:id="x" id="a" format="txt/mandoku" location="a.txt" type="documentary"
               role="base" base="true" language="lzh" sigle="甲">
        <title>甲本</title>
        <creation><date>漢</date></creation>
        <description>Silk.</description>
        <tokenmap><map src="^　" tok="h"/></tokenmap>
        <divisions edition="a">
          <div label="道經" edition="a" sequence="1" start="0" end="4" divid="d1">
            <label language="en">The Way</label>
            <description>First half.</description>
            <div label="一" start="2" end="4"/>
          </div>
        </divisions>
      </edition>
    </editionGroup>
  </editions>
  <divisions>
    <div label="一">
      <edRef start="0" end="4" key="a" timestamp="2021-02-12T00:00:00" label="甲"/>
    </div>
  </divisions>
</manifest>"""


def export(work, out, *more):
    call_command("export", work.key, "--format=krx", f"--out={out}", *more, stdout=StringIO())
    return out


def assert_valid(out, shared):
    schema = etree.RelaxNG(file=str(shared / "corpora/schemas/KRX.rng"))
    for path in [out / "Manifest.xml", *out.glob("aux/*/*.xml")]:
        assert schema.validate(etree.parse(path)), (path, schema.error_log.last_error)


def assert_same_texts(work, out):
    (loaded,) = load([str(out)], work_id="again")
    for each in work.editions.with_text():
        assert whole(loaded.work, each.key) == whole(work, each.key), each.key


@pytest.fixture(scope="module")
def laozi_export(_laozi, django_db_blocker, tmp_path_factory):
    with django_db_blocker.unblock():
        return export(_laozi, tmp_path_factory.mktemp("export"))


def test_the_laozi_export_is_valid(laozi_export, shared):
    assert len(list(laozi_export.glob("aux/*/*.xml"))) == 2 * 21
    assert_valid(laozi_export, shared)


def test_the_laozi_export_loads_to_the_same_texts(laozi_export, laozi):
    assert_same_texts(laozi, laozi_export)


def test_exported_token_files_load_to_the_same_tokens(laozi_export, laozi):
    (loaded,) = load([str(laozi_export / "aux/tok")], work_id="again")

    for each in laozi.editions.all():
        assert list(whole(loaded.work, each.key).tokens()) == list(whole(laozi, each.key).tokens())


def test_the_links_of_the_laozi_score_well(laozi_export, shared):
    command = [sys.executable, shared / "checks/nexus_score.py", laozi_export, "KR5c0057_tls"]
    command += ["--json", "--hard", shared / "expected/laozi-hard.tsv"]
    tally = json.loads(
        subprocess.check_output([*command, "--unrelated", "CH8x3005_chant", "CH8x3006_chant"])
    )

    share = {kind: 100 * hits / cases for kind, (hits, cases) in tally.items()}

    # docs/alignment.md says why the first and the third are no higher.
    assert round(share["verbatim"], 1) >= 99.7
    assert share["varied"] >= 98.5
    assert share["moved"] >= 95
    assert share["hard"] >= 92
    assert share["unrelated"] <= 0.5
    assert round(share["wild"], 1) <= 0.1


@pytest.mark.long
def test_the_divisions_of_a_manifest_do_not_change_the_links(laozi, laozi_export, shared, tmp_path):
    folder = shutil.copytree(
        shared / "corpora/laozi", tmp_path / "in", copy_function=shutil.copyfile
    )
    source = (folder / "Manifest.xml").read_text("utf-8")
    (folder / "Manifest.xml").write_text(
        re.sub("(?s)<divisions>.*?</divisions>", "", source), "utf-8"
    )

    out = export(load_and_align(folder, work_id="bare"), tmp_path / "out", "--edition=KR5c0057_tls")

    links = "aux/lnk/KR5c0057_tls-nexuslist.xml"
    assert (out / links).read_bytes() == (laozi_export / links).read_bytes()


def test_exported_edrefs_are_those_of_the_alignment(laozi, laozi_export):
    divisions = etree.parse(laozi_export / "Manifest.xml").getroot().findall("{*}divisions/{*}div")

    (ref,) = divisions[39].findall("{*}edRef[@key='CH8x3007_chant']")

    chapter = whole(laozi, "CH8x3007_chant").chars[int(ref.get("start")) : int(ref.get("end")) + 1]
    assert (len(divisions), chapter[:3], chapter[-3:]) == (81, "反也者", "生於无")


def test_every_part_of_a_manifest_survives(db, write, tmp_path):
    write("a.txt", "　一章¶\n道可道¶\n")
    work = load_and_align(write("Manifest.xml", EVERYTHING))

    written = (export(work, tmp_path / "out") / "Manifest.xml").read_text("utf-8")

    def canonical(xml):
        return etree.canonicalize(xml[xml.index("<manifest") :], strip_text=True)

    assert canonical(written) == canonical(EVERYTHING.replace("a.txt", "doc/a/a.txt"))


def test_loose_files_of_every_format_are_valid_and_load_again(db, write, tmp_path, shared):
    write("parts/1.xml", "<p>道可道</p>")
    work = load_and_align(
        write("1 plain.md", "道(可)道 <非> 常*道"),
        write("mandoku.org", "<pb:W_x_1a>¶\n道可道(注/文)¶\n"),
        write("whole.tei", tei('<xi:include href="parts/1.xml"/>')),
        write("tokens.xml", f'<tList {KRX} ed="t"><t n="1" ruby="みち" cp="36947">道</t></tList>'),
        write(
            "links.xml",
            f'<nexusList {KRX} ed="t"><nexus tp="0">'
            '<locationRef ed="whole" tp="2" target="x"/></nexus></nexusList>',
        ),
        work_id="W",
    )

    out = export(work, tmp_path / "out")

    assert_valid(out, shared)
    assert_same_texts(work, out)
    assert 'ed="whole" target="whole.1" tp="2"' in (out / "aux/lnk/t-nexuslist.xml").read_text()


def test_a_work_named_like_its_edition_is_valid_and_keeps_its_name(write, tmp_path, shared):
    out = export(load_and_align(write("a.txt", "道可道")), tmp_path / "out")

    assert_valid(out, shared)
    assert [(each.work.key, each.outcomes) for each in load([str(out)])] == [
        ("a", {"a": "unchanged"})
    ]


def test_one_edition_can_be_exported_alone(sample, tmp_path):
    out = export(sample, tmp_path, "--edition=wangbi")

    (loaded,) = load([str(out)], work_id="again")

    assert list(loaded.outcomes) == ["wangbi"]
    assert edition(loaded.work, "wangbi").text.digest == edition(sample, "wangbi").text.digest


def test_the_sample_is_a_valid_manifest(shared):
    assert_valid(settings.PACKAGE / "sample", shared)
