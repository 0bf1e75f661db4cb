"""What a picture is made of. `compare/figure.svg` only writes these shapes."""

from colorsys import hls_to_rgb
from dataclasses import dataclass, field

WIDTH = 1000


@dataclass
class Shape:
    path: str
    fill: str = "none"
    opacity: float = 1
    line: bool = False
    title: str = ""
    url: str = ""
    stroke: str = "currentColor"  # of a line
    weight: float = 1


@dataclass
class Label:
    x: float
    y: float
    text: str
    anchor: str = "middle"
    size: int = 12
    title: str = ""
    url: str = ""
    turn: float = 0  # degrees, clockwise


@dataclass
class Figure:
    name: str
    title: str
    height: int
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    width: int = WIDTH


def rectangle(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:.1f} {y:.1f}h{width:.1f}v{height:g}h{-width:.1f}Z"


def hue(place: float) -> str:
    """From vermilion at the start of the book, through ochre and green, to indigo at its end."""
    return "#" + "".join(
        f"{round(255 * part):02x}" for part in hls_to_rgb(0.02 + 0.62 * place, 0.44, 0.36)
    )
