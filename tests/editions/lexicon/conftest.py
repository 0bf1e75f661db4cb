import pytest

from tests.support.thesaurus import mini


@pytest.fixture
def edition(db, write):
    return mini(write)
