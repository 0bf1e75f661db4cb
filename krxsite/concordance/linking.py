"""Where a hit leads: to the reader, with the match lit."""

from urllib.parse import urlencode

from django.contrib.auth.models import AnonymousUser
from django.urls import reverse

from editions.layers.reading import Texts
from editions.layers.stacks import stack_of
from editions.layers.witnesses import as_witness
from editions.library.models import Edition
from editions.search.hits import Hit, NoteHit, ReadingHit, TextHit
from editions.search.scope import Where
from editions.text.keys import key_of, keys_in, keys_of
from editions.text.search.query import LONGEST_PHRASE
from editions.text.slots import Spot
from editions.text.span import Span
from krxsite.reader.address import lit_url

_LONGEST_READING_LIT = 2000  # base tokens read to find a match in a witness


def url_of(hit: Hit) -> str:
    origin = hit.origin
    if isinstance(hit, TextHit):
        return lit_url(origin.work, origin.edition, origin.version, hit.lit)
    last = Spot(max(hit.on.end - 1, hit.spot.tp)) if isinstance(hit, NoteHit) else hit.spot
    url = lit_url(origin.work, origin.edition, origin.version, [(hit.spot, last)])
    if origin.is_column and origin.where() is Where.TRANSLATION:
        return f"{url}&translations={origin.layer}"
    if isinstance(hit, NoteHit):
        # The pane of its phrase has the note, which stands at the last of its tokens.
        match = keys_of(hit.text)[hit.match.start : hit.match.end]
        layers = {} if origin.layer_shown else {"layers": origin.layer}
        return f"{url}&{urlencode({'phrase': last, 'in_note': match, **layers})}"
    if not hit.witness:
        return f"{url}&phrase={hit.spot}"
    query = {"witness": hit.witness, "at": hit.spot.tp, "match": _keys(hit)}
    return f"{reverse('search_reading', args=[origin.work, origin.edition])}?{urlencode(query)}"


def _keys(hit: ReadingHit) -> str:
    part = slice(hit.match.start, hit.match.end)
    return "".join(key_of(unit.partition("\t")[0]) for unit in hit.units[part])


def url_in_witness(edition: Edition, siglum: str, tp: int, keys: str) -> str:
    """Only the witness's own text says where its tokens stand, so that is read at the click.

    Raises `NotFound`.
    """
    text, stack = edition.text, as_witness(stack_of(edition, AnonymousUser(), {}), siglum)
    tp = min(tp, text.length - 1)
    passage = Texts([stack]).passage(
        text, Span(max(tp - LONGEST_PHRASE, 0), tp + _LONGEST_READING_LIT)
    )
    written, difference = keys_in(passage), passage.numbering.position(tp) - passage.start
    start = written.find(keys, max(difference - len(keys) + 1, 0)) if keys else -1
    if start < 0 and keys:  # an addition can cling to the token before
        start = written.rfind(keys, 0, difference + len(keys))
    lit = [(Spot(tp), Spot(tp))]
    if start >= 0:
        spot = passage.numbering.spot
        lit = [(spot(passage.start + start), spot(passage.start + start + len(keys) - 1))]
    return lit_url(edition.work.key, edition.key, text.version, lit, witness=stack.witness)
