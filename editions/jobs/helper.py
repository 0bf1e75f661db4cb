"""A command's child process. Where there is no fork, it starts before Django is set up."""

import signal
import sys

import django


def run_helper(batches: list[str], start: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command hears Ctrl-C, and ends us
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    django.setup()
    from editions.jobs.presence import Presence
    from editions.jobs.running import work_off

    presence = Presence()
    try:
        work_off(batches, presence.worker, start)
    finally:
        presence.leave()
