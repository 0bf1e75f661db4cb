"""Stores page images as they came, each with a copy that any browser can show."""

from django.core.files.storage import default_storage
from PIL import Image

from editions.facsimiles.models import Page
from editions.formats.facsimiles.images import encoded, open_image
from editions.library import storage
from editions.text.pages.regions import Box

_LARGEST_VIEW = 3200  # pixels on a side


def keep_image(data: bytes, origin: str) -> tuple[str, int, int]:
    """Its digest and size. Raises `SourceError`."""
    image = open_image(data, origin)
    digest, (width, height) = storage.keep(data), image.size
    _keep_view(digest, image)
    return digest, width, height


def original_of(page: Page, side: int = 0) -> Image.Image:
    return open_image(storage.fetch(page.digest), page.label, side=side)


def view_of(page: Page, box: Box | None = None, side: int = 0) -> bytes:
    """As JPEG: all of it or a box, and with no side longer than `side`."""
    if not default_storage.exists(name := _view_name(page.digest)):
        _keep_view(page.digest, original_of(page))
    with default_storage.open(name) as file:
        data: bytes = file.read()
    if not (box or side):
        return data
    image = open_image(data, page.label, side=0 if box else side)
    image = cut_out(image, page, box) if box else image
    if side:
        image.thumbnail((side, side))
    return encoded(image)


def cut_out(image: Image.Image, page: Page, box: Box) -> Image.Image:
    """From the page's image at any scale."""
    scaled = box.scaled(image.width / page.width, image.height / page.height)
    return image.crop(scaled.within(*image.size).edges)


def _keep_view(digest: str, image: Image.Image) -> None:
    if max(image.size) > _LARGEST_VIEW:
        scale = _LARGEST_VIEW / max(image.size)
        image = image.resize([max(round(side * scale), 16) for side in image.size], reducing_gap=2)
    storage.put(_view_name(digest), encoded(image))


def _view_name(digest: str) -> str:
    return f"views/{digest[:2]}/{digest}.jpg"
