"""Kombu's filesystem transport, made safe against a process that dies while it writes."""

import json
import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps, loads


class Channel(filesystem.Channel):  # type: ignore[misc]
    def _put(self, queue: str, payload: dict[str, Any], **kwargs: Any) -> None:
        draft = Path(self.data_folder_out, f"{time.time_ns()}_{uuid.uuid4().hex}")
        draft.write_text(dumps(payload), "utf-8")
        draft.replace(f"{draft}.{queue}.msg")

    def _get(self, queue: str) -> Any:
        for message in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            try:
                content = message.read_bytes()
                message.unlink()  # of several workers, only one succeeds
                return loads(content)
            except (OSError, UnicodeDecodeError, json.JSONDecodeError):
                continue  # a damaged message is a lost one, and its job is sent again
        raise Empty


class Transport(filesystem.Transport):  # type: ignore[misc]
    Channel = Channel
