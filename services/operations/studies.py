"""Results that command nothing: designs, line-of-sight options and simulations. The kind is their route."""

from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.errors import NotFoundError
from services.operations import records
from services.operations.records import Document


def store(connection: Connection, kind: str, request: Document, result: Document) -> str:
    return f"/v1/{kind}/{rows.insert(connection, tables.studies, kind=kind, request=request, result=result).id}"


def find(connection: Connection, kind: str, id: str) -> Record:
    row = records.find(connection, tables.studies, id)
    if row.kind != kind:
        raise NotFoundError(f"{id} is under /v1/{row.kind}")
    return row


def get(connection: Connection, kind: str, id: str) -> Document:
    row = find(connection, kind, id)
    return {"id": row.id, **row.result}
