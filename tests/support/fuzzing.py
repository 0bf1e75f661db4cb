"""A hook for schemathesis. Left to itself it names nothing that exists, and meets only 404."""

import random

import schemathesis

REAL = {
    "work": ["Daodejing"],
    "edition": ["wangbi", "heshang", "english"],
    "id": [*range(1, 12), 1, 1, 2, 2, 3, 4, 4],
    "number": [1, 2],
    "version": [1],
    "part": [0],
    "layers": ["", "4@1"],
    "lender": ["heshang"],
    "other": [4, 6, 7, 8],
    "seen": [1],
    "q": ["道", "无 NEAR 名", "the"],
    "urn": ["urn:krx:Daodejing", "urn:krx:Daodejing:wangbi@1:d0-133"],
}
_choices = random.Random(0)


@schemathesis.hook
def before_call(context, case, kwargs):
    for values in (case.path_parameters, case.query, case.body):
        for name in sorted(REAL.keys() & values.keys()) if isinstance(values, dict) else ():
            if _choices.random() < 0.85:
                values[name] = _choices.choice(REAL[name])
    if case.path == "/api/v1/tokens/{id}/" and str(case.path_parameters.get("id")) == "1":
        case.path_parameters["id"] = 2  # the first is the one that this run is signed in with
