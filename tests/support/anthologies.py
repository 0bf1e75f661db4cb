"""Short ways to compile an anthology, and to read it."""

from alignment.nexus.anthologies.compiling import add_piece
from alignment.nexus.anthologies.following import batch_of
from editions.jobs.models import Job, Worker
from editions.jobs.running import work_off
from editions.text.slots import Spot
from tests.support.layers import select, text

ANALECTS = "子曰：「學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？\n人不知而不慍，不亦君子乎？」"
ODES = "#+TITLE: 毛詩\n<pb:KR1c0001_tls_001-1a>¶\n"
ODES += "關關雎鳩，在河之洲。(興也。關關，和聲也。)窈窕淑女，君子好逑。"


def quote(anthology, edition, words, **said):
    """Add the first place where the edition's current text has these tokens."""
    chosen = select(edition, words, anthology.owner)
    last = Spot(chosen.end.tp, chosen.end.rank - 1)
    return add_piece(anthology, edition, chosen.start, last, **said, user=anthology.owner)


def reads(anthology):
    """Its text, once the worker has done what waits."""
    batch = batch_of(anthology.pk)
    work_off([batch], Worker.objects.get_or_create(name="anthologies")[0])
    assert not Job.objects.filter(batch=batch).failed()
    return text(anthology.work.editions.with_text().get())


def reader_of(anthology):
    return f"/read/{anthology.work.key}/{anthology.work.key}/"
