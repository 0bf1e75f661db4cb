"""The folder where a site keeps its database, source files, queue and secret."""

import os
import secrets
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock
from platformdirs import user_data_path


def make_home() -> Path:
    home = Path(os.environ.get("KRX_HOME") or user_data_path("krxsite", appauthor=False))
    home = home.expanduser().absolute()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name in ("queue", "workers"):
            (home / name).mkdir(exist_ok=True)
    except OSError as error:
        cause = f"{home} cannot be used as KRX_HOME: {error.strerror}"
        raise ImproperlyConfigured(cause) from None
    return home


def secret_key(home: Path) -> str:
    path = home / "secret-key"
    with FileLock(home / "secret-key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
    return path.read_text()
