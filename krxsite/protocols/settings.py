"""The part of the settings that is about the limit on public reads."""

import environ
from django.core.exceptions import ImproperlyConfigured


def _whole_number(name: str, default: int, least: int) -> int:
    value = environ.Env().str(name, "").strip() or str(default)
    if not (value.isascii() and value.isdigit() and len(value) <= 9 and int(value) >= least):
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more")
    return int(value)


KRX_RATE_LIMIT = _whole_number("KRX_RATE_LIMIT", 10_000, least=0)
KRX_RATE_SECONDS = _whole_number("KRX_RATE_SECONDS", 300, least=1)
