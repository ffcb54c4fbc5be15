"""Connections, and the schema's version."""

import math
import time
from importlib.resources import files
from typing import Any

import psycopg
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from pydantic_core import from_json
from sqlalchemy import URL, Engine, NullPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DisconnectionError, OperationalError
from sqlalchemy.pool import ConnectionPoolEntry

from db import rows

_TRUSTED_S = 0.25


class SchemaError(Exception):
    """The database's schema is not the one that this code needs."""


def cause_in_words(error: Exception) -> str | None:
    """For a failure that is the database's or its URL's. It never holds the password."""
    if isinstance(error, OperationalError):
        return f"the database cannot be reached: {str(error.orig).splitlines()[0]}"
    if isinstance(error, ArgumentError):
        return "the database's URL is not valid"
    return str(error) if isinstance(error, SchemaError) else None


def psycopg_url(url: str) -> URL:
    return make_url(url).set(drivername="postgresql+psycopg")


def connect(url: str, *, pooled: bool = True) -> Engine:
    """Nothing is opened until first use. Take pooled=False in a process that will fork."""
    pool = {"pool_size": 10, "max_overflow": 6} if pooled else {"poolclass": NullPool}
    return _engine(url, **pool)


def connect_without_transactions(url: str, connections: int) -> Engine:
    """For statements that each stand alone, which it spares the round trips of BEGIN and COMMIT."""
    return _engine(url, pool_size=connections, max_overflow=0, isolation_level="AUTOCOMMIT", pool_reset_on_return=None)


def _engine(url: str, **options: Any) -> Engine:
    engine = create_engine(
        psycopg_url(url),
        connect_args={"connect_timeout": 5},
        hide_parameters=True,
        json_deserializer=from_json,
        **options,
    )

    @event.listens_for(engine, "checkin")
    def note_time(_: object, record: ConnectionPoolEntry) -> None:
        record.info["idle_since"] = time.monotonic()

    @event.listens_for(engine, "checkout")
    def ping_if_idle(connection: Any, record: ConnectionPoolEntry, _: object) -> None:
        """The pool replaces a connection that the server has dropped. Pinging busy ones would only slow them."""
        if time.monotonic() - record.info.get("idle_since", math.inf) > _TRUSTED_S:
            try:
                engine.dialect.do_ping(connection)
            except psycopg.Error as error:
                raise DisconnectionError from error

    return engine


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    return config


def _revisions(engine: Engine) -> tuple[str | None, str | None]:
    """The database's revision and the code's."""
    scripts = ScriptDirectory.from_config(alembic_config())
    with engine.connect() as connection:
        current = MigrationContext.configure(connection).get_current_revision()
    if current and current not in {script.revision for script in scripts.walk_revisions()}:
        raise SchemaError(f"the database's schema ({current}) is newer than this code: upgrade stationkeeper")
    return current, scripts.get_current_head()


def migrate(engine: Engine) -> None:
    _revisions(engine)
    config = alembic_config()
    with engine.begin() as connection:
        rows.lock_name(connection, "migration")
        config.attributes["connection"] = connection
        command.upgrade(config, "head")


def require_current_schema(engine: Engine) -> None:
    current, head = _revisions(engine)
    if current != head:
        raise SchemaError("the database's schema is missing or older than this code: run `stationkeeper migrate`")
