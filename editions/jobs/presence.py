"""Which workers are alive, and what becomes of a dead one's job."""

import atexit
import logging
import os
import secrets
import socket
import threading
import time
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone
from filelock import FileLock, Timeout

from editions.jobs.models import Job, State, Worker

HEARTBEAT = timedelta(seconds=5)
LEASE = timedelta(seconds=60)
# A job that kills its worker, by exhausting memory for one, must not do so for ever.
MOST_ATTEMPTS = 4

logger = logging.getLogger(__name__)


class Presence:
    """This process as a worker. The system frees its lock file the moment that it dies."""

    def __init__(self, *, listening: bool = False) -> None:
        self.name = f"{socket.gethostname()}-{os.getpid()}-{secrets.token_hex(4)}"
        self.listening = listening
        self._lock = FileLock(_lock_file(self.name), thread_local=False)
        self._lock.acquire()
        self._left = threading.Event()
        self.worker = self._renew()
        threading.Thread(target=self._keep_renewing, daemon=True).start()
        atexit.register(self.leave)

    def leave(self) -> None:
        """Hand back any running job. It is not the job's fault, so no attempt is counted."""
        if self._left.is_set():
            return
        self._left.set()
        with suppress(DatabaseError), transaction.atomic():
            mine = Job.objects.running().filter(worker__name=self.name)
            mine.update(state=State.QUEUED, attempts=F("attempts") - 1, sent_at=None)
            Worker.objects.filter(name=self.name).delete()
        self._lock.release()
        _lock_file(self.name).unlink(missing_ok=True)

    def _renew(self) -> Worker:
        # The row is gone if this process slept past its lease.
        fresh = {"seen_at": timezone.now(), "listening": self.listening}
        return Worker.objects.update_or_create(name=self.name, defaults=fresh)[0]

    def _keep_renewing(self) -> None:
        while not self._left.wait(HEARTBEAT.total_seconds()):
            try:
                self.worker = self._renew()
            except DatabaseError as error:
                logger.warning("The worker could not renew its lease: %s", error)
                time.sleep(1)
            finally:
                connection.close()


def living_workers() -> list[Worker]:
    return [worker for worker in Worker.objects.all() if _is_alive(worker)]


def anyone_listening() -> bool:
    return any(worker.listening for worker in living_workers())


def recover_abandoned_jobs() -> None:
    for worker in Worker.objects.all():
        if not _is_alive(worker):
            worker.delete()
            _lock_file(worker.name).unlink(missing_ok=True)
    abandoned = Job.objects.running().filter(worker=None)
    if abandoned.exists():
        abandoned.filter(attempts__lt=MOST_ATTEMPTS).update(state=State.QUEUED, sent_at=None)
        abandoned.filter(attempts__gte=MOST_ATTEMPTS).update(
            state=State.FAILED,
            error=f"its worker died {MOST_ATTEMPTS} times; the machine may be short of memory",
            finished_at=timezone.now(),
        )


def _is_alive(worker: Worker) -> bool:
    path = _lock_file(worker.name)
    if not path.exists():  # it runs on another machine
        return timezone.now() - worker.seen_at < LEASE
    try:
        with FileLock(path, blocking=False):
            return False
    except Timeout:
        return True


def _lock_file(name: str) -> Path:
    return Path(settings.KRX_HOME, "workers", f"{name}.lock")
