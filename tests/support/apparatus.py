"""Short ways to load an apparatus and read its witnesses."""

from editions.formats.problems import Warnings
from editions.layers.freezing import freeze
from editions.layers.witnesses import as_witness, witnesses_of
from editions.library.loading import load
from tests.support.layers import stack
from tests.support.length import long

CBETA_FILES = [
    *(f"p5/{name}" for name in ("T08n0235", "T08n0251", "T09n0262", "T54n2133A", "X60n1131")),
    *(f"p5a/{name}" for name in ("T08n0235", "T08n0251", "T18n0848")),
    *long("p5/T01n0001", "p5/T18n0848"),
]


def load_edition(path, work=None):
    """With the load's warnings."""
    warnings = Warnings()
    (loaded,) = load([str(path)], work_id=work, warnings=warnings)
    return loaded.work.editions.with_text().get(
        key=next(iter(loaded.outcomes))
    ), warnings.messages()


def sigla(edition):
    return [witness.siglum for witness in witnesses_of(stack(edition))]


def witness(edition, siglum=""):
    """The whole passage that it reads."""
    return freeze(as_witness(stack(edition), siglum)).text


def readings(edition):
    return {siglum: witness(edition, siglum).text() for siglum in sigla(edition)}


def entries(edition):
    return freeze(stack(edition)).entries
