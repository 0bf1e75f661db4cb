"""Small pages with known regions, and short ways to load them without OCR."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image, ImageDraw

from alignment.nexus.planning import batch_of as aligning
from editions.facsimiles.adding import add_pages, open_facsimile
from editions.facsimiles.showing import shown
from editions.facsimiles.transcribing import bind
from editions.formats.facsimiles.images import encoded
from editions.formats.facsimiles.records import PageRecord
from editions.formats.problems import Warnings
from editions.jobs.models import Job, Worker
from editions.jobs.running import work_off
from editions.text.pages.regions import Box, Part, Region, evenly
from krxsite.facsimiles.tasks import batch_of

SIZE, CELL = (600, 800), 50
FIRST = ["道可道非常道名可名", "非常名(無名天地/之始也)有名", "萬物之母"]
SECOND = ["天下皆知美之為美", "斯惡已皆知善之為善"]


def picture(shade=255, size=SIZE, format="PNG"):
    image = Image.new("L", size, shade)
    ImageDraw.Draw(image).rectangle([20, 20, 60, 60], fill=0)
    return encoded(image, format)


def run(text, x, row, part=Part.TEXT, opens=False, sure=0.99):
    width = CELL if part is Part.TEXT else 32
    box = Box(round(x - width / 2), CELL * (row + 1), width, CELL * len(text))
    return Region(
        box, text, part, opens, middles=tuple(evenly(len(text))), confidences=(sure,) * len(text)
    )


def regions(columns, margin=""):
    """From columns that write a note as (right/left)."""
    found = []
    for number, column in enumerate(columns):
        x, row, first = 540 - 60 * number, 0, len(found)
        for part in filter(None, column.replace("(", " ").replace(")", " ").split(" ")):
            halves = part.split("/")
            for half, shift in zip(halves, (15, -15) if halves[1:] else (0,), strict=True):
                kind = Part.NOTE if shift else Part.TEXT
                found.append(run(half, x + shift, row, kind, opens=len(found) == first))
            row += len(halves[0])
    return found + [run(margin, 30, 4, Part.MARGIN, True)] * bool(margin)


def scanned(work="W", edition="scan", pages=(FIRST, SECOND), **options):
    facsimile = open_facsimile(work, edition, user=None, **options)
    records = [
        PageRecord(f"p{n}", "", picture(256 - n), "", *SIZE, regions(each, "老子" * (n == 1)))
        for n, each in enumerate(pages, 1)
    ]
    assert not add_pages(facsimile, records).refusals
    bind(facsimile, Warnings())
    return type(facsimile).objects.get(pk=facsimile.pk)


def lines(facsimile, number=1):
    facsimile.refresh_from_db()
    return [line.text for line in shown(facsimile.pages.get(number=number)).lines]


def work_through(facsimile):
    """As a worker would."""
    worker, _ = Worker.objects.get_or_create(name="test")
    work_off([batch_of(facsimile)], worker)
    facsimile.refresh_from_db()
    if facsimile.work:
        work_off([aligning(facsimile.work)], worker)
    assert not list(Job.objects.failed().values_list("error"))


@contextmanager
def serving(answer):
    """On loopback. Gives its address, and a list of the paths that it is asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if (body := answer(self)) is not None:
                self.send_response(200)
                self.send_header("Content-Length", str(len(body)))
                self.end_headers()
                self.wfile.write(body)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            server.shutdown()
