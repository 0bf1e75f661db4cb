"""The address check is tested by itself, and all else on servers that the tests start."""

import time
from contextlib import suppress

import pytest

from editions.formats.problems import SourceError
from editions.library.fetching import fetch, is_public
from tests.support.facsimiles import serving

PRIVATE = """127.0.0.1 127.8.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1
224.0.0.1 255.255.255.255 ::1 :: fe80::1%eth0 fc00::1 fec0::1 ff02::1 ::ffff:127.0.0.1
::ffff:10.0.0.1 64:ff9b::a00:1 2002:7f00:1:: ::7f00:1"""


@pytest.fixture
def allowed(settings):
    settings.KRX_FETCH_PRIVATE, settings.KRX_FETCH_MB, settings.KRX_FETCH_SECONDS = True, 1, 1


def redirect(handler, location):
    handler.send_response(302)
    handler.send_header("Location", location)
    handler.end_headers()


def test_only_addresses_of_the_public_internet_pass_the_check():
    assert list(filter(is_public, PRIVATE.split())) == []
    assert all(
        map(is_public, ["130.54.1.1", "2001:2f8::1", "::ffff:130.54.1.1", "64:ff9b::8236:101"])
    )


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost", "2130706433"])
def test_a_private_address_is_not_even_connected_to(host):
    with serving(lambda _: b"secret") as (url, asked), pytest.raises(SourceError, match="private"):
        fetch(url.replace("127.0.0.1", host))
    assert not asked


def test_each_redirect_is_checked_anew(settings):
    def answer(handler):
        settings.KRX_FETCH_PRIVATE = False
        redirect(handler, "/inner")

    settings.KRX_FETCH_PRIVATE = True
    with serving(answer) as (url, asked), pytest.raises(SourceError, match="private"):
        fetch(f"{url}/outer")
    assert asked == ["/outer"]


def test_the_setting_allows_one_and_redirects_are_followed(allowed):
    with serving(lambda h: redirect(h, "/b?c") if "?" not in h.path else b"page") as (url, asked):
        assert fetch(f"{url}/卷一") == b"page"
    assert asked == ["/%E5%8D%B7%E4%B8%80", "/b?c"]


def endless(handler):
    handler.send_response(200)
    handler.end_headers()
    with suppress(OSError):
        while True:
            handler.wfile.write(bytes(100_000))


def trickling(handler):
    with suppress(OSError):
        for byte in b"HTTP/1.0 200 OK\r\nX: " + b"x" * 600:
            handler.wfile.write(bytes([byte]))
            time.sleep(0.05)


def broken_off(handler):
    handler.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: 99\r\n\r\nhalf")


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (endless, "larger than 1 MB"),
        (trickling, "within 1 seconds"),
        (broken_off, "broke off"),
        (lambda handler: handler.send_error(404), "answered 404"),
        (lambda handler: redirect(handler, "/again"), "more than 5 times"),
        (lambda handler: redirect(handler, "file:///no/such/file"), "only http and https"),
    ],
)
def test_a_server_that_misbehaves_is_given_up_with_the_cause(allowed, answer, cause):
    with serving(answer) as (url, _), pytest.raises(SourceError, match=cause):
        fetch(url)
