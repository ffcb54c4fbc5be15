"""Do a request once, however often it is sent with the same key."""

from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from sqlalchemy import Connection, func

from db import rows, tables
from services.errors import ConflictError
from services.operations.platform.store import Store
from services.shapes import Json, Shape, dump, load

T = TypeVar("T")
KEPT_FOR = timedelta(days=7)


class _Key(Shape):
    actor: str
    key: str
    fingerprint: str
    answer: Json


_KEYS = Store(tables.idempotency_keys, _Key)


def once(
    connection: Connection, actor: str, key: str, fingerprint: str, kind: type[T], action: Callable[[Connection], T]
) -> T:
    """The answer commits with the action's own changes, so a refused request leaves its key unused."""
    rows.lock_name(connection, f"idempotency {actor} {key}")
    if known := _KEYS.one(connection, actor=actor, key=key):
        if known.fingerprint != fingerprint:
            raise ConflictError("this Idempotency-Key was used for a different request")
        return known.answer and load(kind, known.answer)
    kept = dump(answer := action(connection))
    kept = kept | {"secret": None} if kept and "secret" in kept else kept
    _KEYS.insert(connection, _Key(actor=actor, key=key, fingerprint=fingerprint, answer=kept))
    return answer


def forget_old_keys(connection: Connection) -> None:
    _KEYS.delete(connection, _KEYS.table.c.created_at < func.now() - KEPT_FOR)
