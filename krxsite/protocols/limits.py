"""Counts each address's reads: in Redis if the site has one, and otherwise in this process.

The accounts' cache will not do, for it would make every read a write to the database.
"""

import logging
import math
import time
from functools import cache

from allauth.core.internal.ratelimit import get_ip
from django.conf import settings
from django.core.cache.backends.locmem import LocMemCache
from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest
from redis import Redis, RedisError

logger = logging.getLogger(__name__)
SEARCH = 10  # reads that a search counts as

_memory = LocMemCache("krx-reads", {"OPTIONS": {"MAX_ENTRIES": 100_000}})


def charge(request: HttpRequest, reads: int = 1) -> int:
    """Returns the seconds that the client has to wait, which is 0 within the limit."""
    limit, seconds = settings.KRX_RATE_LIMIT, settings.KRX_RATE_SECONDS
    if not limit:
        return 0
    period, passed = divmod(time.time(), seconds)
    key = f"{settings.KRX_QUEUE}:reads:{period:.0f}:{_address(request)}"
    # What was spent before decides, so that nothing is too dear ever to be had.
    spent = _add(key, reads, seconds) - reads
    return math.ceil(seconds - passed) if spent >= limit else 0


def _address(request: HttpRequest) -> str:
    """As signing in is limited: by KRX_PROXIES, and with one count for a network in IPv6."""
    try:
        return str(get_ip(request))
    except (ImproperlyConfigured, PermissionDenied):  # X-Forwarded-For is short or malformed
        return str(request.META.get("REMOTE_ADDR", ""))


def _add(key: str, reads: int, seconds: int) -> int:
    if settings.KRX_REDIS_URL:
        try:
            steps = _redis(settings.KRX_REDIS_URL).pipeline()
            steps.incrby(key, reads)
            steps.expire(key, seconds)
            return int(steps.execute()[0])
        except RedisError as error:
            logger.warning("Reads are counted in this process, for Redis fails: %s", error)
    _memory.add(key, 0, 2 * seconds)
    return _memory.incr(key, reads)


@cache
def _redis(url: str) -> Redis:
    return Redis.from_url(url, socket_timeout=1, socket_connect_timeout=1, retry=None)
