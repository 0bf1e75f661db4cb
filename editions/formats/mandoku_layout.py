"""What newlines and ¶ mean in a Mandoku file. It differs between files, and none says so."""

import re
from dataclasses import dataclass

from editions.formats.files import File
from editions.text.tokens import Script

_NOT_BODY = re.compile(r"^[#:].*\n?|<[^<>\n]*>¶?|\[fn:[^\]\n]*\]|&[\w-]+;|[▸◂]", re.M)
_STOPS = "，。；：？！"
_ENDS_PHRASE = (*_STOPS, *"」』）〕、")
_NUMBERED_PASSAGES = re.compile(r"<pb:[^_<>]*_(?:CHANT|tls)_", re.I)


@dataclass(frozen=True, slots=True)
class Layout:
    lines_by_pilcrow: bool  # otherwise newlines end this edition's lines, and ¶ its base's
    printed_lines: bool  # otherwise pages and lines only number the passages
    punctuated: bool
    running: bool  # phrases end at punctuation, not with the line


def layout_of(text: str, script: Script) -> Layout:
    body = _NOT_BODY.sub("", text)
    pilcrows = body.count("¶")
    mid_line = len(re.findall(r"¶[ \t]*[^¶\s]", body))
    by_pilcrow = bool(pilcrows) and "<md:" not in text and mid_line * 5 <= pilcrows
    punctuated = script is not Script.HAN or sum(map(body.count, _STOPS)) * 40 > len(body)
    lines = [
        line.rstrip("¶ \t")
        for line in body.split("\n")
        if not line.startswith("*") and re.search("[\u3400-\u9fff]", line)
    ]
    whole_phrases = sum(line.endswith(_ENDS_PHRASE) for line in lines) >= 0.85 * len(lines)
    running = script is Script.HAN and punctuated and not whole_phrases
    return Layout(by_pilcrow, not _NUMBERED_PASSAGES.search(text), punctuated, running)


def body_sample(files: list[File]) -> str:
    sample = ""
    for file in files:
        sample += _NOT_BODY.sub("", file.text()[:50_000])
        if len(sample) > 5000:
            break
    return sample
