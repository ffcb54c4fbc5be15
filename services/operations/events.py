"""Events for webhooks and the event stream. One is written in the transaction of the change that it tells of."""

from sqlalchemy import Connection

from db import events as outbox
from db import rows, tables
from db.rows import Record
from services.operations import clock
from services.operations.records import Document

_MOST_AT_ONCE = 200


def emit(connection: Connection, type: str, data: Document) -> None:
    outbox.fan_out(connection, rows.insert(connection, tables.events, type=type, data=data))


def payload(row: Record) -> Document:
    return {"id": row.id, "type": row.type, "timestamp": clock.text(row.created_at), "data": row.data}


def since(connection: Connection, position: int | None) -> tuple[int, list[tuple[int, Document]]]:
    """The position reached, and the events after the one given. With none given, there are none yet."""
    outbox.put_in_order(connection)
    if position is None:
        return outbox.last_position(connection), []
    found = [(row.position, payload(row)) for row in outbox.after(connection, position, _MOST_AT_ONCE)]
    return found[-1][0] if found else position, found
