"""Finding and listing stored records, with errors in the user's terms."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Table

from db import rows
from db.rows import Record
from services.errors import InvalidInputError, NotFoundError

Document = dict[str, Any]

_NOUNS = {"spacecraft": "spacecraft", "telemetry_batches": "telemetry batch", "studies": "study"}


@dataclass(frozen=True)
class Paging:
    cursor: str | None = None
    limit: int = 100


def find(connection: Connection, table: Table, id: str, *, lock: bool = False) -> Record:
    key = next(iter(table.primary_key)).name
    row = rows.one(connection, table, lock=lock, **{key: id}) if _can_be_id(table, id) else None
    if row is None:
        noun = _NOUNS.get(table.name, table.name.removesuffix("s").replace("_", " "))
        raise NotFoundError(f"there is no {noun} {id[:80]!r}")
    return row


def _can_be_id(table: Table, id: str) -> bool:
    if "serial" not in table.c:
        return id.isprintable()
    try:
        return str(uuid.UUID(id)) == id.lower()
    except ValueError:
        return False


def listing(
    connection: Connection, table: Table, paging: Paging, view: Callable[[Record], Document], **filters: Any
) -> Document:
    """A filter that is None is left out."""
    after: str | int | None = paging.cursor
    if paging.cursor is not None:
        numbered = "serial" in table.c
        if not paging.cursor.isprintable() or (
            numbered and not (paging.cursor.isdecimal() and len(paging.cursor) < 19)
        ):
            raise InvalidInputError("the cursor is not one that this list gave")
        after = int(paging.cursor) if numbered else paging.cursor
    given = {name: value for name, value in filters.items() if value is not None}
    found, cursor = rows.page(connection, table, after, paging.limit, **given)
    return {"items": [view(row) for row in found], "next_cursor": cursor}
