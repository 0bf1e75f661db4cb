"""The measures of the page, in points. The LaTeX preamble has the same."""

from typing import NamedTuple

from editions.text.tokens import Script

WIDTH, HEIGHT = 481.89, 680.31  # 17 by 24 cm
LEFT, TOP = 70.0, 70.0
MEASURE, DEPTH = 330.0, 545.0  # thirty characters to a line
MARGIN_GAP, OVERHANG = 12.0, 50.0
RUNNING_HEAD = 48.0  # its baseline
SIZE, MARGIN_SIZE = 12.0, 8.5
ABOVE_SERIES = 13.0


class Design(NamedTuple):
    leading: float
    indent: float
    note_size: float
    note_leading: float


DESIGNS = {
    Script.HAN: Design(19.0, 22.0, 9.6, 13.0),
    Script.ALPHABETIC: Design(16.0, 15.0, 9.8, 12.2),
}
