"""Fetches a URL within limits. What an editor gave must be on the public internet."""

import http.client
import ipaddress
import socket
import ssl
import threading
import time
from contextlib import closing, suppress
from urllib.parse import quote, urlencode, urljoin, urlsplit

from django.conf import settings

from editions.formats.facsimiles.iiif_reader import is_web_address
from editions.formats.problems import SourceError

_MOST_REDIRECTS = 5
_HEADERS = {"User-Agent": "krxsite"}
_FORM = {"Content-Type": "application/x-www-form-urlencoded; charset=utf-8"}
_NAT64 = ipaddress.ip_network("64:ff9b::/96")


def is_public(address: str) -> bool:
    found = ipaddress.ip_address(address.partition("%")[0])
    if isinstance(found, ipaddress.IPv6Address):
        carried = ipaddress.IPv4Address(int(found) & 0xFFFFFFFF) if found in _NAT64 else None
        if inner := carried or found.ipv4_mapped or found.sixtofour:
            return is_public(str(inner))
        if found.is_site_local:
            return False
    return found.is_global and not (found.is_multicast or found.is_reserved)


def fetch(url: str, *, form: dict[str, str] | None = None, allowed: bool = False) -> bytes:
    """Raises `SourceError`. The time limit is for all of it, redirects included.

    A `form` is posted. An address that the operator has `allowed` may be a private one, and so
    may not redirect.
    """
    seconds, address = settings.KRX_FETCH_SECONDS, url
    deadline = time.monotonic() + seconds
    for _ in range(_MOST_REDIRECTS + 1):
        try:
            data, onward = _get(address, url, deadline, form, allowed)
        except (OSError, http.client.HTTPException, ValueError) as error:
            if time.monotonic() < deadline and not isinstance(error, TimeoutError):
                cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
                raise SourceError(url, f"this could not be fetched: {cause}") from None
            deadline = 0
        if time.monotonic() >= deadline:
            raise SourceError(url, f"this was not fetched within {seconds} seconds")
        if not onward:
            return data
        if allowed:
            raise SourceError(url, "this redirects, and only the address itself is allowed")
        address = urljoin(address, onward)
    raise SourceError(url, f"this redirects more than {_MOST_REDIRECTS} times")


def _get(
    url: str, origin: str, deadline: float, form: dict[str, str] | None, allowed: bool
) -> tuple[bytes, str]:
    if not is_web_address(url):
        raise SourceError(origin, "only http and https addresses without a password are fetched")
    parts = urlsplit(url)
    secure, host = parts.scheme == "https", (parts.hostname or "").encode("idna").decode()
    port = parts.port or (443 if secure else 80)
    with (
        closing(_connect(host, port, origin, deadline, allowed)) as plain,
        closing(plain.dup()) as line,
    ):
        # A timeout on each read would let a server trickle on for ever.
        alarm = threading.Timer(deadline - time.monotonic(), _hang_up, [line])
        alarm.start()
        try:
            kind = http.client.HTTPSConnection if secure else http.client.HTTPConnection
            with closing(kind(host, port)) as connection:
                connection.sock = plain
                if secure:
                    context = ssl.create_default_context()
                    connection.sock = context.wrap_socket(plain, server_hostname=host)
                target = (parts.path or "/") + (parts.query and f"?{parts.query}")
                target = quote(target, safe="%/?&=:,;+!*'()@$~")
                if form is None:
                    connection.request("GET", target, None, _HEADERS)
                else:
                    connection.request("POST", target, urlencode(form), _HEADERS | _FORM)
                return _answer(connection.getresponse(), origin, posted=form is not None)
        finally:
            alarm.cancel()


def _connect(host: str, port: int, origin: str, deadline: float, allowed: bool) -> socket.socket:
    """To the very address that was checked, for a name may resolve otherwise the next time."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    addresses = [str(each[4][0]) for each in found]
    if not (allowed or settings.KRX_FETCH_PRIVATE or all(map(is_public, addresses))):
        raise SourceError(origin, f"{host} is a private address, which KRX_FETCH_PRIVATE can allow")
    for address in addresses[:-1]:
        with suppress(OSError):
            share = max(deadline - time.monotonic(), 0.01) / len(addresses)
            connected = socket.create_connection((address, port), share)
            connected.settimeout(None)
            return connected
    return socket.create_connection((addresses[-1], port), max(deadline - time.monotonic(), 0.01))


def _hang_up(line: socket.socket) -> None:
    with suppress(OSError):
        line.shutdown(socket.SHUT_RDWR)


def _answer(response: http.client.HTTPResponse, origin: str, *, posted: bool) -> tuple[bytes, str]:
    if response.status in (301, 302, 303, 307, 308) and (onward := response.getheader("Location")):
        return b"", onward
    says_why = posted and response.headers.get_content_type() == "application/json"
    if response.status != 200 and not says_why:
        raise SourceError(origin, f"the server answered {response.status}")
    most, promised = settings.KRX_FETCH_MB * 10**6, response.length or 0
    if promised > most or len(data := response.read(most + 1)) > most:
        raise SourceError(origin, f"this is larger than {settings.KRX_FETCH_MB} MB")
    if len(data) < promised:
        raise SourceError(origin, "the server broke off before the end")
    return data, ""
