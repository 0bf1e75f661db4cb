"""How much one upload may hold."""

from django.conf import settings

MOST_FILES = 5000  # with those in zips
MOST_PARTS: int = settings.DATA_UPLOAD_MAX_NUMBER_FILES  # files sent one by one


def most_bytes() -> int:
    """Unpacked."""
    return int(settings.KRX_UPLOAD_MB) * 10**6
