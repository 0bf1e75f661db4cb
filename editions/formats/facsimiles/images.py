"""Opens page images and PDFs, within limits."""

import io
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import IO

import pypdfium2
from PIL import Image, ImageOps, UnidentifiedImageError

from editions.formats.problems import SourceError

MOST_PIXELS, MOST_BYTES, _LEAST_SIDE = 80_000_000, 150_000_000, 16
# Others, such as EPS, are read by running programs.
_FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "JPEG2000", "GIF", "BMP")
_PDF_DPI, _LARGEST_RENDERING, _MOST_FRAMES = 200, 5000, 5000


def open_image(data: bytes, origin: str, *, frame: int = 0, side: int = 0) -> Image.Image:
    """Upright, on white, and in grey or RGB. With `side`, it may be smaller but not than that."""
    try:
        image = _opened(data, origin)
        image.seek(frame)
        _check_size(image, origin)
        if side:
            image.draft(None, (side, side))
        return _plain(ImageOps.exif_transpose(image))
    except SourceError:
        raise
    except Exception as error:  # decoders raise all sorts
        raise SourceError(origin, f"this image is damaged: {error}") from None


def _opened(data: bytes, origin: str) -> Image.Image:
    if not data:
        raise SourceError(origin, "this file is empty")
    try:
        with warnings.catch_warnings(action="ignore"):
            return Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise SourceError(origin, f"an image can have {MOST_PIXELS:,} pixels at most") from None
    except UnidentifiedImageError:
        raise SourceError(origin, f"this is no image in {', '.join(_FORMATS)}") from None


def _check_size(image: Image.Image, origin: str) -> None:
    size = f"{image.width:,} by {image.height:,}"
    if image.width * image.height > MOST_PIXELS:
        raise SourceError(origin, f"an image can have {MOST_PIXELS:,} pixels at most, not {size}")
    if min(image.size) < _LEAST_SIDE:
        raise SourceError(origin, f"an image of {size} pixels is too small for a page")


def _plain(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        image = image.convert("I").point(lambda value: value / 256)
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return image.convert("L" if image.mode in ("1", "L", "I", "F") else "RGB")


def encoded(image: Image.Image, format: str = "JPEG") -> bytes:
    out = io.BytesIO()
    image.save(out, format, quality=88)
    return out.getvalue()


def suffix_of(data: bytes) -> str:
    kind = _opened(data, "").format or ""
    return {"JPEG": "jpg", "MPO": "jpg", "TIFF": "tif", "JPEG2000": "jp2"}.get(kind, kind.lower())


def frames_of(data: bytes, origin: str) -> Iterator[bytes]:
    """A TIFF can hold a whole book. Any other image is its own one page."""
    try:
        image = _opened(data, origin)
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    except (OSError, ValueError, TypeError, EOFError, SyntaxError) as error:
        raise SourceError(origin, f"this image is damaged: {error}") from None
    if count > _MOST_FRAMES:
        raise SourceError(origin, f"a file can have {_MOST_FRAMES:,} pages at most")
    for frame in range(count):
        yield encoded(open_image(data, origin, frame=frame), "PNG") if count > 1 else data


def pdf_pages(file: IO[bytes], origin: str) -> Iterator[bytes | SourceError]:
    try:
        document = pypdfium2.PdfDocument(file)
    except pypdfium2.PdfiumError as error:
        raise SourceError(origin, f"this PDF cannot be opened: {error}") from None
    try:
        if len(document) > _MOST_FRAMES:
            raise SourceError(origin, f"a file can have {_MOST_FRAMES:,} pages at most")
        for index in range(len(document)):
            try:
                yield encoded(_rendered(document[index]))
            except (pypdfium2.PdfiumError, ValueError, ZeroDivisionError) as error:
                yield SourceError(f"{origin}, page {index + 1}", f"this page is damaged: {error}")
    finally:
        document.close()


def _rendered(page: pypdfium2.PdfPage) -> Image.Image:
    """As fine as the scan that it holds, for its size on paper is often arbitrary."""
    longest = max(page.get_size())
    scans = islice(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]), 50)
    finest = max((max(scan.get_px_size()) for scan in scans), default=0)
    side = finest if finest >= 400 else longest * _PDF_DPI / 72
    image: Image.Image = page.render(scale=min(side, _LARGEST_RENDERING) / longest).to_pil()
    return image.convert("RGB")
