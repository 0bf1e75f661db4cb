"""Short ways to use the text tools."""

import csv
import io

from tests.support.pages import send


def analyse(client, *works, **fields):
    """The address of the new working copy."""
    opened = send(client, "/tools/", "Analyse", fields.pop("status", 200), work=[*works], **fields)
    return opened.base_url.removesuffix("frequencies/")


def sheet(client, url):
    """The rows of a download, without its heading."""
    response = client.get(url)
    assert response["Content-Type"].startswith("text/csv")
    return list(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))[1:]


def counts(client, copy, query=""):
    return {row[0]: int(row[1]) for row in sheet(client, f"{copy}frequencies.csv?{query}")}
