import pytest

from alignment.nexus.anthologies.compiling import start_anthology
from editions.library.loading import load
from tests.support.anthologies import ANALECTS, ODES
from tests.support.people import client_of


@pytest.fixture
def loaded(db, write):
    def loaded(key, content, **options):
        (result,) = load([str(write(f"{key}.txt", content))], **options)
        return result.work.editions.with_text().get()

    return loaded


@pytest.fixture
def analects(loaded):
    return loaded("lunyu", ANALECTS)


@pytest.fixture
def odes(loaded):
    return loaded("shijing", ODES)


@pytest.fixture
def owner(db):
    return client_of("compiler")


@pytest.fixture
def anthology(owner):
    return start_anthology("君子集", user=owner.user)
