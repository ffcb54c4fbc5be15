"""A Celery transport over a table of our own database: the broker of the embedded stack.

Kombu's SQLAlchemy transport makes tables outside Alembic, keeps every delivered message, polls only
once a second, and does not survive a restart of the database.
"""

import json
from functools import cache
from queue import Empty
from typing import Any

from kombu.transport import virtual
from sqlalchemy import Engine, Executable, func, select
from sqlalchemy.exc import OperationalError

from db import engine
from db.tables import broker_messages as messages

_LONGEST_WAIT_S = 0.25


@cache
def _engine(url: str) -> Engine:
    return engine.connect_without_transactions(url, 4)


class Channel(virtual.Channel):
    def _scalar(self, query: Executable) -> Any:
        with _engine(self.connection.client.transport_options["database_url"]).connect() as connection:
            return connection.scalar(query)

    def _put(self, queue: str, message: dict[str, Any], **_: Any) -> None:
        self._scalar(messages.insert().values(queue=queue, payload=json.dumps(message)).returning(messages.c.id))

    def _get(self, queue: str, timeout: float | None = None) -> dict[str, Any]:
        oldest = select(messages.c.id).where(messages.c.queue == queue).order_by(messages.c.id).limit(1)
        taken = messages.delete().where(messages.c.id == oldest.with_for_update(skip_locked=True).scalar_subquery())
        payload = self._scalar(taken.returning(messages.c.payload))
        if payload is None:
            raise Empty
        return json.loads(payload)

    def _size(self, queue: str) -> int:
        return self._scalar(select(func.count()).where(messages.c.queue == queue))


class Transport(virtual.Transport):
    Channel = Channel
    driver_type, driver_name = "sql", "stationkeeper"
    polling_interval = 0.05
    connection_errors = (*virtual.Transport.connection_errors, OperationalError)

    def drain_events(self, connection: Any, timeout: float | None = None) -> None:
        """Celery looks for a request to stop only between two of these calls."""
        super().drain_events(connection, min(timeout or _LONGEST_WAIT_S, _LONGEST_WAIT_S))
