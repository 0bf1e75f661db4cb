"""What files call a stored layer and a stored text, and how they count in that."""

from functools import cached_property

from editions.formats.hypereidoc import names
from editions.formats.hypereidoc.grid import GRID_KINDS, Grid
from editions.formats.hypereidoc.records import BaseRecord, Standing
from editions.layers.models import Layer
from editions.library.models import BaseText
from editions.library.passages import read_whole

_STANDINGS: dict[str, Standing] = {
    Layer.Role.CURRENT: Standing.CURRENT,
    Layer.Role.SOURCE: Standing.SOURCE,
}


def standing_of(layer: Layer) -> Standing:
    return _STANDINGS.get(layer.role, Standing.OWN)


def file_of(layer: Layer, edition: str) -> str:
    return names.layer_file(edition, standing_of(layer), layer.name, layer.created_at)


class Version:
    """A base text. Its grid takes reading all of it, and so is made once, and only if needed."""

    def __init__(self, text: BaseText) -> None:
        self.text = text
        file = names.base_file(text.edition_key, text.version)
        self.record = BaseRecord(file, text.version, text.digest, text.loaded_at)

    @cached_property
    def grid(self) -> Grid:
        return Grid(read_whole(self.text, GRID_KINDS))


def versions_of(work_id: int, edition: str) -> dict[int, Version]:
    """By the text's id, the oldest first."""
    texts = BaseText.objects.filter(work=work_id, edition_key=edition).order_by("version")
    return {text.pk: Version(text) for text in texts}
