"""Reading Leiden text and EpiDoc without a database, and comparing with reference renderings."""

import re
import unicodedata
from functools import cache

from hypothesis import strategies as st
from lxml import etree

from editions.formats.epidoc.writer import write_epidoc
from editions.formats.frozen import Annotation, Frozen
from editions.formats.problems import Warnings
from editions.formats.records import Format
from editions.formats.sources import read_edition
from editions.text.leiden.parsing import parse_leiden
from editions.text.leiden.placing import Sign
from editions.text.leiden.printing import leiden_text
from editions.text.span import Span
from editions.text.tokens import Script
from tests.support.texts import reading_of, tei

HEADER = (
    "<teiHeader><fileDesc><titleStmt><title>A stone</title></titleStmt>"
    "<publicationStmt><p/></publicationStmt><sourceDesc><p/></sourceDesc></fileDesc></teiHeader>"
)


def epidoc(content, more="", language="la"):
    return tei(f'<div type="edition" xml:lang="{language}"><ab>{content}</ab></div>{more}', HEADER)


def frozen_of(content, form=Format.TEI, warnings=None):
    reading = reading_of(content, form)
    reading.warnings = warnings or reading.warnings
    read = read_edition(reading)
    annotations = [
        Annotation(mark.span, operation, name)
        for name, layer in read.layers.settled(read.text, read.script).items()
        for mark, operation in zip(read.layers.marks[name], layer.operations, strict=True)
    ]
    return Frozen(
        *("t", "A text", read.text, read.script, read.language),
        annotations=sorted(annotations, key=lambda each: each.span),
        source_format=form,
        source_files=lambda: reading.edition.files,
    )


def printed(frozen, hidden=()):
    return "".join(leiden_text(frozen.text, frozen.annotations, frozen.script, hidden))


def exported(frozen):
    return "".join(write_epidoc(frozen, Warnings())).encode()


def said(frozen, without=()):
    """Every operation's kind, place and payload, in an order of their own."""
    found = [
        (operation.kind, span, {k: v for k, v in operation.payload.items() if k not in without})
        for span, operation, layer in frozen.annotations
        if layer not in without
    ]
    return sorted(found, key=lambda each: (*each[:2], repr(sorted(each[2].items()))))


_WORDS = ["ab", "cde", "γῆ", "ε\u0342ι", "x,", "^(y^)", "^+a", "fg-\nhi", "k\nl"]
_WORDS += ["[---]", "[..]", "++", "( vac. 2)", "((·))"]
_BRACKETED = ["restored", "omitted", "superfluous", "erased", "added", "correction", "abbreviation"]


@st.composite
def signed_texts(draw):
    """A text with gaps and line breaks, and signs on it that overlap at will."""
    words = draw(st.lists(st.sampled_from(_WORDS), min_size=1, max_size=6))
    text, signs = parse_leiden(" ".join(words), Script.ALPHABETIC)
    letters = [tp for tp in range(len(text)) if text.token_text(tp)[0].isalpha()]
    for name in draw(st.lists(st.sampled_from([*_BRACKETED, "unclear", "earlier"]), max_size=5)):
        if letters:
            first, last = sorted(draw(st.sampled_from(letters)) for _ in range(2))
            signs.append(Sign(Span(first, last + 1), {"sign": name}))
    return text, signs


def coverage(text, signs):
    """Which letters have which signs, and where the others stand."""
    return {
        (sign.name, tp)
        for sign in signs
        for tp in range(sign.span.start, sign.span.end)
        if text.token_text(tp)[0].isalpha() or sign.name in ("gap", "space", "symbol")
    }


@cache
def _schema(path):
    return etree.RelaxNG(etree.parse(path))


def schema_errors(shared, document, name="tei-epidoc.rng"):
    schema = _schema(shared / "corpora" / "schemas" / name)
    return "" if schema.validate(etree.fromstring(document)) else str(schema.error_log)


def text_lines(rendering):
    return [tuple(line.split("\t\t", 1)) for line in rendering.split("\n") if "\t\t" in line]


_GLYPH, _SPACE, _LOST, _TRACES = "\ue000\ue001\ue002\ue003"
_NOTATIONS = [
    (r"\(\(.*?\)\)", _GLYPH),
    (r"\( vac\..*?\)", _SPACE),
    (r"\+ (?:c\. )?[0-9]+(?: - [0-9]+)?\+|\+{1,3}", _TRACES),
    (r"------|---(?!-)|\.\. \? \.\.|\. (?:c\. )?[0-9]+\.|c\. [0-9]+ - [0-9]+", _LOST),
    (r"(?<=[\[ ])\.{1,3}(?![^\[\]]*(?:\[|$))", _LOST),
]


def with_signs(line):
    """The letters and signs of a line, without what two renderings may fairly differ in."""
    line = re.sub(" [\u0300-\u036f]+", " ", unicodedata.normalize("NFD", line))
    line = re.sub("[\u0300-\u036f]+", lambda marks: "".join(sorted(set(marks[0]))), line)
    for notation, token in _NOTATIONS:
        line = re.sub(notation, token, line)
    line = re.sub(r"´|\u0361|\|[0-9]*", "", line).replace("⟨", "<").replace("⟩", ">")
    line = re.sub(r"-\]$", "]-", " ".join(re.sub(r"\] *\[", " ", line.replace("][", "")).split()))
    return re.sub(rf" ?([][(){{}}<>⟦⟧⸢⸣«»`?{_GLYPH}-{_TRACES}]) ?", r"\1", line)


def letters(line):
    return "".join(filter(str.isalpha, with_signs(line).replace("scil.", ""))).casefold()


def agrees(ours, reference, normalised):
    """Line by line. A label counts only where the reference has one."""
    ours, reference = text_lines(ours), text_lines(reference)
    return len(ours) == len(reference) and all(
        normalised(line) == normalised(expected) and wanted in ("", label)
        for (label, line), (wanted, expected) in zip(ours, reference, strict=True)
    )
