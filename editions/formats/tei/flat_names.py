"""The names that flat TEI's writer and reader agree on."""

from urllib.parse import quote

from editions.text.tokens import Kind, Role

APPLICATION, VERSION = "krxsite-flat", "1"
CONTINUED = "continued"  # as `rend`: a heading that begins no paragraph, or a lemma's later part
MAIN_TEXT = "main-text"  # as `rend` of a reading that is not in small type, though its lemma is
LEADING = "leading"  # as `rend` of a mark in a gap that clings to the token after it
LEVEL, DEPTH = "level-", "depth-"
MILESTONES: dict[str, str] = {Kind.PAGE: "pb", Kind.PAGE_COLUMN: "cb", Kind.LINE: "lb"}
ROLE_TAGS: dict[str, tuple[str, str]] = {
    Role.HEADING: ("<label>", "</label>"),
    Role.NOTE: ('<note place="inline">', "</note>"),
    Role.QUOTATION: ("<quote>", "</quote>"),
    Role.VERSE: ("<l>", "</l>"),
    Role.SENTENCE: ("<s>", "</s>"),
    Role.OTHER: ("<seg>", "</seg>"),
}


def as_word(text: str) -> str:
    """Any text as one word or address, which is what most attributes must be."""
    return quote(text, safe="?=&/")
