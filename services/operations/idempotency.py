"""Do a request once, however often it is sent with the same key."""

from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from sqlalchemy import Connection, func

from db import rows, tables
from services.errors import ConflictError

T = TypeVar("T")
KEPT_FOR = timedelta(days=7)


def once(connection: Connection, actor: str, key: str, fingerprint: str, action: Callable[[Connection], T]) -> T:
    """The answer commits with the action's own changes, so a refused request leaves its key unused."""
    rows.lock_name(connection, f"idempotency {actor} {key}")
    if known := rows.one(connection, tables.idempotency_keys, actor=actor, key=key):
        if known.fingerprint != fingerprint:
            raise ConflictError("this Idempotency-Key was used for a different request")
        return known.answer
    answer = action(connection)
    kept = answer | {"secret": None} if isinstance(answer, dict) and "secret" in answer else answer
    rows.insert(connection, tables.idempotency_keys, actor=actor, key=key, fingerprint=fingerprint, answer=kept)
    return answer


def forget_old_keys(connection: Connection) -> None:
    rows.delete(connection, tables.idempotency_keys, tables.idempotency_keys.c.created_at < func.now() - KEPT_FOR)
