"""The threads and connections on which requests read."""

from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from sqlalchemy import Connection

from db import engine

T = TypeVar("T")

# More threads than this would only take turns at the interpreter's lock, and unfairly.
_THREADS = 2


class Readers:
    def __init__(self, database_url: str) -> None:
        self.engine = engine.connect_without_transactions(database_url, _THREADS)
        self.threads = CapacityLimiter(_THREADS)

    async def read(self, action: Callable[[Connection], T]) -> T:
        """There is no transaction, so the action must neither write nor lock."""

        def connected() -> T:
            with self.engine.connect() as connection:
                return action(connection)

        return await to_thread.run_sync(connected, limiter=self.threads)
