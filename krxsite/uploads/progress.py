"""How far a load has come."""

from dataclasses import dataclass, field
from enum import StrEnum

from alignment.nexus.planning import batch_of
from editions.jobs.models import Job, State
from editions.library.models import Work
from krxsite.load_report import aligned_line
from krxsite.uploads.models import Load


class Stage(StrEnum):
    WAITING = "waiting"
    READING = "reading"
    ALIGNING = "aligning"
    DONE = "done"
    FAILED = "failed"


@dataclass(frozen=True)
class Progress:
    stage: Stage
    done: int = 0  # bytes while reading, jobs while aligning
    total: int = 0
    messages: list[str] = field(default_factory=list)
    error: str = ""

    @property
    def is_over(self) -> bool:
        return self.stage in (Stage.DONE, Stage.FAILED)


def progress_of(load: Load) -> Progress:
    if load.error and not load.summary:
        return Progress(Stage.FAILED, error=load.error)
    if load.read_at is None:
        return _while_unread(load)
    batches = map(batch_of, Work.objects.filter(key__in=list(load.pairs)))
    # Later jobs of these works are someone else's doing.
    jobs = Job.objects.filter(batch__in=list(batches), created_at__lte=load.read_at)
    total = load.aligning_jobs
    if left := jobs.unfinished().count():
        return Progress(Stage.ALIGNING, max(total - left, 0), total, load.summary)
    if failed := jobs.failed().first():
        cause = f"{failed} failed. The editions are loaded; uploading them again tries once more."
        return Progress(Stage.FAILED, messages=load.summary, error=cause)
    aligned = [aligned_line(work, count) for work, count in load.pairs.items()]
    # Of a folder of many works, some can fail while the rest is loaded.
    stage = Stage.FAILED if load.error else Stage.DONE
    return Progress(stage, total, total, load.summary + aligned, load.error)


def _while_unread(load: Load) -> Progress:
    if load.job is None or load.job.state == State.FAILED:
        # A job's own error can name the server's files.
        cause = "The server could not finish this load. The cause is in its log."
        return Progress(Stage.FAILED, error=cause)
    stage = Stage.WAITING if load.job.state == State.QUEUED else Stage.READING
    return Progress(stage, load.bytes_read, load.bytes_in_all)
