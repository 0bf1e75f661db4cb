"""Ids by which a record is known again, so that loading it twice adds nothing."""

import hashlib
import uuid

from editions.text.layers.operations import Operation

_PREFIX, _DIGITS = "tls-", 24
_NAMESPACE = uuid.UUID("0c0f6a0e-5d0b-4b43-8a57-6b72782d616e")


def operation_id(*said: str) -> str:
    """From what a record says, for most of TLS's have no id in one form or the other."""
    return _PREFIX + hashlib.sha256("\0".join(said).encode()).hexdigest()[:_DIGITS]


def is_loaded(operation: Operation) -> bool:
    return operation.id.startswith(_PREFIX) and len(operation.id) == len(_PREFIX) + _DIGITS


def tls_id_of(operation: Operation) -> str:
    own = operation.payload.get("provenance", {}).get("id")
    return str(own or f"uuid-{uuid.uuid5(_NAMESPACE, operation.id)}")
