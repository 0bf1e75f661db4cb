"""Keeps the workers of `krx serve` running."""

import logging
import subprocess
import sys
import threading
import time

_LONGEST_PAUSE = 30.0  # seconds
_LAST_WORDS = 5.0

logger = logging.getLogger(__name__)


class Supervisor:
    def __init__(self, workers: int) -> None:
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._keep_one) for _ in range(workers)]

    def __enter__(self) -> None:
        for thread in self._threads:
            thread.start()

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join()

    def _keep_one(self) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            started = time.monotonic()
            code = self._run_worker()
            if not self._stopping.is_set():
                logger.warning("A worker ended with code %s; starting another", code)
            # One that cannot even start is retried ever more slowly.
            short_lived = time.monotonic() - started < 2
            pause = min(2 * pause + 0.5, _LONGEST_PAUSE) if short_lived else 0.0

    def _run_worker(self) -> int:
        command = [sys.executable, "-P", "-m", "krxsite", "worker", "--supervised"]
        # In a session of its own it does not hear Ctrl-C, and ends when its input closes.
        worker = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
        while worker.poll() is None and not self._stopping.wait(0.2):
            pass
        try:
            worker.communicate(timeout=_LAST_WORDS)
        except subprocess.TimeoutExpired:
            worker.kill()
        return worker.wait()
