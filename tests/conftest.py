import os
import shutil
from collections import defaultdict
from itertools import count
from pathlib import Path

import pytest
from django.conf import settings
from hypothesis import settings as hypothesis

from tests.support.library import load_and_align
from tests.support.processes import Site, postgresql_server, redis_server

SHARED = Path(__file__).resolve().parents[2] / "shared"
# Fixtures and marks that make a file slow, the worst first.
SLOW_NEEDS = [
    {"browser", "new_site", "server", "servers", "postgresql_url"},
    {"shared", "sample"},
    {"db", "django_db"},
]

hypothesis.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure under CI=true. {report.longrepr[2]}"
    return report


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The slow files first, so that parallel workers end together, on small ones."""
    needs = defaultdict(set)
    for item in items:
        needs[item.path].update(item.fixturenames, (mark.name for mark in item.iter_markers()))

    def quickness(item):
        return [not needs[item.path] & slow for slow in SLOW_NEEDS]

    items.sort(key=lambda item: (quickness(item), item.path))


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "corpora").is_dir():
        pytest.skip("needs the corpora in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def _sample(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        return load_and_align(settings.PACKAGE / "sample")


@pytest.fixture(scope="session")
def _laozi(shared, django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        return load_and_align(shared / "corpora" / "laozi")


@pytest.fixture
def sample(_sample, db):
    """The demo's work. It is loaded once, and stays for all later tests."""
    return _sample


@pytest.fixture
def laozi(_laozi, db):
    return _laozi


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def new_site(tmp_path):
    """Makes sites that are run as users run them, by `krx` in processes of their own."""
    sites, numbers = [], count()

    def new_site(**environment):
        sites.append(Site(tmp_path / f"site-{next(numbers)}", **environment))
        return sites[-1]

    yield new_site
    for site in sites:
        site.stop()


@pytest.fixture
def site(new_site):
    return new_site()


@pytest.fixture
def redis_url():
    with redis_server() as url:
        yield url


@pytest.fixture
def postgresql_url():
    with postgresql_server() as url:
        yield url


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("needs Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    quiet = ["background-networking", "component-update", "sync", "quic"]
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{name}" for name in quiet)]
        yield playwright.chromium.launch(executable_path=program, args=flags)
