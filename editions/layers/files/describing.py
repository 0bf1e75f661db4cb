"""Turns stored layers into what their files say."""

import re

from editions.formats.hypereidoc.pointers import Pointer
from editions.formats.hypereidoc.readings import pieces_of
from editions.formats.hypereidoc.records import Annotation, LayerRecord, RevisionRecord, Standing
from editions.layers.files.histories import Histories, Step
from editions.layers.files.naming import file_of, standing_of, versions_of
from editions.layers.models import Layer
from editions.library.models import Edition
from editions.text.layers.grouping import summary
from editions.text.layers.kinds import Target, describe, kind_of
from editions.text.layers.operations import Operation
from editions.text.layers.points import Point
from editions.text.tokens import Script

_CITED = re.compile(
    r"(?:(?<=^Fork of )|(?<=^Merge of )|(?<= and ))((?:(?! and ).)+?) at revision \d+"
)


class Describer:
    def __init__(self, edition: Edition, histories: Histories) -> None:
        self.edition, self.histories = edition, histories
        self.versions = versions_of(edition.work_id, edition.key)
        self.files = {pk: file_of(layer, edition.key) for pk, layer in histories.layers.items()}
        self._names = {layer.name for layer in histories.layers.values()}

    def layer(self, layer: Layer) -> LayerRecord:
        steps = self.histories.steps[layer.pk]
        texts = {step.revision.text_id for step in steps} | {layer.text_id}
        return LayerRecord(
            file=self.files[layer.pk],
            name=layer.name,
            title=layer.title,
            editions=[self.edition.key],
            standing=standing_of(layer),
            work=self.edition.work.key,
            created=layer.created_at if standing_of(layer) is Standing.OWN else None,
            public=layer.is_public,
            bases=[version.record for pk, version in self.versions.items() if pk in texts],
            revisions=[self._revision(step) for step in steps],
        )

    def _revision(self, step: Step) -> RevisionRecord:
        revision = step.revision
        added = [self._annotation(each.operation, step) for each in step.added if not each.hidden]
        return RevisionRecord(
            base=self.versions[revision.text_id].record,
            added=added,
            withdrawn=[each.operation.id for each in step.withdrawn if not each.hidden],
            depends={self.files[each.pk]: n for each, n in self.histories.depends(step).items()},
            author=revision.author_name,
            approver=revision.approver_name,
            date=revision.created_at,
            reason=revision.reason,
            summary=self._summary(step),
            reverts=revision.reverts,
            omitted=len(step.added) - len(added),
        )

    def _summary(self, step: Step) -> str:
        """The usual one can quote a draft, and a fork's can name a layer that is private now."""
        written = step.revision.summary
        lines = (describe(each.operation) for each in [*step.added, *step.withdrawn])
        usual = (written.startswith((line, f"Withdraw ‹{line}")) for line in lines)
        if written == summary([]) or any(usual):
            return ""
        return _CITED.sub(self._cited, written)

    def _cited(self, found: re.Match[str]) -> str:
        return found[0] if found[1] in self._names else "an unpublished layer"

    def _annotation(self, operation: Operation, step: Step) -> Annotation:
        start, end = (self._pointer(point, step) for point in (operation.start, operation.end))
        payload = dict(operation.payload)
        annotation = Annotation(operation.id, operation.kind, start, end, payload)
        annotation.author, annotation.size = operation.author, operation.size
        annotation.over = tuple(
            Pointer(self._file_with(id, step), None, annotation=id) for id in operation.over
        )
        # A mark's quote is left out: it is of the text that its author saw, drafts and all.
        if kind_of(operation.kind).target is Target.TOKENS:
            script = Script(self.versions[step.revision.text_id].text.script)
            annotation.reading = pieces_of(payload.pop("tokens"), script)
            annotation.quote = operation.quote
        return annotation

    def _pointer(self, point: Point, step: Step) -> Pointer:
        if point.origin:
            file = self._file_with(point.origin, step)
            return Pointer(file, point.offset, point.side, point.origin)
        version = self.versions[step.revision.text_id]
        steps, character = version.grid.locate(point.offset or 0, point.side)
        return Pointer(version.record.file, character, point.side, steps=steps)

    def _file_with(self, id: str, step: Step) -> str:
        holder = self.histories.holder(id, step)
        return self.files[holder.pk] if holder and holder.pk != step.revision.layer_id else ""
