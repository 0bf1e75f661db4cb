"""Writes an entry with its lemma as the Taishō does or, for an alphabet, in the Western way."""

from collections.abc import Iterator
from itertools import pairwise

from editions.text.apparatus import notation_taisho as taisho
from editions.text.apparatus import notation_western as western
from editions.text.apparatus.entries import LACUNA, ApparatusEntry, VariantReading
from editions.text.apparatus.notation_clauses import CONJECTURE, ELLIPSIS
from editions.text.apparatus.sigla import COLLECTIVE, write_sigla
from editions.text.scanning import Scanned, scan
from editions.text.tokens import Script

Text = str | list[str] | Scanned  # as it is written, as tokens, or as both
_LONGEST_LEMMA = {Script.HAN: 10, Script.ALPHABETIC: 6}  # in characters, and in words
_SHORTEST_EXCHANGE = 4
_WESTERN_SIGNS = str.maketrans("", "", ';:[]“”"【】…')


def as_scanned(text: Text, script: Script) -> Scanned:
    if isinstance(text, Scanned):
        return text
    return scan(text, script) if isinstance(text, str) else Scanned(text, [""] * (len(text) + 1))


def print_entry(
    entry: ApparatusEntry, lemma: Text, script: Script = Script.HAN, *, longest: int | None = None
) -> str:
    """It parses to the same readings, unless some are cut to `longest` characters or words."""
    text = as_scanned(lemma, script)
    if script == Script.HAN:
        return "，".join(_clauses(entry, text.tokens, longest))
    words = _words(text)
    readings = (_western(each, words, entry.sigla, longest) for each in entry.readings)
    quoted = _guarded(_elided(words, _LONGEST_LEMMA[script]), entry.sigla)
    return f"{quoted}] {'; '.join(readings)}"


def _clauses(entry: ApparatusEntry, lemma: list[str], longest: int | None) -> Iterator[str]:
    replacing = f"{_abridged(lemma, _LONGEST_LEMMA[Script.HAN])}＝"
    goes_on = False
    for reading in entry.readings:
        clause, sigla = _clause(reading, lemma, longest), _taisho_sigla(reading)
        remark = _sign_of(reading, taisho.REMARKS)
        short = clause.removeprefix(replacing) if goes_on and sigla else clause
        goes_on = clause.startswith(replacing)
        yield short + remark + sigla


def _clause(reading: VariantReading, lemma: list[str], longest: int | None) -> str:
    tokens, notes, size = reading.scanned(Script.HAN).tokens, reading.notes, len(lemma)
    quoted, extra = _abridged(lemma, _LONGEST_LEMMA[Script.HAN]), len(tokens) - size
    if not tokens:
        count = _count(size) * (size > _LONGEST_LEMMA[Script.HAN])
        return f"〔{quoted}〕{count}{'闕' if reading.type == LACUNA else '－'}"
    small = "夾註" * bool(notes)
    if extra > 0 and tokens[:size] == lemma and notes in (None, ((size, len(tokens)),)):
        return f"{quoted}＋{_bracketed(tokens[size:], longest)}{small}"
    prepends = extra > 0 and tokens[extra:] == lemma and not reading.is_remark
    if prepends and notes in (None, ((0, extra),)):
        return f"{_bracketed(tokens[:extra], longest)}{small}＋{quoted}"
    plain = notes is None and not reading.is_remark
    if plain and not extra and size >= _SHORTEST_EXCHANGE and tokens != lemma:
        for cut in (n for n in range(1, size) if lemma[n] == tokens[0]):
            if tokens == lemma[cut:] + lemma[:cut]:
                return "∞".join(_exchanged(part) for part in (lemma[:cut], lemma[cut:]))
    if notes is None or notes in ((), ((0, len(tokens)),)):
        return f"{quoted}＝{_literal(tokens, longest)}{small or '本文' * (notes is not None)}"
    edges = sorted({0, len(tokens), *(edge for stretch in notes for edge in stretch)})
    pieces = (
        f"{_bracketed(tokens[start:end], longest)}夾註"
        if any(low <= start < high for low, high in notes)
        else _literal(tokens[start:end], longest)
        for start, end in pairwise(edges)
    )
    return f"{quoted}＝{''.join(pieces)}"


