"""Kombu's filesystem transport, made safe against a process that dies while it writes."""

import json
import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):
    def _put(self, queue: str, message: Any, **kwargs: Any) -> None:  # type: ignore[override]
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4().hex}")
        draft.write_text(dumps(message), "utf-8")
        draft.replace(f"{draft}.{queue}.msg")

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for message in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            try:
                content = message.read_bytes()
                message.unlink()  # of several workers, only one succeeds
                return loads(content)
            except (OSError, UnicodeDecodeError, json.JSONDecodeError):
                continue  # a damaged message is a lost one, and its job is sent again
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
