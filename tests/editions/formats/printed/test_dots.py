"""Where the dot of an unclear letter is drawn."""

import pytest

from editions.formats.printed.book import PrintOptions
from editions.formats.printed.composing import compose
from editions.formats.printed.fonts import Fonts
from editions.formats.printed.pdf.boxes import Measurer
from editions.formats.printed.pdf.drawing import Draughtsman
from editions.formats.printed.pdf.galley import Galley
from editions.formats.printed.pdf.pages import Paginator
from editions.formats.printed.writing import UNDERDOT
from tests.support.printing import frozen_of
from tests.support.texts import tei


def ink(piece):
    _, left, right, lowest = piece.face.measure(piece.text)
    return piece.x + (left + right) / 2 * piece.size, piece.y - lowest * piece.size


@pytest.mark.parametrize("letter", "αρῷM道")
def test_it_is_under_the_middle_of_the_letter_and_clear_of_it(db, write, letter):
    body = f'<div type="edition"><ab><lb n="1"/><unclear>{letter}</unclear></ab></div>'
    book = compose(frozen_of(write("W.xml", tei(body))), PrintOptions())
    galley = Galley(book, Measurer(Fonts()))

    (page,) = Paginator(galley).pages()
    pieces = {piece.text: piece for piece in Draughtsman(galley).draw(page, 1).pieces}

    (middle, foot), (dot_middle, dot_foot) = ink(pieces[letter]), ink(pieces[UNDERDOT])
    assert dot_middle == pytest.approx(middle, abs=0.1)
    assert 1.4 < dot_foot - foot < 4
