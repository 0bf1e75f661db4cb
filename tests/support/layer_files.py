"""Exports and loads layers in the test's own process, and says what a site holds of them."""

from copy import deepcopy
from functools import cache

from django.core.management import call_command
from lxml import etree

from editions.formats.problems import Warnings
from editions.layers.drafting import draft_of
from editions.layers.files.histories import steps_of
from editions.layers.keeping import create_layer
from editions.layers.models import Entry, Layer, Revision
from editions.layers.revising import write
from editions.library.loading import load
from editions.library.models import BaseText
from tests.support.layers import person, select, stack, text

NS = {"t": "http://www.tei-c.org/ns/1.0"}
HOSTILE = "</note><script>alert(1)</script> ]]> &amp; \"'\t\n<!-- {{7*7}} %s \u2028𥞤"


def export(work, out, *more, format="layers"):
    call_command("export", work.key, "--format", format, "--out", str(out), *more)
    return out


def load_files(*sources, **options):
    """The work, and the warnings."""
    warnings = Warnings()
    (loaded,) = load(list(map(str, sources)), warnings=warnings, **options)
    return loaded.work, "\n".join(warnings.messages())


def file_in(out, part):
    (path,) = out.glob(f"aux/layers/*/*{part}*.xml")
    return path


def public_layer(edition, title, owner="student"):
    return create_layer(edition, title, user=person(owner), visibility="public")


def retype(layer, words, typed, *below):
    draft = select(layer.edition, words, layer.owner, layer, *below).retyped(typed)
    return write(layer, draft, user=layer.owner)


def remark(layer, words, note, *below, reason=""):
    selection = select(layer.edition, words, layer.owner, layer, *below)
    return write(layer, selection.marked("note", {"text": note}), user=layer.owner, reason=reason)


def add(layer, *drafts, below=()):
    chosen = stack(layer.edition, layer, *below, user=layer.owner)
    return write(layer, draft_of(chosen, drafts), user=layer.owner)


def rows():
    return [model.objects.count() for model in (BaseText, Layer, Revision, Entry)]


def holdings(work, *, texts=True):
    """All that must survive an export, with the text at every revision."""
    found = {}
    for edition in work.editions.with_text():
        found[edition.key] = edition.text.digest, edition.text.version, text(edition)
        names = {str(layer.pk): layer.name for layer in edition.layers.all()}
        for layer in edition.layers.public():
            found[edition.key, layer.name, layer.title] = [
                (
                    (made := step.revision).text.digest,
                    (made.author_name, made.approver_name, made.created_at, made.reason),
                    (made.reverts, {names[pk]: n for pk, n in made.depends.items()}),
                    [_said(stay.operation) for stay in step.added],
                    sorted(stay.operation.id for stay in step.withdrawn),
                    texts and text(edition, (layer, made.number)),
                )
                for step in steps_of(layer)
            ]
    return found


def _said(operation):
    marks = operation.kind in ("note", "tag", "location")
    return vars_of(operation) | ({"quote": None} if marks else {})


def vars_of(operation):
    return {name: getattr(operation, name) for name in operation.__slots__}


@cache
def tei_schema(shared):
    return etree.RelaxNG(etree.parse(shared / "corpora/schemas/tei_all.rng"))


def without_namespace(path):
    root = deepcopy(etree.parse(path).getroot())
    for element in root.iter("{*}*"):
        element.tag = etree.QName(element).localname
    return root
