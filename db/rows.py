"""Queries that have the same shape on every table."""

import uuid
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Table, func, select
from sqlalchemy.dialects.postgresql import insert as pg_insert

Record = Row[*tuple[Any, ...]]


def new_id() -> str:
    return str(uuid.uuid4())


def _matching(table: Table, equal: dict[str, Any]) -> list[ColumnElement[bool]]:
    """A tuple matches any of its values."""
    return [
        table.c[name].in_(value) if isinstance(value, tuple) else table.c[name] == value
        for name, value in equal.items()
    ]


def one(connection: Connection, table: Table, *, lock: bool = False, **equal: Any) -> Record | None:
    query = select(table).where(*_matching(table, equal))
    return connection.execute(query.with_for_update(key_share=True) if lock else query).first()


def every(connection: Connection, table: Table, *more: ColumnElement[bool], **equal: Any) -> Sequence[Record]:
    """In the order that they were made."""
    order = [table.c.serial] if "serial" in table.c else list(table.primary_key)
    return connection.execute(select(table).where(*more, *_matching(table, equal)).order_by(*order)).all()


def newest(connection: Connection, table: Table, *more: ColumnElement[bool], **equal: Any) -> Record | None:
    query = select(table).where(*more, *_matching(table, equal)).order_by(table.c.serial.desc()).limit(1)
    return connection.execute(query).first()


def page(
    connection: Connection, table: Table, after: str | int | None, limit: int, *more: ColumnElement[bool], **equal: Any
) -> tuple[Sequence[Record], str | None]:
    """Records newest first, named things by name; and where the next page starts."""
    numbered = "serial" in table.c
    key = table.c.serial if numbered else next(iter(table.primary_key))
    query = select(table).where(*more, *_matching(table, equal)).order_by(key.desc() if numbered else key)
    if after is not None:
        query = query.where(key < after if numbered else key > after)
    found = connection.execute(query.limit(limit + 1)).all()
    return found[:limit], str(found[limit - 1]._mapping[key]) if len(found) > limit else None


def insert(connection: Connection, table: Table, **values: Any) -> Record:
    if "serial" in table.c and "id" in table.c:
        values.setdefault("id", new_id())
    return connection.execute(table.insert().returning(table), values).one()


def upsert(connection: Connection, table: Table, **values: Any) -> Record:
    keys = [column.name for column in table.primary_key]
    query = pg_insert(table).values(values).on_conflict_do_update(index_elements=keys, set_=values)
    return connection.execute(query.returning(table)).one()


def update(connection: Connection, table: Table, id: object, **values: Any) -> Record:
    key = next(iter(table.primary_key))
    return connection.execute(table.update().where(key == id).values(values).returning(table)).one()


def delete(connection: Connection, table: Table, *more: ColumnElement[bool], **equal: Any) -> None:
    connection.execute(table.delete().where(*more, *_matching(table, equal)))


def lock_name(connection: Connection, name: str) -> None:
    """Hold a lock on any name until the transaction ends."""
    connection.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))


def try_lock_name(connection: Connection, name: str) -> bool:
    return connection.execute(select(func.pg_try_advisory_xact_lock(func.hashtextextended(name, 0)))).scalar_one()
