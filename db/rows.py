"""Queries that have the same shape on every table.

A keyword names a column, which must equal its value, be one of a tuple's values, or meet a `Bound`.
Building a statement takes longer than running it, so each shape is built once.
"""

import operator
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, Executable, Row, Select, Table, bindparam, func, select, text
from sqlalchemy.dialects.postgresql import insert as pg_insert
from sqlalchemy.sql import operators

Record = Row[*tuple[Any, ...]]
_Comparison = Callable[[Any, Any], Any]
_Shape = tuple[tuple[str, _Comparison], ...]
_LOCK = text("SELECT pg_advisory_xact_lock(hashtextextended(:name, 0))")


@dataclass(frozen=True)
class Bound:
    comparison: _Comparison
    value: object = None


NULL, NOT_NULL = Bound(operators.is_), Bound(operators.is_not)


def below(value: object) -> Bound:
    return Bound(operator.lt, value)


def above(value: object) -> Bound:
    return Bound(operator.gt, value)


def at_least(value: object) -> Bound:
    return Bound(operator.ge, value)


def other_than(value: object) -> Bound:
    return Bound(operator.ne, value)


def new_id() -> str:
    return str(uuid.uuid4())


def _bound(value: object) -> Bound:
    if isinstance(value, Bound):
        return value
    return NULL if value is None else Bound(operators.in_op if isinstance(value, tuple) else operator.eq, value)


def _split(wanted: dict[str, Any]) -> tuple[_Shape, dict[str, Any]]:
    bounds = {name: _bound(value) for name, value in wanted.items()}
    shape = tuple((name, bound.comparison) for name, bound in bounds.items())
    return shape, {name: bound.value for name, bound in bounds.items()}


def _matching(table: Table, shape: _Shape) -> list[ColumnElement[bool]]:
    of_null = (operators.is_, operators.is_not)
    return [compare(table.c[name], None if compare in of_null else bindparam(name)) for name, compare in shape]


@cache
def _select(table: Table, shape: _Shape, finished: Callable[[Select[Any], Table], Select[Any]]) -> Select[Any]:
    return finished(select(table).where(*_matching(table, shape)), table)


def _found(
    connection: Connection,
    table: Table,
    finished: Callable[[Select[Any], Table], Select[Any]],
    wanted: dict[str, Any],
    **more: Any,
) -> Sequence[Record]:
    shape, values = _split(wanted)
    return connection.execute(_select(table, shape, finished), values | more).all()


def _as_it_is(query: Select[Any], _: Table) -> Select[Any]:
    return query


def _locked(query: Select[Any], _: Table) -> Select[Any]:
    return query.with_for_update(key_share=True)


def _as_made(query: Select[Any], table: Table) -> Select[Any]:
    return query.order_by(*([table.c.serial] if "serial" in table.c else table.primary_key))


def _newest(query: Select[Any], table: Table) -> Select[Any]:
    return query.order_by(table.c.serial.desc()).limit(1)


def _paged(query: Select[Any], table: Table) -> Select[Any]:
    return query.order_by(table.c.serial.desc() if "serial" in table.c else _key(table)).limit(bindparam("most"))


def _key(table: Table) -> ColumnElement[Any]:
    return next(iter(table.primary_key))


def one(connection: Connection, table: Table, *, lock: bool = False, **wanted: Any) -> Record | None:
    return next(iter(_found(connection, table, _locked if lock else _as_it_is, wanted)), None)


def every(connection: Connection, table: Table, **wanted: Any) -> Sequence[Record]:
    """In the order that they were made."""
    return _found(connection, table, _as_made, wanted)


def newest(connection: Connection, table: Table, **wanted: Any) -> Record | None:
    return next(iter(_found(connection, table, _newest, wanted)), None)


def page(
    connection: Connection, table: Table, after: str | int | None, limit: int, **wanted: Any
) -> tuple[Sequence[Record], str | None]:
    """Records newest first, named things by name; and where the next page starts."""
    key, beyond = ("serial", below) if "serial" in table.c else (_key(table).name, above)
    found = _found(
        connection, table, _paged, wanted if after is None else wanted | {key: beyond(after)}, most=limit + 1
    )
    return found[:limit], str(found[limit - 1]._mapping[key]) if len(found) > limit else None


@cache
def _insert(table: Table) -> Executable:
    return table.insert().returning(table)


def insert(connection: Connection, table: Table, **values: Any) -> Record:
    return connection.execute(_insert(table), values).one()


@cache
def _upsert(table: Table, names: tuple[str, ...]) -> Executable:
    query, keys = pg_insert(table), [column.name for column in table.primary_key]
    return query.on_conflict_do_update(index_elements=keys, set_={n: query.excluded[n] for n in names}).returning(table)


def upsert(connection: Connection, table: Table, **values: Any) -> Record:
    if not any(isinstance(value, ColumnElement) for value in values.values()):
        return connection.execute(_upsert(table, tuple(values)), values).one()
    keys = [column.name for column in table.primary_key]
    query = pg_insert(table).values(values).on_conflict_do_update(index_elements=keys, set_=values)
    return connection.execute(query.returning(table)).one()


def update(connection: Connection, table: Table, id: object, **values: Any) -> Record:
    return connection.execute(table.update().where(_key(table) == id).values(values).returning(table)).one()


def delete(connection: Connection, table: Table, *more: ColumnElement[bool], **wanted: Any) -> None:
    shape, values = _split(wanted)
    connection.execute(table.delete().where(*more, *_matching(table, shape)), values)


def lock_name(connection: Connection, name: str) -> None:
    """Hold a lock on any name until the transaction ends."""
    connection.execute(_LOCK, {"name": name})


def try_lock_name(connection: Connection, name: str) -> bool:
    return connection.execute(select(func.pg_try_advisory_xact_lock(func.hashtextextended(name, 0)))).scalar_one()
