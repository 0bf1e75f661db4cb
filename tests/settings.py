"""The site's settings, kept away from any real site's data."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="krx-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("KRX_")]:
    del os.environ[_name]
os.environ["KRX_HOME"] = _home
if _database_url := os.environ.get("TEST_DATABASE_URL"):
    os.environ["KRX_DATABASE_URL"] = _database_url

from krxsite.settings import *  # noqa: E402, F403
from krxsite.settings import DATABASES  # noqa: E402

if not _database_url:
    # A file, because commands under test start processes that share it.
    DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
KRX_RATE_LIMIT = 0  # all tests come from one address
