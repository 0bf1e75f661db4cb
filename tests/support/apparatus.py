"""Short ways to load an apparatus and read its witnesses."""

from editions.formats.problems import Warnings
from editions.layers.freezing import freeze
from editions.layers.witnesses import as_witness, witnesses_of
from editions.library.loading import load
from tests.support.layers import stack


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
