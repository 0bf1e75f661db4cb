"""Reads what a user typed. Nothing of it but keys ever reaches a database."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import regex

from editions.text.keys import key_of, scan_loose
from editions.text.scanning import UNENCODED

LONGEST_QUERY = 1000  # as typed
LONGEST_PHRASE = 200  # in tokens
LONGEST_TERM = 50  # a phrase beside an operator
MOST_TERMS = 20
FARTHEST = 100  # which is also what AND and NOT mean
NEAR = 10
WILDCARD = ""
_DEEPEST = 5

# For each of its tokens, the keys that may stand there.
Phrase = tuple[str, ...]

_OPERATOR = r"(?<![^\W\u2e80-\U0003ffff])(?:AND|OR|NOT|NEAR(?:/\w*?)?)(?![^\W\u2e80-\U0003ffff]|/)"
_LEXEME = re.compile(rf'"(?P<quoted>[^"]*)"|(?P<operator>{_OPERATOR})|(?P<bracket>[()])')


class BadQuery(ValueError):
    """The message says what to type instead."""


class Condition(NamedTuple):
    phrases: tuple[Phrase, ...]  # any will do
    within: int  # at most so many tokens lie between it and the hit
    wanted: bool


class Clause(NamedTuple):
    """The occurrences of a phrase that meet every condition."""

    phrase: Phrase
    conditions: tuple[Condition, ...] = ()


class Query(NamedTuple):
    clauses: tuple[Clause, ...]  # a hit of any is a hit

    def phrases(self) -> Iterator[Phrase]:
        for clause in self.clauses:
            yield clause.phrase
            yield from (each for condition in clause.conditions for each in condition.phrases)

    def companions(self) -> set[Phrase]:
        """Those that AND or NEAR want beside a hit."""
        conditions = (each for clause in self.clauses for each in clause.conditions)
        return {phrase for each in conditions if each.wanted for phrase in each.phrases}

    @property
    def keys(self) -> str:
        """Each once."""
        return "".join(dict.fromkeys("".join(place for each in self.phrases() for place in each)))

    def widened(self, forms: Callable[[str], str]) -> "Query":
        def wide(phrase: Phrase) -> Phrase:
            return tuple(place and forms(place) for place in phrase)

        return Query(
            tuple(
                Clause(
                    wide(phrase), tuple(c._replace(phrases=(*map(wide, c.phrases),)) for c in cs)
                )
                for phrase, cs in self.clauses
            )
        )


def parse_query(typed: str) -> Query:
    """Raises `BadQuery`."""
    if not typed.strip():
        raise BadQuery("Type a character or a phrase to search for.")
    if len(typed) > LONGEST_QUERY:
        raise BadQuery(f"The query has {len(typed):,} characters, and can have {LONGEST_QUERY:,}.")
    parser = _Parser(_lexemes(typed))
    query = Query(tuple(dict.fromkeys(parser.alternatives(0))))
    if parser.waiting:
        raise BadQuery(parser.misplaced())
    phrases = set(query.phrases())
    if len(phrases) > MOST_TERMS or sum(1 for _ in query.phrases()) > MOST_TERMS * 3:
        raise BadQuery(f"That is too much at once. A query can have {MOST_TERMS} terms.")
    conditional = any(clause.conditions for clause in query.clauses)
    longest = LONGEST_TERM if conditional else LONGEST_PHRASE
    if (size := max(map(len, phrases))) > longest:
        beside = "Beside AND, NOT or NEAR, a" if conditional else "A"
        raise BadQuery(f"{beside} phrase can have {longest} characters, and this has {size}.")
    return query


def _lexemes(typed: str) -> list[str | Phrase]:
    """Operators, brackets and phrases. Without operators, brackets are mere punctuation."""
    # The description of an unencoded character has brackets of its own.
    masked = regex.sub(UNENCODED, lambda found: "字" * len(found[0]), typed)
    matches = list(_LEXEME.finditer(masked))
    structured = any(match["operator"] for match in matches)
    found: list[str | Phrase] = []
    places: list[str] = []
    done = 0
    for match in matches:
        places += _places(typed[done : match.start()])
        done = match.end()
        if match["quoted"] is not None:
            places += map(key_of, scan_loose(typed[match.start() : done]).tokens)
        elif structured:
            found += [tuple(places)] * bool(places) + [match[0]]
            places = []
    places += _places(typed[done:])
    if not (found or places):
        raise BadQuery("There is no character to search for. Punctuation and spaces are ignored.")
    return found + [tuple(places)] * bool(places)


def _places(text: str) -> list[str]:
    tokens, gaps = scan_loose(text)
    if any('"' in gap for gap in gaps):
        raise BadQuery('A quotation mark " is opened but not closed.')
    if any("*" in gap for gap in gaps):
        raise BadQuery("* is no wildcard here. Use ? for any one character, or NEAR for a gap.")
    places = [WILDCARD] * gaps[0].count("?")
    for token, gap in zip(tokens, gaps[1:], strict=True):
        places += [key_of(token)] + [WILDCARD] * gap.count("?")
    return places


class _Parser:
    def __init__(self, lexemes: list[str | Phrase]) -> None:
        self.waiting = lexemes[::-1]
        self.last = ""  # operator or bracket

    def take(self, *starts: str) -> str:
        if self.waiting and isinstance(word := self.waiting[-1], str) and word.startswith(starts):
            self.last = word
            self.waiting.pop()
            return word
        return ""

    def alternatives(self, depth: int) -> list[Clause]:
        clauses = self.conditioned(depth)
        while self.take("OR"):
            clauses += self.conditioned(depth)
        return clauses

    def conditioned(self, depth: int) -> list[Clause]:
        clauses = self.term(depth)
        while operator := self.take("AND", "NOT", "NEAR"):
            wanted = not (operator == "NOT" or (operator == "AND" and self.take("NOT")))
            operator = (not wanted and self.take("NEAR")) or operator
            within, others = _distance(operator), self.term(depth)
            if any(each.conditions for each in others):
                raise BadQuery(f"Brackets after {operator} can hold only terms joined by OR.")
            condition = Condition(tuple(each.phrase for each in others), within, wanted)
            clauses = [Clause(phrase, (*former, condition)) for phrase, former in clauses]
        return clauses

    def term(self, depth: int) -> list[Clause]:
        if self.take("("):
            if depth == _DEEPEST:
                raise BadQuery(f"Brackets can be nested {_DEEPEST} deep.")
            clauses = self.alternatives(depth + 1)
            if not self.take(")"):
                raise BadQuery(self.misplaced())
            return clauses
        phrase = self.waiting.pop() if self.waiting else None
        if not isinstance(phrase, tuple):
            raise BadQuery(_lacking(self.last, phrase))
        if not any(phrase):
            raise BadQuery("A term needs at least one character besides ?.")
        return [Clause(phrase)]

    def misplaced(self) -> str:
        if not self.waiting:
            return "A bracket ( is opened but not closed."
        if self.waiting[-1] == ")":
            return "A bracket ) is closed but was never opened."
        return "Put AND, OR, NOT or NEAR between a bracket and the term beside it."


def _distance(operator: str) -> int:
    name, slash, number = operator.partition("/")
    if not slash:
        return NEAR if name == "NEAR" else FARTHEST
    if not re.fullmatch("[0-9]{1,3}", number) or int(number) > FARTHEST:
        raise BadQuery(f"NEAR takes a distance from 0 to {FARTHEST}, as in 仁 NEAR/5 義.")
    return int(number)


def _lacking(last: str, met: str | None) -> str:
    operator = next((each for each in (last, met) if each and each not in "()"), None)
    if operator is None:
        return "A term is missing in the brackets."
    return (
        f"{operator[:12]} needs a term on either side, as in 仁 {operator[:12]} 義."
        " To search for the word itself, write it in small letters."
    )
