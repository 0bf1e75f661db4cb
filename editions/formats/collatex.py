"""Reads and writes CollateX's JSON. A table is `table[witness][column]`, as in its Python port."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import regex

from editions.formats.files import File
from editions.formats.problems import SourceError
from editions.text.characters import script_of
from editions.text.tokens import Script

Token = dict[str, Any]  # `t` as written, `n` as compared, and whatever else passes through
Witnesses = dict[str, list[Token]]

_CHARACTER = r"[\p{Han}\p{Hiragana}\p{Katakana}]"
_WORD = rf"[\w--{_CHARACTER}]+"
_TOKEN = regex.compile(rf"\s*(?:{_CHARACTER}\p{{M}}*|{_WORD}(?:['’]{_WORD})*|\X)\s*", regex.V1)


class Malformed(ValueError):
    pass


def read_file(file: File) -> Witnesses:
    try:
        return read_witnesses(json.loads(file.text()))
    except json.JSONDecodeError as error:
        raise SourceError(file.origin, f"malformed JSON: {error.msg}", error.lineno) from None
    except RecursionError:
        raise SourceError(file.origin, "the JSON is nested too deeply") from None
    except Malformed as error:
        raise SourceError(file.origin, str(error)) from None


def read_witnesses(data: object) -> Witnesses:
    """From CollateX's input, or from a table that it made."""
    listed = data.get("witnesses") if isinstance(data, dict) else None
    if not isinstance(data, dict) or not isinstance(listed, list) or not listed:
        raise Malformed('CollateX JSON needs "witnesses", a list that is not empty')
    if "table" in data:
        listed = _from_table(listed, data["table"])
    witnesses: Witnesses = {}
    for number, witness in enumerate(listed, 1):
        name = witness.get("id") if isinstance(witness, dict) else None
        if not isinstance(name, str | int) or name == "":
            raise Malformed(f'witness {number} needs an "id"')
        if str(name) in witnesses:
            raise Malformed(f"duplicate witness id {name!r}")
        witnesses[str(name)] = _tokens_of(witness)
    try:
        json.dumps(witnesses, ensure_ascii=False, allow_nan=False).encode()
    except ValueError:
        raise Malformed("there is half of a surrogate pair, or a number that JSON lacks") from None
    return witnesses


def _tokens_of(witness: dict[str, Any]) -> list[Token]:
    tokens = witness.get("tokens")
    if tokens is None and isinstance(witness.get("content"), str):
        return [
            {"t": written, "n": written.strip()} for written in _TOKEN.findall(witness["content"])
        ]
    if not isinstance(tokens, list):
        raise Malformed(f'witness {witness["id"]!r} needs "content", a string, or "tokens", a list')
    for number, token in enumerate(tokens, 1):
        written = token.get("t") if isinstance(token, dict) else None
        if not isinstance(written, str) or not isinstance(token.get("n", ""), str):
            raise Malformed(
                f'token {number} of witness {witness["id"]!r} needs a string as "t" and as "n"'
            )
    return tokens


def _from_table(names: list[Any], table: object) -> list[dict[str, Any]]:
    if not isinstance(table, list) or not all(isinstance(row, list) for row in table):
        raise Malformed('"table" must be a list of lists')
    # The Java program has the table the other way round, and no nulls.
    by_column = all(len(row) == len(names) and None not in row for row in table)
    from_python = "_sigil" in json.dumps(table[:1])
    rows = list(zip(*table, strict=True)) if by_column and not from_python else table
    if len(rows) != len(names) or any(not isinstance(c, list | None) for row in rows for c in row):
        raise Malformed('"table" needs a cell, a list or null, for each witness in each column')
    return [
        {
            "id": name,
            "tokens": [{"t": t} if isinstance(t, str) else t for c in row for t in c or []],
        }
        for name, row in zip(names, rows, strict=True)
    ]


def compared_forms(witnesses: Witnesses) -> dict[str, list[str]]:
    return {
        name: [token.get("n", token["t"].strip()) for token in tokens]
        for name, tokens in witnesses.items()
    }


def running_text(tokens: list[Token]) -> str:
    text = "".join(token["t"] for token in tokens)
    bare_words = script_of(text) is Script.ALPHABETIC and not regex.search(r"\s", text)
    return " ".join(token["t"] for token in tokens) if bare_words else text


def write_table(witnesses: Witnesses, rows: Mapping[str, Sequence[int | None]]) -> dict[str, Any]:
    def cell(name: str, index: int) -> list[Token]:
        return [{**witnesses[name][index], "_sigil": name}]

    table = [[None if i is None else cell(name, i) for i in rows[name]] for name in witnesses]
    return {"witnesses": list(witnesses), "table": table}
