"""Every report of the text tools, by the name in its address."""

from collections.abc import Callable
from typing import NamedTuple

from krxsite.tools import forms
from krxsite.tools.desk import Report
from krxsite.tools.reports import counts, likeness, passages, reuse


class Tool(NamedTuple):
    tab: str
    form: type[forms.Settings]
    report: Callable[..., Report | None]  # nothing until something is asked


TABS = {
    "frequencies": "Frequencies",
    "pattern": "Patterns",
    "collocations": "Collocations",
    "matrix": "Reuse",
    "similarity": "Similarity",
    "components": "Components",
    "text": "Text",
}
TOOLS = {
    "frequencies": Tool("frequencies", forms.Frequencies, counts.frequencies),
    "term": Tool("frequencies", forms.Term, counts.term),
    "pattern": Tool("pattern", forms.Pattern, counts.pattern),
    "collocations": Tool("collocations", forms.Collocations, counts.collocations),
    "matrix": Tool("matrix", forms.ReuseMatrix, reuse.matrix),
    "network": Tool("matrix", forms.Reuse, reuse.network),
    "heat": Tool("matrix", forms.Heat, reuse.heat),
    "pairs": Tool("matrix", forms.Pairs, reuse.pairs),
    "similarity": Tool("similarity", forms.Similarity, likeness.similarity),
    "likeness": Tool("similarity", forms.Likeness, likeness.likeness),
    "components": Tool("components", forms.Components, likeness.components),
    "point": Tool("components", forms.Point, likeness.point),
    "passages": Tool("", forms.Passages, passages.passages),
    "text": Tool("text", forms.Text, passages.text),
}
