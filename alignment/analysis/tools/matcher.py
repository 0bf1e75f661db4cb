"""The program that runs a user's regular expression. See patterns.py."""

import json
import sys
from contextlib import suppress

import regex

MEMORY = 1 << 30


def matches(texts: list[str], pattern: str, replacement: str | None, most: int) -> object:
    compiled, found, offset = regex.compile(pattern, regex.M), list[object](), 0
    for text in texts:
        for match in compiled.finditer(text):
            if replacement is not None:
                found.append(
                    (offset + match.start(), offset + match.end(), match.expand(replacement))
                )
            elif match.end() > match.start():
                found.append((offset + match.start(), offset + match.end()))
            if len(found) > most:
                return f"it matches more than {most:,} times; make it narrower"
        offset += len(text) + 1
    return found


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # macOS has no such limit
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    try:
        answer = json.dumps(matches(*json.load(sys.stdin.buffer)))
    except (MemoryError, RecursionError, OverflowError):
        answer = json.dumps("it needs too much memory")
    except (regex.error, IndexError, KeyError, ValueError) as error:
        answer = json.dumps(str(error))
    sys.stdout.write(answer)


if __name__ == "__main__":
    main()
