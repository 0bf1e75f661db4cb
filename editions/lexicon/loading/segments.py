"""Finds the edition that TLS's records speak of, and its segments in the current text."""

from collections.abc import Collection
from functools import cached_property

from django.db.models import Q, Value
from django.db.models.functions import Replace

from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.formats.records import Format
from editions.formats.tls.reader import SourceSegments, read_segments
from editions.formats.tls.text_writer import segments_of
from editions.formats.xml import as_id
from editions.layers.appending import lock
from editions.layers.reading import Texts
from editions.library import storage
from editions.library.models import BaseText, Edition, Source, User, Work
from editions.library.passages import read_whole
from editions.text.passage import Passage
from editions.text.slots import Spot
from editions.text.span import Span
from editions.text.tokens import Kind


class Segments:
    """It locks the edition. Spans are counted in the current text."""

    def __init__(self, edition: Edition) -> None:
        self.edition, self.current = edition, lock(edition, edition.text)
        self.text = Passage.join(list(Texts([self.current]).whole(edition.text, {Kind.PHRASE})))
        # A file speaks of the phrases as they were loaded, unless it is our own export.
        self.now = dict(segments_of(self.text, edition.key))
        self._loaded = _phrases(edition.text)

    def span(self, id: str) -> Span | None:
        base = self._loaded.get(id)
        return (self.text.numbering.span(base) if base else self.now.get(id)) or None

    def exactly(self, ids: list[str], tokens: tuple[int, int] | None) -> Span | None:
        """The tokens that our own export names, if they lie in those segments."""
        if tokens and ids and (first := self.now.get(ids[0])) and (last := self.now.get(ids[-1])):
            start, end = first.start + tokens[0], last.start + tokens[1]
            if start < end <= last.end:
                return Span(start, end)
        return None

    def ends(self, span: Span) -> tuple[Spot, Spot]:
        return self.text.numbering.spot(span.start), self.text.numbering.spot(span.end - 1)

    @cached_property
    def source(self) -> SourceSegments:
        return source_segments(self.edition)


def source_segments(edition: Edition) -> SourceSegments:
    source = edition.text.sources.latest()
    files = source.files if source.format == Format.TEI else ()
    return read_segments(File(name, storage.fetch(digest), name) for name, digest in files)


def _phrases(text: BaseText) -> dict[str, Span]:
    phrases = Passage.join(list(read_whole(text, {Kind.PHRASE}))).phrases()
    return {id: span for span, id in reversed(phrases) if id}


def edition_with(
    text_id: str, segments: Collection[str], work: str, user: User | None, origin: str
) -> Edition | None:
    """The one that has most of the segments, in the work that is named or else by the text's id."""
    works = Work.objects.listed() if user is None else Work.objects.edited_by(user)
    editions = Edition.objects.filter(work__in=works).with_text().select_related("work")
    key = as_id(text_id)
    editions = editions.annotate(exported=Replace("key", Value("_"), Value("-")))
    named = Q(work__key=key) | Q(exported=key) | Q(key__startswith=f"{key}_")
    found = list(editions.filter(Q(work__key=work) if work else named))
    # A folder of one file gives its own name to the work.
    sources = Source.objects.filter(files__icontains=f'"{key}.xml"').values("text")
    found = found if found or work else list(editions.filter(text__in=sources))
    found = [e for e in found if not e.text.translates]
    counts = {each: len(_phrases(each.text).keys() & segments) for each in found}
    # Our own export names an edition, and gives its phrases other ids.
    found = [each for each in found if counts[each] or each.exported == key]
    found = [each for each in found if each.work.key == key] or found
    if len(owners := sorted({each.work.key for each in found})) > 1:
        cause = f"{' and '.join(owners)} each have the text {text_id}; choose with --work"
        raise SourceError(origin, cause)
    return max(found, key=lambda each: (counts[each], each.key == key), default=None)
