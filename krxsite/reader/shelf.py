"""A work with all its editions, as the pages need them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from django.db.models import Q
from django.http import Http404

from editions.formats.records import GroupType
from editions.formats.xml import as_id
from editions.layers.reading import Texts
from editions.layers.stacks import Choice, Stack, stacks_of
from editions.library.lookup import NotFound, base_of
from editions.library.models import Edition, EditionGroup, User, Work
from editions.library.roles import may_read

_SUGGESTED = 3


@dataclass
class Shelf:
    work: Work
    editions: list[Edition]
    # Once it is opened: each edition's layers, and what reads the texts with them.
    stacks: dict[Edition, Stack] = field(default_factory=dict)
    texts: Texts = field(default_factory=Texts)

    @classmethod
    def of(cls, key: str, user: User, only: Iterable[str] | None = None) -> "Shelf":
        """With `only`, just the editions so named and the translations."""
        editions = Edition.objects.filter(work__key=as_id(key)).with_text().select_related("work")
        if only is not None:
            editions = editions.filter(
                Q(key__in=list(map(as_id, only))) | Q(group__type=GroupType.TRANSLATION)
            )
        found = list(editions)
        work = found[0].work if found else Work.objects.called(key).first()
        if work is None or not may_read(user, work):
            raise Http404(f"There is no work {key}.")
        return cls(work, found)

    def open(self, user: User, choice: Choice) -> None:
        try:
            self.stacks = stacks_of(self.editions, user, choice, own=True)
        except NotFound as error:
            raise Http404(str(error)) from None
        self.texts = Texts(self.stacks.values())

    def find(self, key: str) -> Edition:
        wanted = as_id(key)
        for edition in self.editions:
            if edition.key == wanted:
                return edition
        raise Http404(f"{self.work.title} has no edition {key}.")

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
