"""The settings of each report, as its address holds them."""

from typing import Any

from django import forms
from django.http import QueryDict

from alignment.analysis.tools.corpus import Corpus
from alignment.analysis.tools.counting import LONGEST_GRAM
from alignment.analysis.tools.vectors import COMPONENTS, MOST_VARIABLES

LONGEST_PATTERN = 1000


class ChapterField(forms.IntegerField):
    def clean(self, value: Any) -> int | None:
        number = super().clean(value)
        return None if number is None else int(number) - 1


def _number(label: str, initial: int, least: int, most: int) -> forms.IntegerField:
    return forms.IntegerField(label=label, initial=initial, min_value=least, max_value=most)


def _choice(label: str, **choices: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, initial=next(iter(choices)))


def _words(label: str, example: str = "", longest: int = 200) -> forms.CharField:
    widget = forms.TextInput({"placeholder": example, "lang": "lzh", "autocomplete": "off"})
    return forms.CharField(
        label=label, required=False, max_length=longest, widget=widget, strip=False
    )


def _unseen(kind: type[forms.Field], *, required: bool = False, **more: Any) -> Any:
    return kind(required=required, widget=forms.HiddenInput, **more)


class Settings(forms.Form):
    def __init__(self, query: QueryDict, corpus: Corpus) -> None:
        usual = {name: e.initial for name, e in self.base_fields.items() if e.initial is not None}
        super().__init__(usual | {k: v for k, v in query.dict().items() if v}, label_suffix="")
        for field in self.fields.values():
            if isinstance(field, ChapterField):
                field.validators += ChapterField(
                    min_value=1, max_value=len(corpus.chapters)
                ).validators
                if not field.widget.is_hidden:
                    names = [(n + 1, corpus.name(n)) for n in range(len(corpus.chapters))]
                    field.widget = forms.Select(
                        choices=[("", "All")] * (not field.required) + names
                    )


class Frequencies(Settings):
    n = _number("Length of n-grams", 1, 1, LONGEST_GRAM)
    chapter = ChapterField(label="Chapter", required=False)


class Term(Settings):
    q = _words("Term", "君子")


class Pattern(Settings):
    pattern = _words("Regular expression", r"不(\w)而\w", LONGEST_PATTERN)
    by = _choice("List", chapter="chapters", match="what matches")


class Collocations(Settings):
    q = _words("Near", "君子")
    before = _number("Terms before", 5, 0, 50)
    after = _number("Terms after", 5, 0, 50)


class Passages(Settings):
    q, near = (_unseen(forms.CharField, max_length=200) for _ in range(2))
    pattern = _unseen(forms.CharField, max_length=LONGEST_PATTERN, strip=False)
    like = _unseen(forms.IntegerField, min_value=0)  # which of the pattern's matches they equal
    before, after = (_unseen(forms.IntegerField, min_value=0, max_value=50) for _ in range(2))
    chapter = ChapterField(label="Chapter", required=False)


class Text(Settings):
    chapter = ChapterField(label="Chapter", initial=1)
    start, end = (_unseen(forms.IntegerField, min_value=0) for _ in range(2))


class Reuse(Settings):
    scope = _choice("Compare", texts="different texts", chapters="all chapters")
    stock = _choice("Stock formulas", no="left out", yes="counted")

    def __init__(self, query: QueryDict, corpus: Corpus) -> None:
        if not corpus.origins[1:]:
            query = query.copy()
            query["scope"] = "chapters"
        super().__init__(query, corpus)
        if not corpus.origins[1:]:
            self.fields["scope"].widget = forms.HiddenInput()


class Window(forms.Form):
    rows, columns = (_unseen(forms.IntegerField, min_value=0, initial=0) for _ in range(2))


class ReuseMatrix(Reuse, Window):
    pass


class Heat(Reuse):
    chapter = ChapterField(label="Chapter", initial=1)


class Pairs(Reuse):
    a, b = (_unseen(ChapterField) for _ in range(2))
    at = _unseen(forms.IntegerField, min_value=0)


class Cosine(Settings):
    n = _number("Length of n-grams", 1, 1, LONGEST_GRAM)
    weights = _choice("Weights", tfidf="TF-IDF", counts="plain counts")


class Similarity(Cosine, Window):
    pass


class Likeness(Cosine):
    a, b = (_unseen(ChapterField, required=True, label="Chapter") for _ in range(2))


class Analysis(Settings):
    n = _number("Length of n-grams", 1, 1, LONGEST_GRAM)
    terms = _number("Commonest", 100, 2, MOST_VARIABLES)
    scale = _choice("Frequencies", standard="standardised", relative="as they are")
    x = _number("Across", 1, 1, COMPONENTS)
    y = _number("Up", 2, 1, COMPONENTS)


class Components(Analysis):
    by = _choice("List", term="terms", chapter="chapters")


class Point(Analysis):
    chapter = ChapterField(label="Chapter", initial=1)
