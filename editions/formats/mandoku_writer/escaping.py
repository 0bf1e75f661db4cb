"""Keeps a text's own signs from being read as Mandoku's markup."""

from collections.abc import Container

from editions.formats.mandoku import MARKUP, opens_as_markup
from editions.formats.problems import Warnings
from editions.text.tokens import Script

# An empty span for a footnote. It says nothing, and parts what would read as markup.
NOTHING = "▸◂"
STAND_INS = str.maketrans("¶▸◂()/", "⁋▹◃（）／")


def escaped(loose: str, script: Script, note: bool, name: str, warnings: Warnings) -> str:
    """Punctuation with look-alikes for the signs that are markup wherever they stand."""
    signs = "¶▸◂" + ("()" + "/" * note if script is Script.HAN else "")
    for sign in filter(loose.__contains__, signs):
        stand_in = sign.translate(STAND_INS)
        warnings.add(name, f"{sign} is markup in Mandoku, so it is written as {stand_in}")
        loose = loose.replace(sign, stand_in)
    return loose.replace("\n", " ")


def defused(text: str, tokens: Container[str]) -> str:
    """Text in which nothing reads as markup but these unencoded characters."""
    parts, done, position = [], 0, 0
    while match := MARKUP.search(text, position):
        position = match.end()
        if not match["sign"] and match[0] not in tokens:
            position = match.start() + 1
            parts += [text[done:position], NOTHING]
            done = position
    return "".join(parts) + text[done:]


def as_text_line(line: str) -> str:
    return NOTHING + line if opens_as_markup(line) else line
