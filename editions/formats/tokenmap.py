"""A manifest's `tokenmap`: which elements or lines hold headings, notes and so on."""

import regex

from editions.formats.problems import SourceError
from editions.formats.records import EditionRecord, Format
from editions.formats.xml import Element, name_of

_TEST = r"""\[@(?:\w+:)?([\w.-]+)(?:\s*=\s*(['"])(.*?)\2)?\]"""
_ELEMENT = regex.compile(r"/{0,2}(?:[\w.-]+:)?([A-Za-z][\w.-]*)((?:\[@.*\])?)")
_PATIENCE = 2.0  # seconds for one expression on one line


class TokenMap:
    def __init__(self, edition: EditionRecord) -> None:
        self._edition = edition
        self._elements: list[tuple[str, dict[str, str | None], str]] = []
        self._lines: list[tuple[regex.Pattern[str], str]] = []
        for rule in edition.tokenmap:
            source, role = rule.get("src"), rule.get("tok")
            if not source or not role:
                continue
            if edition.format is Format.TEI and (element := _ELEMENT.fullmatch(source)):
                tests = regex.findall(_TEST, element[2])
                wanted = {key: value if quote else None for key, quote, value in tests}
                self._elements.append((element[1], wanted, role))
                continue
            try:
                self._lines.append((regex.compile(source), role))
            except regex.error as error:
                raise self._error(f"tokenmap src {source!r} is malformed: {error}") from None

    def role_of_element(self, element: Element) -> str | None:
        for name, wanted, role in self._elements:
            if name == name_of(element):
                actual = {str(k).rpartition("}")[2]: v for k, v in element.items()}
                if all(k in actual and v in (None, actual[k]) for k, v in wanted.items()):
                    return role
        return None

    def role_of_line(self, line: str) -> str | None:
        for pattern, role in self._lines:
            try:
                if pattern.search(line + "\n", timeout=_PATIENCE):
                    return role
            except TimeoutError:
                raise self._error(f"tokenmap src {pattern.pattern!r} takes too long") from None
        return None

    def _error(self, cause: str) -> SourceError:
        return SourceError(self._edition.origin, cause, self._edition.line)
