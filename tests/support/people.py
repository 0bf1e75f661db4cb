"""People of every role, and signing in to a real site as they would."""

import re
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from django.test import Client

from editions.library.models import Editorship
from krxsite.accounts.models import User

PASSWORD = "上善若水 and so on"
MARKUP = "<img src=x onerror=alert(1)>"


def client_of(role, work=None):
    """A `visitor`, an `other` user, a named `reader`, an `editor` or a `site-editor`."""
    client = Client()
    if role != "visitor":
        client.user, _ = User.objects.get_or_create(username=role)
        client.force_login(client.user)
    if role == "reader":
        work.readers.add(client.user)
    if role in ("editor", "site-editor"):
        Editorship.objects.get_or_create(user=client.user, work=work if role == "editor" else None)
    return client


def submit(site, path, headers=None, **fields):
    """Open a form on a running site and send it. Returns the page that follows."""
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
    with opener.open(site.url + path) as form:
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', form.read().decode())[1]
    data = urlencode({"csrfmiddlewaretoken": token, **fields}).encode()
    try:
        with opener.open(Request(site.url + path, data, headers or {})) as response:
            return response.read().decode()
    except HTTPError as error:
        return error.read().decode()
