"""What an annotation's reviews come to."""

from collections.abc import Collection
from dataclasses import dataclass, field

from editions.lexicon.models import Review
from editions.library.sql import select_any

_NAMED_AT_ONCE = 5000
Verdict = Review.Verdict


@dataclass
class Standing:
    """Each peer has one vote, their latest."""

    votes: dict[tuple[int | None, str], str] = field(default_factory=dict)  # by account and name
    comments: int = 0
    example: bool = False

    def hear(self, verdict: str, text: str, account: int | None, name: str) -> None:
        self.comments += bool(text) and verdict != Verdict.RECORDED
        if verdict in (Verdict.APPROVE, Verdict.DELETE, Verdict.ABSTAIN):
            self.votes[account, "" if account else name] = verdict
        elif verdict in (Verdict.EXAMPLE, Verdict.NO_EXAMPLE):
            self.example = verdict == Verdict.EXAMPLE
        elif verdict == Verdict.REMOVED:  # if it is seen again, an editor has restored it
            self.votes = {who: vote for who, vote in self.votes.items() if vote != Verdict.DELETE}

    @property
    def approvals(self) -> int:
        return [*self.votes.values()].count(Verdict.APPROVE)

    @property
    def objections(self) -> int:
        return [*self.votes.values()].count(Verdict.DELETE)

    def vote_of(self, account: int | None) -> str:
        return self.votes.get((account, ""), "") if account else ""


def standings(edition: int, annotations: Collection[str]) -> dict[str, Standing]:
    """By id, of those that have been reviewed."""
    test, values = "edition_id = %s", list[int | str]([edition])
    if len(annotations) <= _NAMED_AT_ONCE:
        values += annotations
        test += f" AND annotation IN ({', '.join(['%s'] * len(annotations))})"
    columns = "id, annotation, verdict, text, author_id, author_name"
    found: dict[str, Standing] = {}
    for _, key, *said in sorted(
        select_any(Review, columns, [(test, [values] * bool(annotations))])
    ):
        found.setdefault(key, Standing()).hear(*said)
    return found
