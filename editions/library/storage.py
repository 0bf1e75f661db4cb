"""Source files, kept under the hash of their content so that none is stored twice."""

import hashlib

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage


def hash_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def keep(data: bytes) -> str:
    put(_name(digest := hash_of(data)), data)
    return digest


def put(name: str, data: bytes) -> None:
    """Under a name that says what it holds."""
    # A file of the wrong size was left by a load that was killed.
    if default_storage.exists(name) and default_storage.size(name) != len(data):
        default_storage.delete(name)
    if not default_storage.exists(name):
        default_storage.save(name, ContentFile(data))


def fetch(digest: str) -> bytes:
    with default_storage.open(_name(digest)) as file:
        data: bytes = file.read()
    return data


def discard(digest: str) -> None:
    default_storage.delete(_name(digest))


def _name(digest: str) -> str:
    return f"sources/{digest[:2]}/{digest}"
