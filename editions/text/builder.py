"""Turns what a format's reader finds into tokens, punctuation and marks."""

import re
from bisect import insort
from collections.abc import Mapping
from functools import lru_cache, partial
from operator import itemgetter

import regex

from editions.text.characters import SCANNERS, STAND_IN, is_unencoded
from editions.text.passage import Passage
from editions.text.scanning import trailing
from editions.text.tokens import Kind, Mark, Role, Script

# A longer phrase is cut, so that a page or a pane never has to read far for a phrase's edge.
LONGEST_PHRASE = 400
_LONG_PHRASE = LONGEST_PHRASE * 3 // 4
_LONGEST_RUN = LONGEST_PHRASE // 2
_LONGEST_TITLE = 80
_COMMON, _STOPS = "\u4e00-\u9fff", "，。、；：？！「」『』（）　"
_USUAL = re.compile(f"[{_COMMON}{_STOPS}]*")
_RUN_AND_STOPS = re.compile(f"(?=.)([{_COMMON}]*)([{_STOPS}]*)")
_WORD = regex.compile(r"[\p{L}\p{N}]")
_SENTENCE_END = regex.compile(r"[.;:?!·;，。；：？！]\S*\s|[，。；：？！]")
_HAN_CLAUSE_END = regex.compile("[，。；：？！．｡]|^[,;:?!]")
_mark = partial(tuple.__new__, Mark)  # thrice as fast as Mark()


