"""Compares the revisions of layer files with those that are stored, and appends the new ones."""

from datetime import UTC, datetime
from functools import cached_property

from editions.formats.hypereidoc.layer_reader import at_line
from editions.formats.hypereidoc.records import RevisionRecord
from editions.formats.problems import SourceError
from editions.layers.appending import append
from editions.layers.entries import difference
from editions.layers.files.admitting import Change, Claim, admit
from editions.layers.files.arrivals import Arrival, Arrivals
from editions.layers.files.histories import Histories, Step, steps_of
from editions.layers.models import Layer, Revision
from editions.layers.stacks import MOST_LAYERS, Pin, Stack
from editions.library.models import BaseText
from editions.text.layers.checking import is_same
from editions.text.layers.problems import Invalid

_UNDATED = datetime.max.replace(tzinfo=UTC)


class Replay:
    def __init__(self, arrivals: Arrivals) -> None:
        self.arrivals = arrivals
        self.last: dict[int, Revision] = {}  # by layer

    def run(self) -> None:
        waiting = list(self.arrivals.by_layer.values())
        for arrival in waiting:
            self._compare(arrival)
        while waiting := [each for each in waiting if not each.is_done]:
            # In the order in which they were made, which is nearly that of their dependencies.
            waiting.sort(key=lambda each: each.coming.date or _UNDATED)
            ready = (each for each in waiting if not self._awaited(each))
            mutual = (each for each in waiting if self._can_go_first(each))
            if (chosen := next(ready, None) or next(mutual, None)) is None:
                cause = "this revision and one of another layer each depend on the other"
                raise SourceError(waiting[0].record.origin, cause, waiting[0].coming.line)
            with at_line(chosen.record.origin, chosen.coming.line):
                self._append(chosen)

    def _compare(self, arrival: Arrival) -> None:
        layer, record = arrival.layer, arrival.record
        if layer not in self.arrivals.public:
            # Even to say how it differs would tell of what its owner has kept back since.
            record.revisions = []
            return
        steps = steps_of(layer)
        for step, revision in zip(steps, record.revisions, strict=False):
            with at_line(record.origin, revision.line):
                if differs := self._difference(arrival, revision, step):
                    raise Invalid(
                        f"The history has diverged: revision {step.revision.number} of "
                        f"{layer.name} differs in {differs} from the one on this site."
                    )
        if steps:
            self.last[layer.pk] = steps[-1].revision
        if layer.role == Layer.Role.PERSONAL and not arrival.is_done:
            cause = f"{layer.name} is a user's own layer here, and a file cannot add to it"
            raise SourceError(record.origin, cause, arrival.coming.line)

    def _difference(self, arrival: Arrival, revision: RevisionRecord, step: Step) -> str:
        stored, text = step.revision, self.arrivals.version(revision.base).text
        # A file that names no version means the text of the day on which it was first loaded.
        if not revision.base.digest:
            text = self.arrivals.versions[stored.text_id].text
            revision.base = revision.base._replace(version=text.version, digest=text.digest)
        same = {
            "its base text": text.digest == self.arrivals.versions[stored.text_id].text.digest,
            "its author": revision.author == stored.author_name,
            "its approver": revision.approver == stored.approver_name,
            "its reason": revision.reason == stored.reason,
            # Each site follows a changed source in its own time.
            "its date": revision.date in (None, stored.created_at) or not stored.author_name,
            "what it reverts": revision.reverts == stored.reverts,
        }
        if unlike := next((what for what, equal in same.items() if not equal), ""):
            return unlike
        claims = self._claims(arrival, revision)
        said = {claim.operation.id: claim.operation for claim in claims}
        has = {stay.operation.id: stay.operation for stay in step.added}
        if said.keys() - has.keys():
            return "its operations"
        if any(claim.annotation.size is None for claim in claims):
            pins = self._public_pins(stored) | {arrival.layer: stored.number - 1}
            stack = self._stack(text, pins)
            change = Change(stack, arrival.layer, claims, self._withdrawn(arrival, revision))
            said = admit(change, self.arrivals.public).operations
        if not all(is_same(operation, has[id]) for id, operation in said.items()):
            return "its operations"
        withdrawn = {stay.operation.id for stay in step.withdrawn}
        gone = set(self._withdrawn(arrival, revision))
        lacking = has.keys() - said.keys()
        if len(lacking) > revision.omitted and not lacking <= self._hidden:
            return "its operations"
        if gone - withdrawn or not (withdrawn - gone).isdisjoint(arrival.ids):
            return "what it withdraws"
        return ""

    @cached_property
    def _hidden(self) -> set[str]:
        """What this site's own exports leave out, so that a copy of one has never had it."""
        histories = Histories(self.arrivals.public, ())
        stays = (stay for steps in histories.steps.values() for s in steps for stay in s.added)
        return {stay.operation.id for stay in stays if stay.hidden}

    def _claims(self, arrival: Arrival, revision: RevisionRecord) -> list[Claim]:
        claims: dict[str, Claim] = {}
        for annotation in revision.added:
            with at_line(arrival.record.origin, annotation.line):
                operation = self.arrivals.operation(arrival, revision.base, annotation)
                if operation.id in claims:
                    raise Invalid(f"One revision adds {annotation.id} twice.")
            claims[operation.id] = Claim(operation, annotation, arrival.record.origin)
        return list(claims.values())

    def _withdrawn(self, arrival: Arrival, revision: RevisionRecord) -> list[str]:
        return [arrival.id_of(each) for each in revision.withdrawn]

    def _pins(self, arrival: Arrival) -> dict[Layer, int]:
        """Of its next revision. A layer that is only pointed into is taken at its latest."""
        revision, pins = arrival.coming, {}
        with at_line(arrival.record.origin, revision.line):
            for file, number in revision.depends.items():
                layer = self.arrivals.layer_in(file)
                pins[layer] = self._pin(layer, number, revision)
        if not arrival.record.exported and (last := self.last.get(arrival.layer.pk)):
            pins = self._public_pins(last) | pins
        for annotation in (each for each in revision.added if each.size is None):
            for pointer in (annotation.start, annotation.end):
                if pointer.annotation and pointer.file:
                    with at_line(arrival.record.origin, annotation.line):
                        layer = self.arrivals.layer_in(pointer.file)
                    pins.setdefault(layer, self._latest(layer))
        pins.pop(arrival.layer, None)
        return pins

    def _public_pins(self, revision: Revision) -> dict[Layer, int]:
        """A refusal can quote the text that was woven, so no other layer may be part of that."""
        public = {str(each.pk): each for each in self.arrivals.public}
        return {public[pk]: number for pk, number in revision.depends.items() if pk in public}

    def _pin(self, layer: Layer, number: int, revision: RevisionRecord) -> int:
        if layer.role == Layer.Role.SOURCE and number:
            # It is made anew here, with a revision for each text that this site has had.
            text = self.arrivals.version(revision.base).text
            made = layer.revisions.filter(text__version__lte=text.version).order_by("-number")
            return made.values_list("number", flat=True).first() or 0
        if number > self._latest(layer):
            raise Invalid(f"It depends on revision {number} of {layer.name}, which is not loaded.")
        return number

    def _latest(self, layer: Layer) -> int:
        arrival = self.arrivals.by_layer.get(layer.pk)
        return max(layer.head, len(arrival.record.revisions) if arrival else 0)

    def _awaited(self, arrival: Arrival) -> dict[Layer, int]:
        return {layer: n for layer, n in self._pins(arrival).items() if n > layer.head}

    def _can_go_first(self, arrival: Arrival) -> bool:
        """Layers that depend on each other follow a changed source all at once."""
        return all(
            number == layer.head + 1 and self._starts_anew(self.arrivals.by_layer[layer.pk])
            for layer, number in self._awaited(arrival).items()
        )

    def _starts_anew(self, arrival: Arrival) -> bool:
        with at_line(arrival.record.origin, arrival.coming.line):
            text = self.arrivals.version(arrival.coming.base).text
        last = self.last.get(arrival.layer.pk)
        return last is not None and last.text_id != text.pk

    def _stack(self, text: BaseText, pins: dict[Layer, int]) -> Stack:
        ordered = sorted(pins.items(), key=lambda pin: not pin[0].is_current)
        return Stack(self.arrivals.edition, text, tuple(Pin(*pin) for pin in ordered))

    def _append(self, arrival: Arrival) -> None:
        layer, revision, last = arrival.layer, arrival.coming, self.last.get(arrival.layer.pk)
        text, pins = self.arrivals.version(revision.base).text, self._pins(arrival)
        if last and self.arrivals.versions[last.text_id].text.version > text.version:
            raise Invalid(f"The history has diverged: {layer.name} lies on a later text here.")
        if not arrival.record.exported:
            pins = self._with_those_below(pins, layer)
        if layer.is_current and pins:
            raise Invalid("The current text depends on no other layer.")
        if len(pins) > MOST_LAYERS:
            raise Invalid(f"A layer depends on at most {MOST_LAYERS} others.")
        if any(other not in self.arrivals.public for other in pins):
            raise Invalid("It depends on a layer that is not public on this site.")
        own = self._claims(arrival, revision)
        beside = [self.arrivals.by_layer[other.pk] for other, n in pins.items() if n > other.head]
        borrowed = [claim for other in beside for claim in self._claims(other, other.coming)]
        moved = [
            operation
            for other, number in pins.items()
            if last and last.text_id == text.pk
            if (former := last.depends.get(str(other.pk), 0)) != number
            for operation in difference(other, text, former, number)[0]
        ]
        following = arrival.record.revisions[layer.head + 1 : layer.head + 2]
        fleeting = {id for each in following for id in self._withdrawn(arrival, each)}
        change = Change(
            self._stack(text, pins | {layer: layer.head}),
            layer,
            [*borrowed, *own],
            self._withdrawn(arrival, revision),
            moved,
            () if layer.is_current else fleeting,
        )
        operations, withdrawn, weave = admit(change, self.arrivals.public)
        optional = {"created_at": revision.date, "summary": revision.summary}
        self.last[layer.pk] = append(
            layer,
            text,
            [operations[claim.operation.id] for claim in own],
            withdrawn,
            weave=weave,
            announce=False,
            depends={str(other.pk): number for other, number in pins.items()},
            author_name=revision.author,
            approver_name=revision.approver,
            reason=revision.reason,
            reverts=revision.reverts,
            **{name: value for name, value in optional.items() if value},
        )

    def _with_those_below(self, pins: dict[Layer, int], own: Layer) -> dict[Layer, int]:
        """A stored revision names all that it lies on, and not just the next layer down."""
        below: dict[Layer, int] = {}
        for layer, number in pins.items():
            for revision in layer.revisions.filter(number=number):
                below |= self._public_pins(revision)
        below.pop(own, None)
        return below | pins
