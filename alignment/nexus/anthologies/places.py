"""Which piece a place in an anthology's text belongs to."""

from django.db.models import F, QuerySet

from alignment.nexus.anthologies.models import Layout, Piece
from editions.library.models import Work
from editions.text.span import Span


def pieces_in(work: Work, span: Span) -> QuerySet[Piece]:
    pieces = Piece.objects.filter(anthology__work=work, at__lt=span.end)
    return pieces.filter(at__gt=span.start - F("length")).defer("words", "signs")


def follow_place(work: Work, version: int, tp: int) -> int | None:
    """Where a token of a former version stands now; for a heading's, where its piece does."""
    layout = Layout.objects.filter(anthology__work=work, version=version).first()
    pk, start = next(((n, a) for n, a, b in (layout.places if layout else ()) if tp < b), (0, 0))
    piece = Piece.objects.filter(pk=pk).only("at", "length").first()
    if piece is None or piece.at is None:
        return None
    return piece.at + min(max(tp - start, 0), piece.length - 1)


def follow_span(work: Work, version: int, span: Span) -> Span | None:
    """None unless both its ends are still there, and in this order."""
    first, last = (follow_place(work, version, tp) for tp in (span.start, span.end - 1))
    return None if first is None or last is None or last < first else Span(first, last + 1)
