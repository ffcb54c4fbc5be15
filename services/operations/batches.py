"""Batches of telemetry: listing them, and withdrawing one without deleting it."""

from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.errors import NotFoundError
from services.formats.single_states import LOW_ACCURACY_FORMATS
from services.operations import audit, clock, command_sets, records
from services.operations.records import Document, Paging


def listing(connection: Connection, spacecraft_id: str, paging: Paging) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    return records.listing(connection, tables.telemetry_batches, paging, _view, spacecraft_id=spacecraft_id)


def withdraw(connection: Connection, spacecraft_id: str, id: str, reason: str, actor: str) -> Document:
    """Later fits leave it out, and unclaimed commands are superseded. Past cycles still replay with it."""
    records.find(connection, tables.spacecraft, spacecraft_id)
    rows.lock_name(connection, f"telemetry {spacecraft_id}")
    batch = records.find(connection, tables.telemetry_batches, id)
    if batch.spacecraft_id != spacecraft_id:
        raise NotFoundError(f"batch {id} belongs to {batch.spacecraft_id}")
    if batch.withdrawal:
        return _view(batch)
    command_sets.supersede_for_spacecraft(connection, spacecraft_id, actor, f"telemetry batch {id} was withdrawn")
    measurements.withdraw(connection, batch)
    details = {"batch_id": batch.id, "sha256": batch.sha256, "reason": reason}
    audit.append(connection, f"spacecraft:{spacecraft_id}", (actor, "telemetry_withdrawn", details))
    withdrawal = {"actor": actor, "time": str(clock.now()), "reason": reason}
    return _view(rows.update(connection, tables.telemetry_batches, batch.id, withdrawal=withdrawal))


def _view(row: Record) -> Document:
    names = ("id", "spacecraft_id", "actor", "format", "sha256", "accepted", "withdrawal")
    return {name: row._mapping[name] for name in names} | {
        "low_accuracy": row.format in LOW_ACCURACY_FORMATS,
        "start": str(Epoch(row.first_ns)),
        "end": str(Epoch(row.last_ns)),
        "received_at": clock.text(row.created_at),
    }
