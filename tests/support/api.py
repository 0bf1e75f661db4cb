"""A client of the REST API that holds every answer against the OpenAPI schema."""

import json
import re
from functools import cache

from django.test import Client
from jsonschema import Draft4Validator

from krxsite.accounts.tokens import make_token

ROOT = "/api/v1/"


@cache
def schema():
    return _with_nulls(Client().get(f"{ROOT}schema/").json())


def _with_nulls(part):
    if isinstance(part, list):
        return list(map(_with_nulls, part))
    if not isinstance(part, dict):
        return part
    plain = {key: _with_nulls(value) for key, value in part.items()}
    return {"anyOf": [plain, {"type": "null"}]} if part.get("nullable") else plain


def route_of(path):
    """As the schema writes it."""
    routes = (each for each in schema()["paths"] if re.fullmatch(_pattern(each), path))
    return next(routes, None)


def _pattern(route):
    return re.sub(r"\{\w+\}", "[^/]+", re.sub(r"\{(id|number)\}", "[0-9]+", route))


class Api:
    """Signed in by session, or with `token` by an API token."""

    def __init__(self, user=None, *, token=False):
        self.user, self.client = user, Client()
        if user and token:
            headers = {"Authorization": f"Token {make_token('test', user=user)[1]}"}
            self.client = Client(enforce_csrf_checks=True, headers=headers)
        elif user:
            self.client.force_login(user)

    def send(self, method, path, body=None):
        """A body of bytes is sent as it is."""
        data = body if isinstance(body, bytes) else "" if body is None else json.dumps(body)
        url = path if path.startswith("http") else ROOT + path
        response = self.client.generic(method, url, data, "application/json")
        status = response.status_code
        if status < 300 or status == 409:
            route = schema()["paths"][route_of(response.request["PATH_INFO"])]
            promised = route[method.lower()]["responses"][str(status)]
            if response.content:
                shape = promised["content"]["application/json"]["schema"]
                validator = Draft4Validator(shape | {"components": schema()["components"]})
                validator.validate(response.json())
        return response

    def expect(self, status, method, path, body=None):
        response = self.send(method, path, body)
        assert response.status_code == status, response.text
        return response.json() if response.content else None

    def get(self, path, status=200):
        return self.expect(status, "GET", path)

    def list(self, path):
        return self.get(path)["results"]

    def post(self, path, status=201, **body):
        return self.expect(status, "POST", path, body)

    def patch(self, path, status=200, **body):
        return self.expect(status, "PATCH", path, body)

    def text(self, edition, layers=""):
        return self.get(f"{edition}passages/?layers={layers}")["text"]

    def seen(self, edition, layers=""):
        """The fields by which an edit names the text as it is now."""
        passage = self.get(f"{edition}passages/?count=1&layers={layers}")
        return {"layers": passage["layers"], "version": passage["version"]}

    def propose(self, edition, *operations, status=201, **body):
        body = self.seen(edition) | {"operations": operations} | body
        return self.post(f"{edition}proposals/", status, **body)

    def write(self, layer, *operations, status=201, **body):
        edition = f"works/{layer['work']}/editions/{layer['edition']}/"
        body = self.seen(edition, layer["id"]) | {"operations": operations} | body
        return self.post(f"{layer['url']}revisions/", status, **body)


def correction(start, end, text, **more):
    return {"kind": "correction", "start": start, "end": end, "payload": {"text": text}, **more}


def note(start, end, text, **more):
    return {"kind": "note", "start": start, "end": end, "payload": {"text": text}, **more}
