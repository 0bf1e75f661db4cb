"""A work with all its editions, as the pages need them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from operator import attrgetter

from django.db.models import Q
from django.http import Http404

from editions.formats.records import GroupType
from editions.formats.xml import as_id
from editions.layers.reading import Texts
from editions.layers.stacks import Choice, Stack, stacks_of
from editions.layers.witnesses import find_witness, witnesses_of
from editions.library.lookup import NotFound, base_of
from editions.library.models import Edition, EditionGroup, User, Work
from editions.library.roles import may_read
from editions.text.apparatus.sigla import Witness, bare

_SUGGESTED = 3


@dataclass
class Shelf:
    work: Work
    editions: list[Edition]
    # Once it is opened: each edition's layers, and what reads the texts with them.
    stacks: dict[Edition, Stack] = field(default_factory=dict)
    texts: Texts = field(default_factory=Texts)
    _witnesses: dict[str, list[Witness]] = field(default_factory=dict)

    @classmethod
    def of(cls, key: str, user: User, only: Iterable[str] | None = None) -> "Shelf":
        """With `only`, just the editions so named and the translations."""
        editions = Edition.objects.filter(work__key=as_id(key)).with_text()
        editions = editions.select_related("work", "facsimile")
        if only is not None:
            keys = {as_id(key) for each in only for key in (each, each.partition(":")[0])}
            editions = editions.filter(Q(key__in=keys) | Q(group__type=GroupType.TRANSLATION))
        found = list(editions)
        work = found[0].work if found else Work.objects.called(key).first()
        if work is None or not may_read(user, work):
            raise Http404(f"There is no work {key}.")
        return cls(work, found)

    def open(self, user: User, choice: Choice, in_view: Sequence[Edition] = ()) -> None:
        """`in_view` may stand for witnesses. The first of them is read by `texts`."""
        try:
            self.stacks = stacks_of(self.editions, user, choice, own=True)
            own = list(self.stacks.values())
            for edition in filter(attrgetter("witness"), in_view):
                self.admit(edition)
        except NotFound as error:
            raise Http404(str(error)) from None
        self.texts = Texts([*own, *(self.stacks[edition] for edition in in_view[:1])])

    def admit(self, edition: Edition) -> Edition:
        """Give a witness its stack. Raises `NotFound` unless the open layers declare it."""
        stack = self.stacks[self.find(edition.key)]
        siglum = find_witness(stack, edition.witness, self.witnesses(edition)).siglum
        edition.text, edition.witness = stack.text, siglum
        self.stacks[edition] = replace(stack, edition=edition, witness=siglum)
        return edition

    def witnesses(self, edition: Edition) -> list[Witness]:
        if edition.key not in self._witnesses:
            self._witnesses[edition.key] = witnesses_of(self.stacks[self.find(edition.key)])
        return self._witnesses[edition.key]

    def witness_of(self, edition: Edition) -> Witness | None:
        """That it stands for."""
        declared = self.witnesses(edition) if edition.witness else ()
        return next((each for each in declared if each.siglum == edition.witness), None)

    def find(self, reference: str) -> Edition:
        """By its id, which for a witness is followed by a colon and the siglum."""
        key, _, siglum = reference.partition(":")
        editions = {edition.key: edition for edition in self.editions}
        if whole := editions.get(as_id(reference)):
            return whole
        if as_id(key) not in editions:
            raise Http404(f"{self.work.title} has no edition {key}.")
        return editions[as_id(key)].as_witness(bare(siglum))

    @property
    def groups(self) -> list[tuple[EditionGroup | None, list[Edition]]]:
        members: dict[EditionGroup | None, list[Edition]] = {}
        for edition in self.editions:
            members.setdefault(edition.group, []).append(edition)
        return list(members.items())

    @property
    def base(self) -> Edition:
        return base_of(self.editions)

    def companions(self, lead: Edition) -> list[Edition]:
        """Columns to begin with: editions of as many groups as may be, and a translation."""
        others = [e for e in self.editions if e != lead and e.group_type != GroupType.OTHER]
        originals = [each for each in others if not each.is_translation]
        translations = [each for each in others if each.is_translation][:1]
        # A punctuated reading text speaks best for its group.
        spokesmen = [
            min(members, key=lambda each: each.type != "interpretative")
            for group, members in self.groups
            if group != lead.group and members[0] in originals
        ]
        own = [each for each in originals if each.group == lead.group]
        ranked = dict.fromkeys(chain(own[:1], spokesmen[::-1], originals))
        chosen = list(ranked)[: _SUGGESTED - len(translations)]
        return sorted(chosen, key=lambda each: each.position) + translations
