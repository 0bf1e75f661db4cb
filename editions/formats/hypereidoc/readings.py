"""Between tokens and the content of a `rdg`, where a `g` is one token whatever it holds."""

from collections.abc import Iterable

from editions.formats.hypereidoc.records import Piece
from editions.text.layers.kinds import quoted
from editions.text.layers.problems import Invalid
from editions.text.scanning import scan
from editions.text.tokens import Script


def pieces_of(tokens: Iterable[str], script: Script) -> tuple[Piece, ...]:
    return tuple(
        Piece(token, len(token) > 1 or scan(token, script).tokens != [token]) for token in tokens
    )


def tokens_of(pieces: Iterable[Piece], script: Script) -> list[str]:
    """White space is not counted. Raises `Invalid`."""
    tokens = []
    for text, is_token in pieces:
        found, gaps = ([text], [""]) if is_token else scan(text, script)
        if loose := "".join("".join(gaps).split()):
            raise Invalid(f"{quoted(loose)} is no token here; that takes the kind punctuation.")
        tokens += found
    return tokens
