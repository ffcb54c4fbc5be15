"""Taking telemetry in. The first value stored for an epoch stands; nothing is overwritten.

The exception is a neighbour's ephemeris, which its operator revises: a new one is stored whole, beside the old.
"""

from collections.abc import Callable, Sequence
from typing import Annotated, NamedTuple

import numpy as np
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection

from db import rows
from services.astro import frames
from services.astro.arrays import Floats, Ints, norm
from services.astro.state import State
from services.astro.time import Epoch, TimeScale
from services.errors import ConflictError, InvalidInputError
from services.estimation import ground
from services.estimation.quality import UNITS
from services.formats.environment_files import bundled_environment
from services.formats.single_states import LOW_ACCURACY_FORMATS
from services.formats.telemetry import Rejection, Telemetry
from services.operations.fleet import SPACECRAFT, STATIONS, in_service, is_foreign, note_telemetry
from services.operations.telemetry.batches import BATCHES, EPHEMERIS, BatchRow
from services.operations.telemetry.chunks import (
    CHUNKS,
    STATE,
    Chunk,
    StreamKey,
    by_stream,
    chunks_between,
    joined,
    pack,
)
from services.operations.telemetry.plausibility import orbit_warnings
from services.shapes import Answer, JsonObject, about, values_of

# Two products of one orbit differ by less than this where they overlap.
_SAME_PLACE_M, _SAME_MEASUREMENT = 1.0, 1e-6
MOST_LISTED, _SHOWN = 1000, 5


class RejectedRow(Answer):
    row: Annotated[int, about("From 1: the line of a file, or the place in the list")]
    reason: str


class Understood(Answer):
    format: str
    frame: frames.Frame | None
    time_scale: TimeScale | None
    low_accuracy: bool
    start: Epoch
    end: Epoch
    object: str | None = None
    segments: SkipJsonSchema[int | None] = None
    columns: Annotated[dict[str, str] | None, about("Of a table: the heading that each role was read from")] = None
    units: dict[str, str] | None = None
    time_format: str | None = None
    first_rows: Annotated[list[JsonObject], about("In SI and UTC")]


class Receipt(Answer):
    batch_id: Annotated[str | None, about("Null if nothing was new")]
    accepted: int
    duplicates: int
    rejected: Annotated[list[RejectedRow], about("The first 1000")]
    rejected_count: int
    warnings: list[str]
    dry_run: bool
    sha256: str
    understood: Understood


def _listed(rejected: list[Rejection]) -> list[RejectedRow]:
    ordered = sorted(rejected, key=lambda rejection: rejection.row)
    return [RejectedRow(row=one.row, reason=one.reason) for one in ordered[:MOST_LISTED]]


class NothingUsableError(InvalidInputError):
    def __init__(self, rejected: list[Rejection]) -> None:
        self.rejected = _listed(rejected)
        first = f"; row {self.rejected[0].row}: {self.rejected[0].reason}" if rejected else ""
        super().__init__(f"no row of the telemetry is usable{first}")


class _Stream(NamedTuple):
    kind: str
    source: str
    frame: str
    rows: Ints
    epochs: Ints
    numbers: Floats
    sigmas: list[float | None]


