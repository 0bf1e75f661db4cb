"""schemathesis on a running demo. FUZZ_EXAMPLES=50 makes the run long, and different each time."""

import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

EXAMPLES = os.environ.get("FUZZ_EXAMPLES")
BOUNDED = ["--phases=fuzzing", "--max-examples=2", "--generation-deterministic"]
PLACE = {"work": "Daodejing", "edition": "wangbi"}
MADE = {  # what the demo lacks
    "anthologies/": {"title": "語錄", "published": True},
    "anthologies/1/pieces/": PLACE | {"first": "0", "last": "7"},
    "bookmarks/": PLACE | {"tp": 5},
    "collections/": {"title": "道家", "shared": True, "works": ["Daodejing"]},
    "plugins/": {"name": "字典", "scope": "passage", "template": "https://example.org/?q={text}"},
}
MAKE_TOKEN = """
from krxsite.accounts.editors import appoint
from krxsite.accounts.models import User
from krxsite.accounts.names import DEMO_EDITOR
from krxsite.accounts.tokens import make_token
appoint(DEMO_EDITOR, None)
print(make_token("fuzzing", user=User.objects.get(username=DEMO_EDITOR))[1])
"""


def fuzz(site, *options):
    extent = [f"--max-examples={EXAMPLES}", "--continue-on-failure"] if EXAMPLES else BOUNDED
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{site.url}/api/v1/schema/"]
    command += ["--checks=not_a_server_error", "--suppress-health-check=all", "--max-redirects=0"]
    environment = {
        "SCHEMATHESIS_HOOKS": "tests.support.fuzzing",
        "PYTHONPATH": str(Path(__file__).parents[3]),
        "no_proxy": "*",
    }
    done = subprocess.run(
        [*command, *extent, *options],
        capture_output=True,
        encoding="utf-8",
        cwd=site.home,
        env=os.environ | environment,
    )
    print(done.stdout, done.stderr)
    return done.returncode


def test_schemathesis_finds_no_server_error_as_a_visitor_or_as_an_editor(new_site):
    url = os.environ.get("TEST_DATABASE_URL") if EXAMPLES else None
    site = new_site(KRX_RATE_LIMIT="0", KRX_DATABASE_URL=url or "")
    site.serve("--demo", workers=0)
    signed = f"Token {site.krx('shell', '-v0', '-c', MAKE_TOKEN).strip()}"

    def send(path, body=None):
        headers = {"Authorization": signed, "Content-Type": "application/json"}
        request = Request(f"{site.url}/api/v1/{path}", body and json.dumps(body).encode(), headers)
        with build_opener(ProxyHandler({})).open(request) as response:
            return response.status

    for path, body in MADE.items():
        assert send(path, body) == 201

    # Nearly all of a visitor's writes end at the same refusal.
    as_visitor = fuzz(site, *([] if EXAMPLES else ["--include-method=GET"]))
    assert [as_visitor, fuzz(site, f"--header=Authorization: {signed}")] == [0, 0]
    assert send("tokens/") == 200  # so the editor was signed in to the end
