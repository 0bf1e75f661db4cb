"""What the reader adds to an anthology: the source of each piece, and that source's pane."""

from dataclasses import dataclass

from django.template.loader import render_to_string

from alignment.nexus.anthologies.models import Piece
from alignment.nexus.anthologies.places import pieces_in
from alignment.nexus.anthologies.quoting import Quoter
from editions.library.models import User, Work
from editions.library.roles import may_read
from editions.text.span import Span
from editions.text.tokens import Script
from krxsite.reader.address import Address, lit_url
from krxsite.reader.section import Section
from krxsite.reader.shelf import Shelf


@dataclass
class Credit:
    """Stands below a piece, whose rows are set in its own script."""

    span: Span  # as the section's passage counts
    script: str
    language: str
    html: str


def source_url(piece: Piece) -> str:
    """Lights the piece in its source. Nothing once that has lost it."""
    if not piece.is_live:
        return ""
    return lit_url(piece.work_key, piece.edition_key, piece.version, [piece.spots])


def language_of_piece(piece: Piece) -> str:
    return piece.language or ("lzh" if piece.script == Script.HAN else "und")


def credits_in(work: Work, section: Section) -> list[Credit]:
    return [
        Credit(
            section.passage.numbering.span(piece.place.within(section.span)),
            piece.script,
            language_of_piece(piece),
            render_to_string("anthologies/credit.html", {"piece": piece}),
        )
        for piece in pieces_in(work, section.span)
    ]


def piece_at(work: Work, address: Address, section: Section) -> tuple[Piece | None, int]:
    """The piece of the selected phrase, none for a heading, and how far into it that begins."""
    row = section.passage.numbering.base(section.rows[section.row_at(address)])
    piece = pieces_in(work, row).first()
    return piece, max(row.start - piece.place.start, 0) if piece else 0


def in_source(piece: Piece, offset: int, user: User) -> tuple[Shelf, Address] | None:
    """The source, with the phrase selected that holds one of a piece's tokens."""
    if not (piece.edition and piece.is_live and may_read(user, piece.edition.work)):
        return None
    around, span = Quoter(piece.edition).read(piece)
    if not span:
        return None
    spot = around.numbering.spot(min(span.start + offset, span.end - 1))
    shelf = Shelf.of(piece.work_key, user)
    address = Address(shelf.work.key, shelf.find(piece.edition_key)).selecting(*spot)
    shelf.open(user, {}, [address.lead])
    return shelf, address
