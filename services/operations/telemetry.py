"""Taking telemetry in. The first value stored for an epoch stands; nothing is overwritten."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro import frames
from services.astro.arrays import Floats, norm
from services.astro.time import Epoch
from services.errors import ConflictError, InvalidInputError
from services.formats.environment_files import bundled_environment
from services.formats.telemetry import Block, Rejection, Telemetry
from services.operations import chunks, clock, records
from services.operations.records import Document, Paging

STATE = "state"
# Two products of one orbit differ by less than this where they overlap.
_SAME_PLACE_M = 1.0
MOST_LISTED = 1000


class NothingUsableError(InvalidInputError):
    def __init__(self, rejected: list[Rejection]) -> None:
        first = f"; row {rejected[0].row}: {rejected[0].reason}" if rejected else ""
        super().__init__(f"no row of the telemetry is usable{first}")
        self.rejected = [asdict(rejection) for rejection in rejected[:MOST_LISTED]]


def ingest(
    connection: Connection,
    spacecraft_id: str,
    telemetry: Telemetry,
    sigmas: tuple[float | None, float | None],
    sha256: str,
    actor: str,
) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    rejected = sorted(telemetry.rejected, key=lambda rejection: rejection.row)
    blocks = [block for block in telemetry.blocks if len(block.epochs)]
    if not blocks:
        raise NothingUsableError(rejected)
    rows.lock_name(connection, f"telemetry {spacecraft_id}")
    first, last = min(int(b.epochs.min()) for b in blocks), max(int(b.epochs.max()) for b in blocks)
    stored = chunks.by_stream(measurements.chunks_between(connection, spacecraft_id, first, last))
    known = [
        (frames.frame_named(frame), *chunks.joined(found)[:2])
        for (kind, _, frame), found in stored.items()
        if kind == STATE
    ]

    packed, accepted, duplicates, conflicts = [], 0, 0, []
    for block in blocks:
        miss = _distance_from_known(block, known)
        new = np.flatnonzero(np.isnan(miss))
        new = new[np.argsort(block.epochs[new])]
        known.append((block.frame, block.epochs[new], block.states[new]))
        stream = {"kind": STATE, "source": "", "frame": block.frame, "sigmas": list(sigmas)}
        packed += [stream | chunk for chunk in chunks.pack(block.epochs[new], block.states[new])]
        accepted, duplicates = accepted + len(new), duplicates + int((miss <= _SAME_PLACE_M).sum())
        conflicts += [
            Rejection(int(block.rows[k]), f"another fix at this epoch, {miss[k]:.1f} m away, came first and is kept")
            for k in np.flatnonzero(miss > _SAME_PLACE_M)
        ]
    if not accepted + duplicates:
        raise ConflictError(f"no row was stored; row {conflicts[0].row}: {conflicts[0].reason}")

    batch_id = _store(connection, spacecraft_id, packed, telemetry.format, sha256, actor, accepted)
    rejected = sorted([*rejected, *conflicts], key=lambda rejection: rejection.row)
    return {
        "batch_id": batch_id,
        "accepted": accepted,
        "duplicates": duplicates,
        "rejected": [asdict(rejection) for rejection in rejected[:MOST_LISTED]],
        "rejected_count": len(rejected),
        "warnings": telemetry.warnings,
    }


def _distance_from_known(block: Block, known: Sequence[tuple[frames.Frame, np.ndarray, Floats]]) -> Floats:
    """For each row, how far the fix that came first at its epoch is; NaN if it is the first itself."""
    _, first, inverse = np.unique(block.epochs, return_index=True, return_inverse=True)
    miss = norm(block.states[:, :3] - block.states[first[inverse], :3])
    miss[first] = np.nan
    for frame, epochs, states in known:
        again = np.flatnonzero(np.isin(block.epochs, epochs))
        theirs = states[np.searchsorted(epochs, block.epochs[again])]
        if frame != block.frame:
            earth = bundled_environment().earth_orientation
            theirs = frames.convert(theirs, block.epochs[again], frame, block.frame, earth)
        miss[again] = norm(block.states[again, :3] - theirs[:, :3])
    return miss


def _store(
    connection: Connection,
    spacecraft_id: str,
    packed: list[Document],
    format: str,
    sha256: str,
    actor: str,
    accepted: int,
) -> str | None:
    if not packed:
        return None
    batch = rows.insert(
        connection,
        tables.telemetry_batches,
        spacecraft_id=spacecraft_id,
        actor=actor,
        format=format,
        sha256=sha256,
        accepted=accepted,
        first_ns=min(chunk["first_ns"] for chunk in packed),
        last_ns=max(chunk["last_ns"] for chunk in packed),
    )
    owner = {"batch_id": batch.id, "spacecraft_id": spacecraft_id}
    connection.execute(tables.measurement_chunks.insert(), [owner | chunk for chunk in packed])
    return batch.id


def batches(connection: Connection, spacecraft_id: str, paging: Paging) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    return records.listing(connection, tables.telemetry_batches, paging, _view, spacecraft_id=spacecraft_id)


def _view(row: Record) -> Document:
    view = {name: row._mapping[name] for name in ("id", "spacecraft_id", "actor", "format", "sha256", "accepted")}
    return view | {
        "start": str(Epoch(row.first_ns)),
        "end": str(Epoch(row.last_ns)),
        "received_at": clock.text(row.created_at),
    }