class TextBuilder:
    """Call `write`, `token`, `mark` and `phrase` in reading order, then `finish`."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.role: str = Role.TEXT
        self.count = 0
        # For running text, where only punctuation tells where a phrase ends.
        self.cut_at_punctuation = False
        self._scanner = SCANNERS[script]
        self._text = Passage()
        self._chars: list[str] = []
        self._roles: list[str] = []
        self._loose = ""  # punctuation since the last token
        self._break: int | None = None  # where in it a line or phrase began
        self._part: int | None = None  # where it is divided, if the source says so
        self._phrase_name = "p"
        self._phrase_ref = ""
        self._phrase_due = True
        self._paragraph_due = False
        self.phrase_start = 0
        self._name_uses: dict[str, int] = {}

    @property
    def pending(self) -> str:
        """What hangs after the last token so far, with a newline if its phrase has ended."""
        return self._loose.rstrip(" ") + "\n" if self._phrase_due else self._loose

    def write(self, text: str) -> None:
        """Add running text, sorting it into tokens and what hangs on them."""
        if self.script is Script.HAN and len(text) <= _LONGEST_RUN and _USUAL.fullmatch(text):
            # Most lines have only common characters and stops, which `re` sorts far faster.
            for run, stops in _RUN_AND_STOPS.findall(text):
                if run:
                    self._add(run)
                self._loose += stops
            return
        done = 0
        for match in self._scanner.finditer(text):
            start, end = match.span()
            if start > done:
                self._loose += text[done:start]
            done = end
            if match.lastgroup != "run":
                self.token(text[start:end])
            elif end - start <= _LONGEST_RUN:
                self._add(text[start:end])
            else:
                for cut in range(start, end, _LONGEST_RUN):
                    self._add(text[cut : min(cut + _LONGEST_RUN, end)])
        self._loose += text[done:]

    def token(self, text: str, extras: Mapping[str, str] | None = None) -> None:
        """Add exactly one token, however many code points it is written with."""
        if extras:
            self._text.extras[self.count] = dict(extras)
        if len(text) > 1:
            self._text.long[self.count] = text
            text = STAND_IN if is_unencoded(text) else text[0]
        self._add(text)

    def punctuate(self, text: str) -> None:
        """Add something that is no token, whatever it is written with."""
        self._loose += text

    def part(self) -> None:
        """The punctuation so far follows the last token, and any more precedes the next."""
        if self._part is None:
            self._part = len(self._loose)

    def hang(self, before: str, after: str) -> None:
        """Set the last token's punctuation, for a source that has divided it already."""
        for column, value in ((self._text.before, before), (self._text.after, after)):
            if value:
                column[self.count - 1] = value

    def space(self) -> None:
        """Keep words apart at the end of a line or element."""
        if self.script is Script.ALPHABETIC and self.count and not self._loose[-1:].isspace():
            self._loose += " "

    def mark(self, kind: Kind, value: str = "", ref: str = "", size: int = 0, ed: str = "") -> None:
        if kind is Kind.LINE and self._break is None:
            self._break = len(self._loose)
        self._text.marks.append(_mark((self.count, kind, value, ref, size, ed)))

    def paragraph(self) -> None:
        """Begin a paragraph at the next token, if there is one. Asking twice is asking once."""
        self._paragraph_due = True

    def footnote(self, text: str, start: int | None = None) -> None:
        """Annotate the tokens from `start` to here, or just this place."""
        size = 0 if start is None else self.count - start
        self._insert(Mark(max(self.count - 1, 0), Kind.FOOTNOTE, text, size=size))

    def heading(self, start: int, title: str, level: int) -> None:
        """Enter the text from `start` to here in the contents."""
        if title := " ".join(title.split())[:_LONGEST_TITLE]:
            self._insert(Mark(start, Kind.HEADING, title, size=level))

    def phrase(self, name: str = "", ref: str = "") -> None:
        """Begin a phrase at the next token. Without a name it is numbered after the last."""
        self._phrase_due = True
        self._phrase_name, self._phrase_ref = name or self._phrase_name, ref
        self._end_unit()

    def name_phrases(self, name: str) -> None:
        """Name the phrases that begin from here on, without ending the current one."""
        self._phrase_name = name

    def written_since(self, start: int) -> str:
        """The tokens from `start` on with their punctuation, to serve as a title."""
        tail: list[str] = []
        missing = self.count - start
        for piece in reversed(self._chars):
            if missing <= 0:
                break
            tail.append(piece[-missing:])
            missing -= len(piece)
        text = self._text
        written = [
            text.before.get(tp, "") + text.long.get(tp, char) + text.after.get(tp, "")
            for tp, char in enumerate("".join(reversed(tail)), start)
        ]
        if written:
            return "".join(written) + self._loose
        return self._loose[self._break or 0 :]

    def finish(self) -> Passage:
        self._end_unit()
        if self.count and (loose := self._loose.rstrip()):
            last = self.count - 1
            self._text.after[last] = self._text.after.get(last, "") + loose
        self._text.chars, self._text.roles = "".join(self._chars), "".join(self._roles)
        return self._text

    def _insert(self, mark: Mark) -> None:
        insort(self._text.marks, mark, key=itemgetter(0))

    def _end_unit(self) -> None:
        if self._break is None:
            self._break = len(self._loose)
        elif _WORD.search(alone := self._loose[self._break :]):
            # A line of digits or letters belongs to neither neighbour: "No. 251", "1．1Ｂ".
            self._text.marks.append(Mark(self.count, Kind.LABEL, alone.strip()))
            self._loose = self._loose[: self._break]

    def _add(self, chars: str) -> None:
        at_gap = self._loose or self.script is Script.HAN
        if loose := self._loose:
            self._hang(loose)
        self._break = self._part = None
        if self._paragraph_due:
            self._text.marks.append(Mark(self.count, Kind.PARAGRAPH))
            self._paragraph_due = False
        length, size = self.count - self.phrase_start, len(chars)
        if self._phrase_due or length + size > LONGEST_PHRASE or (length > _LONG_PHRASE and at_gap):
            self._begin_phrase()
        self._chars.append(chars)
        self._roles.append(self.role * size)
        self.count += size

    def _begin_phrase(self) -> None:
        name = self._phrase_name
        uses = self._name_uses[name] = self._name_uses.get(name, 0) + 1
        name = name if uses == 1 else f"{name}-{uses}"
        self._text.marks.append(_mark((self.count, Kind.PHRASE, name, self._phrase_ref, 0, "")))
        self._phrase_due, self.phrase_start = False, self.count

    def _hang(self, loose: str) -> None:
        count, self._loose = self.count, ""
        after, before, ends = _parted(loose, self.script, self._break)
        if self._part is not None or not count:
            cut = (self._part or 0) if count else 0
            after, before, ends = loose[:cut], loose[cut:], ends and bool(count)
        if after:
            self._text.after[count - 1] = after
        if before:
            self._text.before[count] = before
        if ends and self.cut_at_punctuation:
            self._phrase_due = True


@lru_cache(maxsize=4096)
def _parted(loose: str, script: Script, line_break: int | None) -> tuple[str, str, bool]:
    """What follows one token, what precedes the next, and whether a clause ends there."""
    cut = trailing(loose, script, line_break)
    ending = _HAN_CLAUSE_END if script is Script.HAN else _SENTENCE_END
    return loose[:cut], loose[cut:], bool(ending.search(loose[:cut]))
