"""Which characters a search takes for forms of one: the built-in table, and editors' pairs."""

from editions.library.models import VariantPair
from editions.library.sql import select_any
from editions.text.forms import forms_of


def forms_for(chars: str, *, exact: bool = False) -> list[str]:
    """For each key, those that it finds, beginning with itself."""
    if exact:
        return list(chars)
    forms = {char: dict.fromkeys(forms_of(char)) for char in chars}
    test = '"one" = %s OR "other" = %s'
    pairs = select_any(VariantPair, '"one", "other", same', [(test, [(c, c) for c in forms])])
    for *pair, same in sorted(pairs):
        for typed, found in (pair, pair[::-1]):
            if typed in forms and same:
                forms[typed][found] = None
            elif typed in forms:
                forms[typed].pop(found, None)
    return ["".join(forms[char]) for char in chars]
