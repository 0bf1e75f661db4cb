"""A hook for schemathesis. Left to itself it names nothing that exists, and meets only 404."""

import random

import schemathesis

REAL = {
    "work": ["Daodejing"],
    "edition": ["wangbi", "heshang", "english", "fuyi", "fuyi"],
    "box": [[60, 380, 324, 324]],
    "caption": ["輪"],
    "id": [*range(1, 12), *[1] * 8, 2, 2, 3, 4, 4],
    "number": [1, 2],
    "version": [1],
    "part": [0],
    "layers": ["", "4@1"],
    "lender": ["heshang"],
    "other": [4, 6, 7, 8],
    "seen": [1],
    "piece": [1, 2],
    "pieces": [[1], [2, 1]],
    "first": ["0", "5.1"],
    "last": ["7", "700"],
    "tp": [0, 700],
    "works": [["Daodejing"]],
    "template": ["https://example.org/?q={text}"],
    "q": ["道", "无 NEAR 名", "the"],
    "key": ["demo-sense-1", "demo-sense-2"],
    "article": ["demo-sense-1"],
    "character": ["道", "无"],
    "language": ["en"],
    "urn": ["urn:krx:Daodejing", "urn:krx:Daodejing:wangbi@1:d0-133"],
}
_choices = random.Random(0)


@schemathesis.hook
def before_call(context, case, kwargs):
    for values in (case.path_parameters, case.query, case.body):
        for name in sorted(REAL.keys() & values.keys()) if isinstance(values, dict) else ():
            if _choices.random() < 0.85:
                values[name] = _choices.choice(REAL[name])
    # The first of each kind has to last, above all the token that this run is signed in with.
    if case.method == "DELETE" and str(case.path_parameters.get("id")) == "1":
        case.path_parameters["id"] = 2
