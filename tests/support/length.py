"""CI leaves out the tests marked `long`, which repeat on more data what others check."""

import pytest


def long(*values):
    return [pytest.param(each, marks=pytest.mark.long) for each in values]