def ingest_telemetry(
    connection: Connection,
    spacecraft_id: str,
    telemetry: Telemetry,
    sha256: str,
    actor: str,
    solution: Callable[[], State | None] = lambda: None,
    dry_run: bool = False,
) -> Receipt:
    """`solution` gives the spacecraft's newest orbit, if it has one, to compare the fixes with."""
    in_service(connection, spacecraft_id)
    incoming = [
        _Stream(STATE, "", b.frame, b.rows, b.epochs, b.states, list(telemetry.sigmas)) for b in telemetry.blocks
    ]
    incoming += [_Stream(t.kind, t.source, "", t.rows, t.epochs, t.numbers, [t.sigma]) for t in telemetry.tracks]
    incoming = [stream for stream in incoming if len(stream.epochs)]
    if not incoming:
        raise NothingUsableError(telemetry.rejected)
    _check_sources(connection, spacecraft_id, incoming)
    rows.lock_name(connection, f"telemetry {spacecraft_id}")
    first, last = Epoch(min(int(s.epochs.min()) for s in incoming)), Epoch(max(int(s.epochs.max()) for s in incoming))
    stored = by_stream(chunks_between(connection, spacecraft_id, first, last))
    known = [(key, *joined(found)[:2]) for key, found in stored.items()]
    if telemetry.format == EPHEMERIS and is_foreign(connection, spacecraft_id):
        repeated = all((_distance_from_known(stream, known) <= _SAME_PLACE_M).all() for stream in incoming)
        known = known if repeated else []

    batch_id, packed, accepted, duplicates, conflicts = rows.new_id(), list[Chunk](), 0, 0, []
    for stream in incoming:
        key, miss = (stream.kind, stream.source, stream.frame), _distance_from_known(stream, known)
        new = np.flatnonzero(np.isnan(miss))
        new = new[np.argsort(stream.epochs[new])]
        known.append((key, stream.epochs[new], stream.numbers[new]))
        packed += pack(batch_id, spacecraft_id, key, stream.sigmas, stream.epochs[new], stream.numbers[new])
        same, unit = (_SAME_PLACE_M, "m") if stream.kind == STATE else (_SAME_MEASUREMENT, UNITS[stream.kind])
        accepted, duplicates = accepted + len(new), duplicates + int((miss <= same).sum())
        conflicts += [
            Rejection(
                int(stream.rows[k]),
                f"another value at this epoch, {miss[k]:.6g} {unit} away, came first and is kept",
            )
            for k in np.flatnonzero(miss > same)
        ]
    if not accepted + duplicates:
        raise ConflictError(f"no row was stored; row {conflicts[0].row}: {conflicts[0].reason} until withdrawn")

    warnings = orbit_warnings(connection, spacecraft_id, solution(), telemetry.blocks if accepted else [])
    if accepted and not dry_run:
        _store(connection, packed, telemetry.format, sha256, actor, accepted)
    return Receipt(
        batch_id=batch_id if accepted and not dry_run else None,
        accepted=accepted,
        duplicates=duplicates,
        rejected=_listed([*telemetry.rejected, *conflicts]),
        rejected_count=len(telemetry.rejected) + len(conflicts),
        warnings=[*telemetry.warnings, *warnings],
        dry_run=dry_run,
        sha256=sha256,
        understood=_understood(telemetry, first, last),
    )


def _understood(telemetry: Telemetry, start: Epoch, end: Epoch) -> Understood:
    block = next((block for block in telemetry.blocks if len(block.rows)), None)
    first = (
        zip(block.rows[:_SHOWN].tolist(), block.epochs.tolist(), block.states[:_SHOWN].tolist(), strict=False)
        if block
        else ()
    )
    return Understood(
        format=telemetry.format,
        frame=block.frame if block else None,
        time_scale=block.time_scale if block else None,
        low_accuracy=telemetry.format in LOW_ACCURACY_FORMATS,
        start=start,
        end=end,
        **values_of(telemetry.understood),
        first_rows=[
            {
                "row": row,
                "epoch": str(Epoch(ns)),
                "position_m": s[:3],
                "velocity_m_s": None if np.isnan(s[3]) else s[3:],
            }
            for row, ns, s in first
        ],
    )


def _check_sources(connection: Connection, spacecraft_id: str, incoming: list[_Stream]) -> None:
    for kind, source in {(stream.kind, stream.source) for stream in incoming if stream.kind != STATE}:
        table, noun = (STATIONS, "station") if kind in ground.KINDS else (SPACECRAFT, "spacecraft")
        if not (source.isprintable() and table.one(connection, id=source)):
            raise InvalidInputError(f"{noun} {source[:80]!r} is not registered; register it and send the data again")
        if noun == "spacecraft" and source == spacecraft_id:
            raise InvalidInputError("a spacecraft cannot be its own observer")


def _distance_from_known(stream: _Stream, known: Sequence[tuple[StreamKey, Ints, Floats]]) -> Floats:
    """For each row, how far the value that came first at its epoch is; NaN if it is the first itself."""
    _, first, inverse = np.unique(stream.epochs, return_index=True, return_inverse=True)
    miss = norm(stream.numbers[:, :3] - stream.numbers[first[inverse], :3])
    miss[first] = np.nan
    for (kind, source, frame), epochs, numbers in known:
        if (kind, source) != (stream.kind, stream.source):
            continue
        again = np.flatnonzero(np.isin(stream.epochs, epochs))
        theirs = numbers[np.searchsorted(epochs, stream.epochs[again])]
        if frame != stream.frame:
            source_frame, target = frames.frame_named(frame), frames.frame_named(stream.frame)
            theirs = frames.convert(
                theirs, stream.epochs[again], source_frame, target, bundled_environment().earth_orientation
            )
        miss[again] = norm(stream.numbers[again, :3] - theirs[:, :3])
    return miss


def _store(connection: Connection, packed: list[Chunk], format: str, sha256: str, actor: str, accepted: int) -> None:
    batch = BatchRow(
        id=packed[0].batch_id,
        spacecraft_id=packed[0].spacecraft_id,
        actor=actor,
        format=format,
        sha256=sha256,
        accepted=accepted,
        first=min(chunk.first for chunk in packed),
        last=max(chunk.last for chunk in packed),
    )
    BATCHES.insert(connection, batch)
    connection.execute(CHUNKS.table.insert(), [CHUNKS.new_values(chunk) for chunk in packed])
    note_telemetry(connection, batch.spacecraft_id)