def _abridged(tokens: list[str], longest: int | None) -> str:
    if longest is None or len(tokens) <= max(longest, 5):
        return "".join(tokens)
    return "".join([*tokens[:2], ELLIPSIS, *tokens[-2:]])


def _exchanged(tokens: list[str]) -> str:
    if len(tokens) <= _LONGEST_LEMMA[Script.HAN] or not (count := _count(len(tokens))):
        return "".join(tokens)
    return f"（（{_abridged(tokens, 0)}））{count}"


def _bracketed(tokens: list[str], longest: int | None) -> str:
    text = _abridged(tokens, longest)
    return f"（{text}）" + _count(len(tokens)) * (ELLIPSIS in text)


def _literal(tokens: list[str], longest: int | None) -> str:
    """Double brackets keep words such as 本文 from being taken for a label."""
    text = _abridged(tokens, longest)
    guarded = ELLIPSIS in text or taisho.LABEL.search(text) or text.endswith(("闕", "缺"))
    return f"（（{text}））" + _count(len(tokens)) * (ELLIPSIS in text) if guarded else text


def _count(number: int) -> str:
    if number > 9999:
        return ""
    places = zip(f"{number:04}", ["千", "百", "十", ""], strict=True)
    digits = ((" 一二三四五六七八九"[int(digit)], unit) for digit, unit in places if digit != "0")
    return (
        "".join(unit if unit and digit == "一" else digit + unit for digit, unit in digits) + "字"
    )


def _taisho_sigla(reading: VariantReading) -> str:
    written = write_sigla(reading.witnesses or [taisho.OTHERS] * reading.others, Script.HAN)
    for collective, members in COLLECTIVE.items():
        written = written.replace(write_sigla(members, Script.HAN), f"【{collective}】")
    return written


def _sign_of(reading: VariantReading, signs: dict[str, str]) -> str:
    by_type = {kind: sign for sign, kind in signs.items()}
    return by_type.get(reading.type, by_type[CONJECTURE]) if reading.is_remark else ""


def _words(text: Scanned) -> list[str]:
    """With the punctuation inside, except what means something in a note."""
    gaps = [
        gap.translate(_WESTERN_SIGNS).replace("...", "") or " " * bool(gap) for gap in text.gaps
    ]
    return "".join(gap + t for gap, t in zip(["", *gaps[1:]], text.tokens, strict=False)).split()


def _western(
    reading: VariantReading, lemma: list[str], sigla: tuple[str, ...], longest: int | None
) -> str:
    words, size = _words(reading.scanned(Script.ALPHABETIC)), len(lemma)
    said = [_sign_of(reading, western.REMARKS)]
    if not words:
        said.append("lac." if reading.type == LACUNA else "om.")
    elif 0 < size < len(words) and words[:size] == lemma:
        said, words = [*said, "add."], words[size:]
    elif 0 < size < len(words) and words[-size:] == lemma:
        said, words = [*said, "praem."], words[:-size]
    named = reading.witnesses or [western.OTHERS] * reading.others
    plain = (each if each.translate(_WESTERN_SIGNS) == each else f"【{each}】" for each in named)
    return " ".join(filter(None, [*said, _guarded(_elided(words, longest), sigla), *plain]))


def _elided(words: list[str], longest: int | None) -> list[str]:
    if longest is None or len(words) <= max(longest, 5):
        return words
    return [*words[:2], ELLIPSIS, *words[-2:]]


def _guarded(words: list[str], sigla: tuple[str, ...]) -> str:
    """Quotation marks keep a word from being taken for a siglum or an abbreviation."""
    text = " ".join(words)
    if words[1:] and (words[-1] in sigla or western.SIGLUM.fullmatch(words[-1])):
        return f"“{text}”"
    return f"“{text}”" if western.KEYWORDS.intersection(words) else text
