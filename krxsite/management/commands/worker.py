import os
import sys
import threading
import warnings
from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.conf import settings

from krxsite.management.base import KrxCommand


class Command(KrxCommand):
    help = "Run one more Celery worker"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--supervised", action="store_true", help=SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        from krxsite.celery import app

        if options["supervised"]:
            threading.Thread(target=_exit_with_supervisor, daemon=True).start()
        else:
            source = "Redis" if settings.KRX_REDIS_URL else settings.KRX_HOME / "queue"
            self.note(f"Taking jobs from {source}. Stop with Ctrl-C.")
        # The warning about running as root is for pickled messages, and ours hold one number.
        warnings.filterwarnings("ignore", message="You're running the worker with superuser")
        alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
        app.worker_main(["--quiet", "worker", "--pool=solo", *alone])


def _exit_with_supervisor() -> None:
    """The pipe from `krx serve` closes when that ends, even by kill -9."""
    from editions.jobs.tasks import presence

    os.read(sys.stdin.fileno(), 1)
    try:
        presence().leave()
    finally:
        os._exit(0)
