"""Virtual texts without a database."""

from editions.formats.records import Format
from editions.text.excerpts import Excerpts
from editions.text.layers.chain import Base, living
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.patching import patched
from editions.text.slots import Numbering
from editions.text.tokens import Script
from tests.support.texts import read


def base_of(text, script=Script.HAN):
    passage = read(text, Format.PLAIN) if isinstance(text, str) else text
    return Base(Excerpts([passage]), len(passage), script)


def draft(kind, start, end=None, /, id=None, **payload):
    points = Point.parse(str(start)), Point.parse(str(start if end is None else end))
    return Operation(kind, *points, payload, **({"id": id} if id else {}))


def passage_of(weave):
    return patched(weave.base.text.at(0), Numbering(weave.slots()))


def text_of(weave):
    return passage_of(weave).text()


def letters_of(weave):
    return living(weave.cells(0, weave.base.length))


def marked(weave, operation):
    laid = weave.laid[operation.id]
    return "".join(each.text for each in living(weave.between(laid.opening, laid.closing)))
