"""How readers say what is wrong with a source."""

from collections import Counter


class SourceError(Exception):
    """A source cannot be loaded. The message names the file, the line and the cause."""

    def __init__(self, file: str, cause: str, line: int | None = None) -> None:
        super().__init__(located(file, cause, line))
        self.file, self.cause, self.line = file, cause, line


def located(file: str, cause: str, line: int | None = None) -> str:
    return f"{file}, line {line}: {cause}" if line else f"{file}: {cause}"


class Warnings:
    """Oddities that a load recovers from. Those of one sort are counted after the first few."""

    SHOWN = 3
    EVERY = 10**9  # for records that are not loaded, and must each be accounted for

    def __init__(self) -> None:
        self._messages: list[str] = []
        self._counts: Counter[str] = Counter()
        self._unshown: Counter[str] = Counter()

    def add(
        self,
        file: str,
        cause: str,
        line: int | None = None,
        *,
        detail: str = "",
        shown: int = SHOWN,
    ) -> None:
        self._counts[cause] += 1
        if self._counts[cause] > shown:
            self._unshown[cause] += 1
        else:
            self._messages.append(located(file, f"{cause}: {detail}" if detail else cause, line))

    def messages(self) -> list[str]:
        more = [f"and {count} more: {cause}" for cause, count in self._unshown.items()]
        return self._messages + more
