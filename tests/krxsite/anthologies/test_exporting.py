import io
from zipfile import ZipFile

import pytest
from django.core.management import call_command

from editions.formats.problems import SourceError
from editions.library.loading import load
from tests.support.anthologies import quote, reader_of, reads
from tests.support.layers import text
from tests.support.pages import page, texts

SOURCES = [
    "lunyu, 1 (lunyu, version 1, tokens 11-16)",
    "(stele, version 1, tokens 4-17)",
]


@pytest.fixture
def compiled(anthology, analects, write):
    (stele,) = load([str(write("stele.leiden", "1. Dis Manibus\n2. [sacr]um vixit\n"))])
    quote(anthology, analects, "有朋自遠方來", heading="On friends", note="據皇本")
    quote(anthology, stele.work.editions.with_text().get(), "anibussacrumvi", heading="* * *")
    return anthology


def export(anthology, name, out):
    call_command("export", anthology.work.key, format=name, out=out)
    return "".join(path.read_text() for path in out.rglob("*") if path.is_file())


FORMATS = ["krx", "layers", "collatex", "tei", "epidoc", "mandoku", "latex"]


def test_each_format_names_the_source_of_each_piece(compiled, tmp_path):
    for name in FORMATS:
        written = export(compiled, name, tmp_path / name)
        assert all(source in written for source in SOURCES), name


def test_a_fragment_keeps_its_leiden_signs(compiled, owner, tmp_path):
    for path in (reader_of(compiled), f"/anthologies/{compiled.pk}/"):
        assert "[sacr]um" in texts(page(owner, path), "main")[0]
    assert '<supplied reason="lost"' in export(compiled, "epidoc", tmp_path / "out")


def test_an_export_loads_again_but_not_over_the_anthology(compiled, owner, tmp_path):
    response = owner.get(f"/api/v1/anthologies/{compiled.pk}/export/?format=krx")
    ZipFile(io.BytesIO(response.getvalue())).extractall(tmp_path)
    folder = str(tmp_path / compiled.work.key)

    (copy,) = load([folder], work_id="copy")

    assert text(copy.work.editions.with_text().get()) == reads(compiled)
    with pytest.raises(SourceError, match="is an anthology"):
        load([folder])
    assert owner.get(f"/anthologies/{compiled.pk}/export/?format=doc").status_code == 400
