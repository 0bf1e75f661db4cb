"""Loads lots in processes of their own. Where there is no fork, one starts before Django."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import groupby
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING

import django
from django.db import connections

from editions.formats.splitting import Lot, Turn

if TYPE_CHECKING:
    from editions.library.batches import Result


def load_lots(lots: list[Lot], *, processes: int, private: bool) -> Generator["Result", None, None]:
    """Their results, as they come. Only works load at once, for the rest depends on order."""
    for turn, some in groupby(lots, key=lambda lot: lot.turn):
        yield from _load(deque(some), processes if turn is Turn.WORKS else 1, private)


class _Loader:
    lot: Lot

    def __init__(self, private: bool) -> None:
        connections.close_all()  # a connection must not cross a fork
        self.pipe, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_serve, args=[theirs, private])
        self.process.start()
        theirs.close()

    def begin(self, lot: Lot) -> None:
        self.lot = lot
        with suppress(OSError):  # if it has died, its result will say so
            self.pipe.send(lot)

    def end(self) -> None:
        self.process.terminate()
        self.process.join()
        self.pipe.close()


def _load(waiting: deque[Lot], processes: int, private: bool) -> Iterator["Result"]:
    from editions.library.batches import Result

    busy: list[_Loader] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < processes:
                busy.append(_Loader(private))
                busy[-1].begin(waiting.popleft())
            ready = wait([loader.pipe for loader in busy])
            for loader in [each for each in busy if each.pipe in ready]:
                try:
                    result, alive = loader.pipe.recv(), True
                except (EOFError, OSError):
                    cause = "the process that read this was killed; if for memory, try --jobs 1"
                    result, alive = Result(fault=f"{loader.lot.name}: {cause}"), False
                if alive and waiting:
                    loader.begin(waiting.popleft())
                else:
                    loader.end()
                    busy.remove(loader)
                yield result
    finally:
        for loader in busy:
            loader.end()


def _serve(pipe: "Connection[Result, Lot]", private: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command hears Ctrl-C, and ends us
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    django.setup()
    from editions.library.batches import load_lot

    command = multiprocessing.parent_process()
    assert command is not None
    with suppress(EOFError, ConnectionError):
        while command.sentinel not in wait([pipe, command.sentinel]):
            pipe.send(load_lot(pipe.recv(), private=private))
