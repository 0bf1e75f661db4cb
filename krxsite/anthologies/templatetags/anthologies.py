from typing import Any

from django import template
from django.utils.safestring import SafeString

from alignment.engine.pieces import Part
from alignment.engine.pieces import Piece as Stretch
from alignment.nexus.anthologies.models import Anthology, Piece
from editions.library.models import User, Work
from editions.text.excerpts import Excerpts
from editions.text.layers.points import Side
from editions.text.leiden.placing import Sign
from editions.text.span import Span
from editions.text.tokens import Script
from krxsite.reader import pieces
from krxsite.reader.markup import Typesetter
from krxsite.reader.signs import SignSetter

register = template.Library()
register.filter(pieces.source_url)
register.filter(pieces.language_of_piece)

_NAMED = 5
_PREVIEW = {Script.HAN: 240, Script.ALPHABETIC: 700}


@register.simple_tag
def anthologies_quoting(work: Work, user: User) -> dict[str, Any]:
    found = list(Anthology.objects.quoting(work, user)[: _NAMED + 1])
    return {"named": found[:_NAMED], "more": len(found) > _NAMED}


@register.filter
def words(piece: Piece) -> SafeString:
    """Of a long piece, its beginning and its end."""
    passage, script = piece.passage, Script(piece.script)
    signs = SignSetter((), script, ())
    signs.signs = [Sign(Span(a, b), payload, Side(side)) for a, b, side, payload in piece.signs]
    spans, most = [passage.span], _PREVIEW[script]
    if len(passage) > most:
        spans = [Span(0, most * 3 // 4), Span(len(passage) - most // 6, len(passage))]
    setter = Typesetter(Excerpts([passage]), signs=signs)
    return SafeString(setter.pieces([Stretch(span, Part.TEXT) for span in spans if span]))
