import pytest

from tests.support.api import Api
from tests.support.layers import person


@pytest.fixture
def visitor(work):
    return Api()


@pytest.fixture
def other(work):
    return Api(person("other"))


@pytest.fixture
def owner(work, student):
    return Api(student)


@pytest.fixture
def editor(professor):
    return Api(professor)


@pytest.fixture
def layer(owner):
    return owner.post("works/W/editions/one/layers/", title="My readings", visibility="public")


@pytest.fixture
def current(visitor):
    return visitor.list("works/W/editions/one/layers/")[0]
