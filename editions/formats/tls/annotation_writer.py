"""Writes the senses, devices and translations of one text."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from editions.formats.tls import names
from editions.formats.tls.ids import tls_id_of
from editions.formats.tls.lexicon_writer import Lexicon
from editions.formats.tls.markup import add, document, paragraphs, to, written
from editions.formats.tls.records import Step
from editions.formats.tls.text_writer import segments_of, text_id_of
from editions.formats.xml import Element
from editions.text.layers.kinds.colophon import LANGUAGES, RIGHTS
from editions.text.layers.operations import Operation
from editions.text.lexicon.locating import position_of
from editions.text.passage import Passage
from editions.text.span import Span

_STATUSES = {ours: theirs for theirs, ours in names.STATUSES.items()}
_ROLES = {ours: theirs for theirs, ours in names.ROLES.items()}


class Mark(NamedTuple):
    span: Span  # not empty
    operation: Operation
    date: str
    steps: Sequence[Step] = ()
    example: bool = False

    @property
    def provenance(self) -> Mapping[str, str]:
        return dict(self.operation.payload.get("provenance", {}))


class TextWriter:
    def __init__(self, text: Passage, edition: str, title: str) -> None:
        self.text, self.title, self.id = text, title, text_id_of(text, edition)
        self._segments = list(segments_of(text, edition))
        self._starts = [span.start for _, span in self._segments]

    def _under(self, span: Span) -> list[tuple[str, Span]]:
        first = bisect_right(self._starts, span.start) - 1
        return self._segments[max(first, 0) : bisect_left(self._starts, span.end)]

    def _tokens(self, span: Span) -> str:
        under = self._under(span)
        return f"{span.start - under[0][1].start} {span.end - under[-1][1].start}"

    def _line(self, parent: Element, id: str, span: Span, **more: str) -> None:
        add(parent, "tls_srcline", self.text.text(span), title=self.title, target=to(id), **more)

    def _start(
        self, suffix: str, title: str, **attributes: str
    ) -> tuple[Element, Element, Element]:
        root, about, body = document(suffix, title, **attributes)
        return root, about, add(add(body, "div"), "p")

    def senses(self, marks: Iterable[Mark], lexicon: Lexicon) -> bytes:
        root, about, body = self._start(f"{self.id}-ann", f"Annotations for {self.title}")
        add(about[-1], "p", f"The senses in {self.id}.")
        segments: dict[str, Element] = {}
        for mark in marks:
            id, span = self._under(mark.span)[0]
            if id not in segments:
                segments[id] = add(body, "seg", id=id)
                add(segments[id], "line", self.text.text(span))
            self._sense(segments[id], id, span, mark, lexicon)
        return written(root)

    def _sense(self, parent: Element, id: str, span: Span, mark: Mark, lexicon: Lexicon) -> None:
        payload, said = mark.operation.payload, mark.provenance
        sense, loose = lexicon.articles[payload["sense"]], bool(payload.get("loose"))
        word = lexicon.articles[sense.data["word"]].data
        element = add(
            parent,
            "tls_ann",
            concept=lexicon.name(word["concept"]),
            concept_id=lexicon.id(word["concept"]),
            id=tls_id_of(mark.operation),
            **({"krx_loose": "true"} if loose else {"krx_tokens": self._tokens(mark.span)}),
        )
        last = self._under(mark.span)[-1][0]
        add(element, "link", target=f"#{id} #{sense.id}", krx_last=last * (last != id))
        lines = add(element, "tls_text")
        position = "" if loose else str(position_of(self.text.slice(span), mark.span.start))
        self._line(lines, id, span, pos=position)
        if said.keys() & {"translation", "translator"}:
            credit = {"title": said.get("title", ""), "src": said.get("translator", "")}
            add(lines, "tls_line", said.get("translation", ""), **credit)
        selected = "" if loose else self.text.text(mark.span, punctuation=False)
        form = add(element, "form", orig=said.get("selected", selected))
        for row in word["forms"]:
            add(form, "orth", row["written"])
        for row in (row for row in word["forms"] if row["pinyin"]):
            add(form, "pron", row["pinyin"], lang="zh-Latn-x-pinyin")
        lexicon.describe(add(element, "sense", corresp=to(sense.id)), sense.data)
        _history(element, mark)

    def devices(self, marks: Iterable[Mark], lexicon: Lexicon) -> bytes:
        root, about, body = self._start(f"{self.id}-rdl", f"Rhetorical devices in {self.title}")
        add(about[-1], "p", f"The rhetorical devices in {self.id}.")
        for mark in marks:
            operation, under = mark.operation, self._under(mark.span)
            element = add(
                body,
                "tls_span",
                type="rdl",
                id=tls_id_of(operation),
                rhet_dev=lexicon.name(operation.payload["device"]),
                rhet_dev_id=lexicon.id(operation.payload["device"]),
                resp=to(operation.author),
                modified=mark.date,
                krx_tokens=self._tokens(mark.span),
            )
            for role, segment in zip(("start", "end"), under[:1] + under[1:][-1:], strict=False):
                self._line(add(element, "tls_text", role=f"span-{role}"), *segment)
            if note := operation.payload["note"]:
                paragraphs(add(element, "tls_note"), note)
            if mark.steps or mark.example:
                _history(element, mark)
        return written(root)

    def translation(
        self, id: str, title: str, colophon: Mapping[str, Any], made: Step, marks: Iterable[Mark]
    ) -> bytes:
        root, about, body = self._start(id, title, type="transl")
        titles, publication, source = about
        language, rights = colophon["language"], colophon["rights"]
        add(titles, "editor", colophon["translator"], role=_ROLES[colophon["genre"]])
        terms, status = colophon["terms"] or RIGHTS[rights], _STATUSES.get(rights, "2")
        add(publication, "availability", terms, status=status, krx_rights=rights)
        if colophon["source"]:
            add(source, "bibl", colophon["source"])
        statement = add(source, "ab", "Translation of ")
        add(book := add(statement, "bibl", corresp=to(self.id)), "title", self.title)
        book.tail = " into "
        add(statement, "lang", LANGUAGES.get(language, language), lang=language).tail = "."
        profile = add(root[0], "profileDesc")
        add(
            add(profile, "creation", "Initially created: ", resp=to(made.author)), "date", made.date
        )
        for mark in marks:
            first, *lines = mark.operation.payload["text"].split("\n")
            under = self._under(mark.span)
            whole = (under[0][1].start, under[-1][1].end) == (mark.span.start, mark.span.end)
            segment = add(
                body,
                "seg",
                first,
                corresp=" ".join(to(each) for each, _ in under),
                krx_tokens="" if whole else self._tokens(mark.span),
                lang=language,
                resp=to(mark.operation.author),
                modified=mark.date,
                generatedBy=mark.provenance.get("generator", ""),
            )
            for line in lines:
                add(segment, "lb").tail = line
        return written(root)


def _history(parent: Element, mark: Mark) -> None:
    author = mark.operation.author
    counts = [step.action for step in mark.steps]
    score = counts.count(names.APPROVE) - counts.count(names.DELETE)
    rated = {"score": str(score or ""), "rating": "1" * mark.example}
    about = add(parent, "tls_metadata", resp=to(author), created=mark.date, **rated)
    added = [] if any(e.startswith(names.ADDED) for e in counts) else [Step(names.ADDED, author)]
    for step in [*added, *mark.steps]:
        statement = add(about, "respStmt")
        add(statement, "resp", step.action)
        add(statement, "name", step.author, notBefore=step.date)
        if step.note:
            paragraphs(add(statement, "note"), step.note)
