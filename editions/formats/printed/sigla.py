"""The witnesses of a book: how each is printed, and which of them the text follows."""

from collections import Counter

from editions.formats.printed.book import Run, Siglum, Style
from editions.formats.printed.writing import NO_BREAK_SPACE, THIN_SPACE, THIN_TIE, is_wide, runs_of
from editions.text.apparatus.placing import PlacedEntry
from editions.text.apparatus.sigla import PRINTED_BASES, Witness, letter_sigla, taisho_name

_MOST_TIED = 6
_LONGEST = 7  # an edition's id would swamp the readings


class Sigla:
    def __init__(self, witnesses: list[Witness], entries: list[PlacedEntry]) -> None:
        self.witnesses = witnesses
        taken = {each.siglum for each in witnesses}
        free = (letter for letter in letter_sigla() if letter not in taken)
        self.printed = {
            each.siglum: next(free) if len(each.siglum) > _LONGEST else each.siglum
            for each in witnesses
        }
        differing = {s for each in entries for r in each.entry.readings for s in r.witnesses}
        agreeing = Counter(siglum for each in entries for siglum in each.entry.witnesses)
        # To name these with every lemma would say nothing. The list of sigla says it once.
        self.followed = [
            each.siglum
            for each in witnesses
            if agreeing[each.siglum] * 2 > len(entries)
            and (each.siglum in PRINTED_BASES or each.siglum not in differing)
        ]

    def runs(self, sigla: tuple[str, ...]) -> list[Run]:
        """With the space before them. A line ends only within a long row of them."""
        runs: list[Run] = []
        thin = THIN_TIE if len(sigla) <= _MOST_TIED else THIN_SPACE
        for index, siglum in enumerate(sigla):
            printed = self.printed.get(siglum, siglum)
            close = index and len(printed) == len(runs[-1].text) == 1
            first = NO_BREAK_SPACE + THIN_TIE * is_wide(printed[0])
            runs.append(Run(thin if close else " " if index else first))
            runs += runs_of(printed, Style.SIGLUM) or [Run("?", Style.SIGLUM)]
        return runs

    def joined(self, some: tuple[str, ...], more: tuple[str, ...]) -> tuple[str, ...]:
        """Two rows as one, in the order of the list."""
        return tuple(s for s in self.printed if s in some or s in more) if some else more

    def listed(self) -> list[Siglum]:
        return [Siglum(self.printed[each.siglum], self._name(each)) for each in self.witnesses]

    def _name(self, witness: Witness) -> str:
        siglum = witness.siglum
        name = witness.name or (taisho_name(siglum) if is_wide(siglum[0]) else "")
        known_as = witness.edition or (siglum if self.printed[siglum] != siglum else "")
        if name and known_as and known_as not in name:
            return f"{name} ({known_as})"
        return name or known_as

    def remark(self) -> str:
        names = [self.printed[siglum] for siglum in self.followed]
        listed = " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
        return f"Where an entry does not say otherwise, the text is that of {listed}." * bool(names)
