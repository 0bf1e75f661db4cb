"""Makes an edition's rows from its current text and its layers."""

from collections import defaultdict
from collections.abc import Collection
from functools import lru_cache

from editions.layers.entries import held_in
from editions.layers.models import Entry, Layer, Patch
from editions.layers.placing import place
from editions.layers.reading import Texts
from editions.layers.stacks import Pin, Stack
from editions.layers.witnesses import witnesses_of
from editions.library.models import BaseText, Chunk
from editions.library.passages import read_chunk_rows
from editions.search.models import Strand
from editions.text.apparatus.gathering import entries_among
from editions.text.apparatus.placing import ENTRY, PlacedEntry, followed_by
from editions.text.chunks import CHUNK_SIZE, chunk_numbers, unpack
from editions.text.excerpts import Excerpts
from editions.text.keys import key_of, scan_loose
from editions.text.layers.kinds import kind_of
from editions.text.layers.kinds.note import Note
from editions.text.layers.kinds.translation import TRANSLATION
from editions.text.passage import LASTING
from editions.text.patching import patched, unpack_slots
from editions.text.search.rows import Piece, Row, described_row
from editions.text.search.running import Chunks, Keyed
from editions.text.search.varying import CONTEXT, Followed, reading_rows
from editions.text.slots import Numbering
from editions.text.span import Span, hull
from editions.text.tokens import Role, Script

# The kinds of operation whose body is searched, each with its strand.
SAID = {Note.name: Strand.Kind.NOTES, TRANSLATION: Strand.Kind.TRANSLATIONS}
MARGIN = 8 * CONTEXT  # within which other entries and corrections bear on an entry's row


def current_chunks(text: BaseText) -> Chunks:
    """It remembers what it has read, so it is good only until the text is next revised."""

    @lru_cache(maxsize=128)
    def chunk(number: int) -> Keyed | None:
        if number not in chunk_numbers(text.span):
            return None
        wanted, key = [(text.pk, _span(range(number, number + 1)))], (text.pk, number)
        passage = unpack(read_chunk_rows(Chunk, wanted)[key], kinds=LASTING)
        if patch := read_chunk_rows(Patch, wanted).get(key):
            passage = patched(passage, Numbering(unpack_slots(patch)))
        return Keyed.of(passage)

    return chunk


def has_marks(layers: Collection[Layer], text: BaseText, kinds: Collection[str]) -> bool:
    return Entry.objects.filter(layer__in=layers, text=text, is_mark=True, kind__in=kinds).exists()


def rows_of_readings(stack: Stack, numbers: range) -> dict[int, Row | None]:
    text, script, rows = stack.text, Script(stack.text.script), dict[int, Row]()
    held = held_in([(text, stack.on, [_span(numbers).widened(MARGIN)])], marks=True)
    if held := [each for each in held if each.operation.kind == ENTRY]:
        texts = Texts([stack])
        passage = texts.passage(text, hull([e.operation.reach for e in held]).widened(MARGIN))
        marks, read = place(stack, passage.numbering, held, texts.note), Excerpts([passage])
        followed = _followed(entries_among(marks, script, read))
        if collated := [e for e in witnesses_of(stack) if e.edition and e.siglum in followed]:
            in_full = entries_among(marks, script, read, collated[0])
            followed |= {each.siglum: followed_by(each.siglum, in_full) for each in collated}
        rows = reading_rows(passage, script, followed) if passage else {}
    return {number: rows.get(number) for number in numbers}


def _followed(entries: list[PlacedEntry]) -> dict[str, Followed]:
    """By siglum. The empty one is any witness that the entries do not name."""
    presumed = {n for n, each in enumerate(entries) if any(r.others for r in each.entry.readings)}
    naming: dict[str, set[int]] = defaultdict(set, {"": set()})
    for number, each in enumerate(entries):
        for siglum in each.entry.sigla:
            naming[siglum].add(number)
    return {
        siglum: followed_by(siglum, [entries[number] for number in sorted(numbers | presumed)])
        for siglum, numbers in naming.items()
    }


def rows_of_notes(
    layer: Layer, kind: str, text: BaseText, chunks: Chunks, numbers: range
) -> dict[int, Row | None]:
    """A row says each note's first and last gap, citation, text and author."""
    held = held_in([(text, [Pin(layer, layer.head)], [_span(numbers)])], marks=True)
    notes = (each.operation for each in held if each.operation.kind == kind)
    found: dict[int, tuple[list[Piece], list[object]]] = defaultdict(lambda: ([], []))
    for note in sorted(notes, key=lambda each: each.first):
        body = kind_of(note.kind).body(note.payload)
        if keys := "".join(map(key_of, scan_loose(body).tokens)):
            pieces, about = found[note.first // CHUNK_SIZE]
            pieces.append(Piece(keys, Role.TEXT * len(keys), 0, len(keys)))
            tp = min(note.first, text.length - 1)
            chunk = chunks(tp // CHUNK_SIZE)
            about.append(
                [note.first, note.last, chunk.citation(tp) if chunk else "", body, note.author]
            )
    return {
        number: described_row(*found[number]) if number in found else None for number in numbers
    }


def _span(numbers: range) -> Span:
    return Span(numbers.start * CHUNK_SIZE, numbers.stop * CHUNK_SIZE)
