"""Tables whose rows are read and written as shapes, with errors in the user's terms."""

import uuid
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from typing import Generic, TypeVar, get_type_hints

from sqlalchemy import JSON, ColumnElement, Connection, Table

from db import rows
from db.rows import Record
from services.astro.time import Epoch
from services.errors import InvalidInputError, NotFoundError
from services.shapes import Answer, Json, Shape, dump, load, values_of

Item = TypeVar("Item")
Other = TypeVar("Other")
Row = TypeVar("Row", bound=Shape)

NOT_YET = datetime.min.replace(tzinfo=UTC)
_SET_BY_THE_DATABASE = ("serial", "created_at")


@dataclass(frozen=True)
class Paging:
    cursor: str | None = None
    limit: int = 100


class Page(Answer, Generic[Item]):
    items: list[Item]
    next_cursor: str | None

    def viewed(self, view: Callable[[Item], Other]) -> "Page[Other]":
        return Page(items=[view(item) for item in self.items], next_cursor=self.next_cursor)


class Numbered(Shape):
    """A row with a random id. The database sets the other two when it is inserted."""

    id: str = field(default_factory=rows.new_id)
    serial: int = 0
    created_at: datetime = NOT_YET


class Store(Generic[Row]):
    """A field stands for the column of its name, and an epoch for that with _ns. A JSON column is parsed by its type.

    Keywords name fields or columns, and filter as in `db.rows`.
    """

    def __init__(self, table: Table, row: type[Row], noun: str | None = None) -> None:
        self.table, self._row = table, row
        self._noun = noun or table.name.removesuffix("s").replace("_", " ")
        hints = get_type_hints(row, include_extras=True)
        self._readers = [
            (name, self._column(name), self._reader(name, hint)) for name, hint in hints.items() if name[0] != "_"
        ]

    def _column(self, name: str) -> str:
        return name if name in self.table.c else f"{name}_ns"

    def _reader(self, name: str, hint: type) -> Callable[[Json], object] | None:
        if isinstance(self.table.c[self._column(name)].type, JSON):
            return partial(load, hint)
        return None if name in self.table.c else Epoch

    def _stored(self, name: str, value: object) -> object:
        if isinstance(value, rows.Bound):
            return replace(value, value=self._stored(name, value.value))
        if isinstance(value, Epoch):
            return value.ns
        return dump(value) if isinstance(self.table.c[self._column(name)].type, JSON) else value

    def _columns(self, values: dict[str, object]) -> dict[str, Json]:
        return {self._column(name): self._stored(name, value) for name, value in values.items()}

    def read(self, record: Record) -> Row:
        stored = record._mapping
        return self._row(
            **{
                name: reader(value) if (value := stored[column]) is not None and reader else value
                for name, column, reader in self._readers
            }
        )

    def read_all(self, records: Iterable[Record]) -> list[Row]:
        return [self.read(record) for record in records]

    def find(self, connection: Connection, id: str, *, lock: bool = False) -> Row:
        key = next(iter(self.table.primary_key)).name
        row = self.one(connection, lock=lock, **{key: id}) if self._can_be_id(id) else None
        if row is None:
            raise NotFoundError(f"there is no {self._noun} {id[:80]!r}")
        return row

    def _can_be_id(self, id: str) -> bool:
        if "serial" not in self.table.c:
            return id.isprintable()
        try:
            return str(uuid.UUID(id)) == id.lower()
        except ValueError:
            return False

    def one(self, connection: Connection, *, lock: bool = False, **wanted: object) -> Row | None:
        record = rows.one(connection, self.table, lock=lock, **self._columns(wanted))
        return None if record is None else self.read(record)

    def newest(self, connection: Connection, **wanted: object) -> Row | None:
        record = rows.newest(connection, self.table, **self._columns(wanted))
        return None if record is None else self.read(record)

    def every(self, connection: Connection, **wanted: object) -> list[Row]:
        """In the order that they were made."""
        return self.read_all(rows.every(connection, self.table, **self._columns(wanted)))

    def page(self, connection: Connection, paging: Paging, **filters: object) -> Page[Row]:
        """A filter that is None is left out."""
        after: str | int | None = paging.cursor
        if paging.cursor is not None:
            numbered = "serial" in self.table.c
            if not paging.cursor.isprintable() or (
                numbered and not (paging.cursor.isdecimal() and len(paging.cursor) < 19)
            ):
                raise InvalidInputError("the cursor is not one that this list gave")
            after = int(paging.cursor) if numbered else paging.cursor
        given = self._columns({name: value for name, value in filters.items() if value is not None})
        found, cursor = rows.page(connection, self.table, after, paging.limit, **given)
        return Page(items=self.read_all(found), next_cursor=cursor)

    def new_values(self, row: Row, **more: object) -> dict[str, Json]:
        """The columns for an insert. `more` has those that are not fields, and SQL in place of a field's value."""
        return self._columns({k: v for k, v in values_of(row).items() if k not in _SET_BY_THE_DATABASE} | more)

    def insert(self, connection: Connection, row: Row, **more: object) -> Row:
        return self.read(rows.insert(connection, self.table, **self.new_values(row, **more)))

    def upsert(self, connection: Connection, row: Row, **more: object) -> Row:
        return self.read(rows.upsert(connection, self.table, **self.new_values(row, **more)))

    def update(self, connection: Connection, id: object, **values: object) -> Row:
        return self.read(rows.update(connection, self.table, id, **self._columns(values)))

    def delete(self, connection: Connection, *more: ColumnElement[bool], **wanted: object) -> None:
        rows.delete(connection, self.table, *more, **self._columns(wanted))
