"""Keeps the links that sources record in step with a work's editions."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from alignment.nexus.models import Anchorage, Link, NexusFile
from editions.formats.files import File
from editions.formats.nexus_files import Nexus, read_nexus
from editions.formats.problems import SourceError, Warnings
from editions.formats.xml import as_id
from editions.library import storage
from editions.library.models import BaseText, Edition, Work
from editions.library.passages import by_phrases, read_whole
from editions.text.span import Span, merged
from editions.text.tokens import Kind

# Links are looked up by where they start, so none may reach further than this.
LONGEST_LINK = 4096
_AT_ONCE = 50_000


def record_links(work: Work, nexus_files: list[File], warnings: Warnings, **_: Any) -> None:
    """The follow-up of a load."""
    editions = {edition.key: edition for edition in work.editions.with_text()}
    phrases = _Phrases()
    for edition in editions.values():
        if edition.text.translates:
            _anchor(edition, list(editions.values()), phrases, warnings)
    for file in nexus_files:
        _record_file(file, editions, phrases, warnings)
    current = {edition.text_id for edition in editions.values()}
    for stored in NexusFile.objects.filter(text__work=work):
        if not current.issuperset([stored.text_id, *stored.targets]):
            cause = "some links were made for a text that has since changed, and are not shown"
            warnings.add(stored.name, cause)


class _Phrases(dict[BaseText, dict[str, Span]]):
    """Each text's phrases by id, read when first wanted."""

    def __missing__(self, text: BaseText) -> dict[str, Span]:
        self[text] = spans = {
            name: span
            for part in by_phrases(read_whole(text), _AT_ONCE)
            for span, name in part.phrases()
        }
        return spans


def _anchor(
    translation: Edition, editions: list[Edition], phrases: _Phrases, warnings: Warnings
) -> None:
    text = translation.text
    candidates = [each.text for each in editions if each != translation]
    if Anchorage.objects.filter(translation=text, anchor__in=candidates).exists():
        return
    wanted = list(_references(text))
    names = {name for _, named in wanted for name in named}
    shared = {each: len(names & phrases[each].keys()) for each in candidates}
    anchor = max(shared, key=shared.__getitem__, default=None)
    Anchorage.objects.filter(translation=text).delete()
    Link.objects.filter(source=text, file=None).delete()
    if anchor is None or not shared[anchor]:
        cause = f"no edition of {translation.work} has the phrases that corresp names"
        warnings.add(translation.key, cause, detail="load both into one work with --work")
        return
    known = phrases[anchor]
    for name in sorted(names - known.keys()):
        cause = f"corresp names a phrase that {anchor.edition_key} lacks"
        warnings.add(translation.key, cause, detail=name)
    Anchorage.objects.create(translation=text, anchor=anchor)
    _store(
        _link(text, span, anchor, target)
        for span, named in wanted
        for target in merged([known[name] for name in named if name in known])
    )


def _references(text: BaseText) -> Iterator[tuple[Span, list[str]]]:
    for part in by_phrases(read_whole(text), _AT_ONCE):
        for span, _ in part.phrases():
            if (mark := part.mark_at(span.start, Kind.PHRASE)) and mark.ref:
                yield span, mark.ref.split()


def _record_file(
    file: File, editions: dict[str, Edition], phrases: _Phrases, warnings: Warnings
) -> None:
    name, links = read_nexus(file)
    if (edition := editions.get(as_id(name))) is None:
        raise SourceError(file.origin, f"its links start from {name}, which the work lacks")
    named = {as_id(location.edition) for nexus in links for location in nexus.locations}
    targets = sorted(editions[key].text_id for key in named & editions.keys())
    digest = storage.hash_of(file.data)
    former = NexusFile.objects.filter(text__work=edition.work_id, name=file.name)
    former = former.filter(text__edition_key=edition.key)
    if former.filter(text=edition.text, digest=digest, targets=targets).exists():
        return
    former.delete()
    stored = NexusFile.objects.create(
        text=edition.text, name=file.name, digest=digest, targets=targets
    )
    reader = _FileLinks(stored, file.origin, editions, phrases, warnings)
    _store(link for nexus in links for link in reader.of(nexus))
    storage.keep(file.data)


class _FileLinks:
    def __init__(
        self,
        file: NexusFile,
        origin: str,
        editions: dict[str, Edition],
        phrases: _Phrases,
        warnings: Warnings,
    ) -> None:
        self.file, self.origin, self.editions = file, origin, editions
        self.phrases, self.warnings = phrases, warnings

    def of(self, nexus: Nexus) -> Iterator[Link]:
        source = self.file.text
        if not self.fits(nexus, nexus.span, source):
            return
        for location in nexus.locations:
            edition = self.editions.get(as_id(location.edition))
            if edition is None:
                self.warn(nexus, "a link leads to an edition that is not loaded", location.edition)
            elif edition.text != source and self.fits(nexus, location.span, edition.text):
                phrase = self.phrases[edition.text].get(location.target)
                if phrase and location.span and not phrase.overlaps(location.span):
                    cause = "a link's tp lies outside its target phrase, so its tokens may have"
                    self.warn(nexus, f"{cause} been counted differently", location.target)
                link = _link(source, nexus.span, edition.text, location.span)
                link.file, link.label = self.file, location.label
                yield link

    def fits(self, nexus: Nexus, span: Span, text: BaseText) -> bool:
        if span.end > text.length:
            detail = f"{text.edition_key} has {text.length} tokens"
            self.warn(nexus, "a link that runs past the end of its edition is left out", detail)
        elif len(span) > LONGEST_LINK:
            self.warn(nexus, f"a link is cut to {LONGEST_LINK} tokens", text.edition_key)
        return span.end <= text.length

    def warn(self, nexus: Nexus, cause: str, detail: str) -> None:
        self.warnings.add(self.origin, cause, nexus.line, detail=detail)


def _link(source: BaseText, span: Span, target: BaseText, target_span: Span) -> Link:
    return Link(
        source_id=source.pk,
        start=span.start,
        end=min(span.end, span.start + LONGEST_LINK),
        target_id=target.pk,
        target_start=target_span.start,
        target_end=min(target_span.end, target_span.start + LONGEST_LINK),
    )


def _store(links: Iterator[Link]) -> None:
    while some := list(islice(links, 2000)):
        Link.objects.bulk_create(some)
