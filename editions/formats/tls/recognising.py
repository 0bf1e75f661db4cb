"""Tells TLS's files from others by their heads, for a folder can have thousands."""

import re
from enum import Enum, auto

HEAD = 65536  # bytes
_PREFIX = r"<(?:[\w.-]+:)?"
_ROOT = re.compile(rf"<!--.*?-->|{_PREFIX}(\w[\w.-]*)([^<>]*)", re.S)
_ARTICLE = re.compile(
    rf"""{_PREFIX}div\b[^<>]*\btype\s*=\s*["'](?:concept|syn-func|sem-feat|rhet-dev|word-rel-type)["']"""
)
_NAMESPACE = re.compile(r"""["']http://(?:hxwd\.org|tls\.kanripo\.org)/ns/1\.0["']""")
_ANNOTATION = re.compile(rf"""{_PREFIX}(?:ann\b|span\b[^<>]*\btype\s*=\s*["']rdl["'])""")
_YAML_KEYS = [re.compile(rf"^\W*{key}\W?\s*:", re.M) for key in ("annotations", "(?:text|seg)_id")]


class Matter(Enum):
    """In the order in which it is best loaded."""

    LEXICON = auto()
    ANNOTATIONS = auto()
    TRANSLATION = auto()


def matter_of(name: str, data: bytes) -> Matter | None:
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    head = data[:HEAD].decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if is_yaml(name):
        keyed = all(key.search(head.replace("\r", "\n")) for key in _YAML_KEYS)
        return Matter.ANNOTATIONS if keyed or ".ann." in name.lower() else None
    if not head.lstrip().startswith("<"):
        return None
    root, attributes = next((tag for tag in _ROOT.findall(head) if tag[0]), ("", ""))
    if root == "TEI" and re.search(r"""\btype\s*=\s*["']transl["']""", attributes):
        return Matter.TRANSLATION
    if root == "superEntry":
        return Matter.LEXICON
    # Any TEI may have a division of such a type, but TLS's have its ids.
    if _ARTICLE.search(head) and (_NAMESPACE.search(head) or re.search("""["']#?uuid-""", head)):
        return Matter.LEXICON
    if _ANNOTATION.search(head) and (_NAMESPACE.search(head) or "srcline" in head):
        return Matter.ANNOTATIONS
    if root == "TEI" and re.search(r"""\bid\s*=\s*["'][^"']+-ann["']""", attributes):
        return Matter.ANNOTATIONS
    return None


def is_tls_text(stem: str, head: str) -> bool:
    own = re.escape(stem)
    tags = (rf"""TEI\b[^<>]*\bid=["']{own}["']""", rf"""seg\b[^<>]*\bid=["']{own}_""")
    return all(re.search(_PREFIX + tag, head) for tag in tags)


def is_yaml(name: str) -> bool:
    return name.lower().endswith((".yaml", ".yml"))
