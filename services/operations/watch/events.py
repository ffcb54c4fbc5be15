"""Events for webhooks and the event stream. One is written in the transaction of the change that it tells of."""

from sqlalchemy import Connection

from db import events as outbox
from db import tables
from services.operations.platform import Numbered, Store
from services.shapes import Json, JsonObject, dump

_MOST_AT_ONCE = 200


class Event(Numbered):
    type: str
    data: Json
    position: int | None = None

    @property
    def payload(self) -> JsonObject:
        return {"id": self.id, "type": self.type, "timestamp": dump(self.created_at), "data": self.data}


EVENTS = Store(tables.events, Event)


def emit(connection: Connection, type: str, data: object) -> None:
    outbox.fan_out(connection, EVENTS.insert(connection, Event(type=type, data=data)).id, type)


def events_since(connection: Connection, position: int | None) -> tuple[int, list[Event]]:
    """The position reached, and the events after the one given. With none given, there are none yet."""
    outbox.put_in_order(connection)
    if position is None:
        return outbox.last_position(connection), []
    found = EVENTS.read_all(outbox.after(connection, position, _MOST_AT_ONCE))
    return max((event.position or 0 for event in found), default=position), found
