"""Makes its layer a translation, and says whose it is, in what language and on what terms."""

import re
from typing import Any

from editions.text.layers.kinds import OperationKind, clean_text
from editions.text.layers.operations import Operation, Payload
from editions.text.layers.problems import Invalid
from editions.text.tokens import Script

COLOPHON = "colophon"
GENRES = {"translation": "A translation", "comments": "Comments"}
RIGHTS = {
    "reserved": "All rights reserved",
    "cc-by": "CC BY 4.0",
    "cc-by-sa": "CC BY-SA 4.0",
    "public-domain": "Public domain",
    "licensed": "Used by permission",
    "unclear": "Rights unclear",
}
LANGUAGE = re.compile(r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{1,8}){0,3}")
LANGUAGES = {
    "en": "English",
    "zh": "Chinese",
    "zh-Hant": "Chinese, traditional",
    "zh-Hans": "Chinese, simplified",
    "lzh": "Literary Chinese",
    "ja": "Japanese",
    "ko": "Korean",
    "vi": "Vietnamese",
    "de": "German",
    "fr": "French",
    "it": "Italian",
    "es": "Spanish",
    "pt": "Portuguese",
    "nl": "Dutch",
    "ru": "Russian",
    "pl": "Polish",
    "cs": "Czech",
    "hu": "Hungarian",
    "la": "Latin",
    "grc": "Ancient Greek",
    "sa": "Sanskrit",
    "bo": "Tibetan",
    "mnc": "Manchu",
    "und": "an unknown language",
}
_LINES = {
    "translator": ("The translator", 200),
    "terms": ("The statement of rights", 1000),
    "source": ("The source", 1000),
    "tls_id": ("The id at TLS", 200),
    "date": ("The date", 100),
}


class Colophon(OperationKind):
    name = COLOPHON
    placeless = True
    fields = ("language", "genre", "rights", *_LINES)

    def clean(self, payload: Payload, script: Script, length: int) -> dict[str, Any]:
        language = clean_text(payload.get("language", ""), "The language", 100).strip()
        named = (code for code, name in LANGUAGES.items() if name.lower() == language.lower())
        if not LANGUAGE.fullmatch(language := next(named, language)):
            raise Invalid("Give the language by its code, such as en, la or zh-Hant.")
        clean = {"language": language}
        for name, choices in (("genre", GENRES), ("rights", RIGHTS)):
            clean[name] = payload.get(name, next(iter(choices)))
            if not isinstance(clean[name], str) or clean[name] not in choices:
                raise Invalid(f"For {name}, choose from {', '.join(choices)}.")
        for name, (what, longest) in _LINES.items():
            clean[name] = " ".join(clean_text(payload.get(name, ""), what, longest).split())
        return clean

    def body(self, payload: Payload) -> str:
        parts = payload["translator"], payload["language"], RIGHTS[payload["rights"]]
        return " · ".join(filter(None, parts))

    def describe(self, operation: Operation) -> str:
        return "Name the translator, language and rights"
