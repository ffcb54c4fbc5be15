"""Batches of telemetry: listing them, and withdrawing one without deleting it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np
from sqlalchemy import Connection

from db import measurements, rows, tables
from services.astro.time import Epoch
from services.errors import NotFoundError
from services.formats.single_states import LOW_ACCURACY_FORMATS
from services.operations.commanding import supersede_for_spacecraft
from services.operations.fleet import SPACECRAFT
from services.operations.platform import Numbered, Page, Paging, Store, append_to_trail, now
from services.operations.telemetry.chunks import ELEMENT_SET, Chunk
from services.shapes import Answer, Moment, about

# The format in which a neighbour's operator gives its path, future included.
EPHEMERIS = "oem"


class Withdrawal(Answer):
    actor: str
    time: Epoch
    reason: str


class Batch(Answer):
    id: str
    spacecraft_id: str
    actor: str
    format: str
    sha256: Annotated[str, about("Of the bytes that were sent")]
    accepted: int
    start: Epoch
    end: Epoch
    received_at: Moment
    low_accuracy: bool
    withdrawal: Withdrawal | None


class BatchRow(Numbered):
    spacecraft_id: str
    actor: str
    format: str
    sha256: str
    accepted: int
    first: Epoch
    last: Epoch
    withdrawal: Withdrawal | None = None

    @property
    def answer(self) -> Batch:
        return Batch(
            id=self.id,
            spacecraft_id=self.spacecraft_id,
            actor=self.actor,
            format=self.format,
            sha256=self.sha256,
            accepted=self.accepted,
            start=self.first,
            end=self.last,
            received_at=self.created_at,
            low_accuracy=self.format in LOW_ACCURACY_FORMATS,
            withdrawal=self.withdrawal,
        )


BATCHES = Store(tables.telemetry_batches, BatchRow, "telemetry batch")


def list_batches(connection: Connection, spacecraft_id: str, paging: Paging) -> Page[Batch]:
    SPACECRAFT.find(connection, spacecraft_id)
    return BATCHES.page(connection, paging, spacecraft_id=spacecraft_id).viewed(lambda row: row.answer)


def any_withdrawn(connection: Connection, batch_ids: Sequence[str]) -> bool:
    return BATCHES.newest(connection, withdrawal=rows.NOT_NULL, id=tuple(batch_ids)) is not None


def withdraw_batch(connection: Connection, spacecraft_id: str, id: str, reason: str, actor: str) -> Batch:
    """Later fits leave it out, and unclaimed commands are superseded. Past cycles still replay with it."""
    SPACECRAFT.find(connection, spacecraft_id)
    rows.lock_name(connection, f"telemetry {spacecraft_id}")
    batch = BATCHES.find(connection, id)
    if batch.spacecraft_id != spacecraft_id:
        raise NotFoundError(f"batch {id} belongs to {batch.spacecraft_id}")
    if batch.withdrawal:
        return batch.answer
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"telemetry batch {id} was withdrawn")
    measurements.withdraw(connection, spacecraft_id, batch.id, batch.first.ns, batch.last.ns)
    details = {"batch_id": batch.id, "sha256": batch.sha256, "reason": reason}
    append_to_trail(connection, f"spacecraft:{spacecraft_id}", (actor, "telemetry_withdrawn", details))
    return BATCHES.update(connection, batch.id, withdrawal=Withdrawal(actor=actor, time=now(), reason=reason)).answer


def with_sets_marked(connection: Connection, chunks: Sequence[Chunk]) -> list[Chunk]:
    """The chunks that came from TLEs or OMMs get the kind ELEMENT_SET."""
    moving = {one.batch_id for one in chunks if one.frame == "TEME" and not np.isnan(one.values[:, 3:]).any()}
    found = BATCHES.every(connection, id=tuple(moving), format=LOW_ACCURACY_FORMATS) if moving else []
    of_sets = {row.id for row in found}
    return [replace(one, kind=ELEMENT_SET) if one.batch_id in of_sets else one for one in chunks]
