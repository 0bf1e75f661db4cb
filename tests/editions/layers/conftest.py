import pytest

from tests.support.layers import person
from tests.support.library import edition, load_and_align

ONE = """道可道，非常道。名可名，非常名。
無名天地之始，有名萬物之母。
人之所惡，唯孤寡不𥞤，而王公以為稱。
"""
TWO = """道可道也，非恆道也。名可名也，非恆名也。
無名萬物之始也，有名萬物之母也。故恆無欲也，以觀其眇。
人之所惡，唯孤寡不穀，而王公以自名也。
"""


@pytest.fixture
def work(db, write):
    return load_and_align(write("one.txt", ONE), write("two.txt", TWO), work_id="W")


@pytest.fixture
def one(work):
    return edition(work, "one")


@pytest.fixture
def student(db):
    return person("student")


@pytest.fixture
def professor(work):
    return person("professor", work)
