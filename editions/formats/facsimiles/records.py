"""What a source says about page images."""

from dataclasses import dataclass, field

from editions.text.pages.regions import Region

MOST_PAGES, MOST_REGIONS, LONGEST_REGION = 10_000, 2000, 1000
LONGEST_LABEL = 150


@dataclass
class PageRecord:
    """It has an image, or the address of one, or regions, or several of these."""

    label: str
    origin: str
    image: bytes = b""
    url: str = ""
    width: int = 0
    height: int = 0
    regions: list[Region] | None = None
    # Further labels: the image that a layout file names, or the other pages on one image.
    aliases: list[str] = field(default_factory=list)


@dataclass
class Credits:
    title: str = ""
    attribution: str = ""
    rights: str = ""
    direction: str = ""  # IIIF's viewingDirection
