"""Short ways to search, and the plain scan that a search must agree with."""

from editions.library.models import Work
from editions.search.finding import Search
from editions.search.lines import lines_of
from editions.search.scope import Scope, Where


def search(typed, work=None, *, exact=False, where=Where):
    works = Work.objects.filter(pk=work.pk) if work else Work.objects.all()
    return Search(typed, Scope(works, frozenset(where)), exact=exact)


def lines(*arguments, **options):
    return list(lines_of(search(*arguments, **options).hits()))


def kwic(*arguments, **options):
    return ["{}[{}]{}".format(*line.snippet.plain()) for line in lines(*arguments, **options)]


def matches(*arguments, **options):
    return [line.snippet.plain()[1] for line in lines(*arguments, **options)]


def scan(tokens, notes, phrase):
    """Where a phrase begins. Each of its places is the tokens that may stand there, or None."""
    every = range(len(tokens))
    root = [index for index in every if not notes[index]]
    found = set()
    for order in (every, root):
        starts = range(len(order) - len(phrase) + 1)
        for offset, allowed in enumerate(phrase):
            starts = [n for n in starts if allowed is None or tokens[order[n + offset]] in allowed]
        found.update(order[n] for n in starts)
    return sorted(found)
