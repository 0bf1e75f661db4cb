"""Short ways to load and read, in the test's own process."""

from alignment.nexus.planning import batch_of, queue_alignments
from editions.jobs.models import Job, Worker
from editions.jobs.running import work_off
from editions.library.loading import load
from editions.library.passages import read_passage


def align_here(work):
    queue_alignments(work)
    worker = Worker.objects.create(name="test")
    work_off([batch_of(work)], worker)
    worker.delete()
    assert not Job.objects.filter(batch=batch_of(work)).failed()


def load_and_align(*sources, **options):
    (loaded,) = load(list(map(str, sources)), **options)
    align_here(loaded.work)
    return loaded.work


def edition(work, key):
    return work.editions.with_text().get(key=key)


def whole(work, key):
    text = edition(work, key).text
    return read_passage(text, text.span)
