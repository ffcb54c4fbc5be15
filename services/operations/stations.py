"""Ground stations."""

from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.operations import records
from services.operations.records import Document, Paging


def put(connection: Connection, id: str, config: Document) -> Document:
    return _view(rows.upsert(connection, tables.stations, id=id, config=config))


def get(connection: Connection, id: str) -> Document:
    return _view(records.find(connection, tables.stations, id))


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, tables.stations, paging, _view)


def _view(row: Record) -> Document:
    return {"id": row.id, **row.config}
