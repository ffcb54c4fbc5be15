"""Taking telemetry in. The first value stored for an epoch stands; nothing is overwritten."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
from sqlalchemy import Connection

from db import measurements, rows, tables
from services.astro import frames
from services.astro.arrays import Floats, Ints, norm
from services.astro.time import Epoch
from services.errors import ConflictError, InvalidInputError
from services.estimation import ground
from services.estimation.quality import UNITS
from services.formats.environment_files import bundled_environment
from services.formats.single_states import LOW_ACCURACY_FORMATS
from services.formats.telemetry import ReadOptions, Rejection, Telemetry
from services.operations import chunks, known_orbit, records, schedules
from services.operations.chunks import STATE
from services.operations.records import Document

# Two products of one orbit differ by less than this where they overlap.
_SAME_PLACE_M, _SAME_MEASUREMENT = 1.0, 1e-6
MOST_LISTED, _SHOWN = 1000, 5


class NothingUsableError(InvalidInputError):
    def __init__(self, rejected: list[Rejection]) -> None:
        first = f"; row {rejected[0].row}: {rejected[0].reason}" if rejected else ""
        super().__init__(f"no row of the telemetry is usable{first}")
        self.rejected = [asdict(rejection) for rejection in rejected[:MOST_LISTED]]


class _Stream(NamedTuple):
    kind: str
    source: str
    frame: str
    rows: Ints
    epochs: Ints
    numbers: Floats
    sigmas: list[float | None]


def ingest(
    connection: Connection,
    spacecraft_id: str,
    telemetry: Telemetry,
    sha256: str,
    actor: str,
    dry_run: bool = False,
) -> Document:
    records.find(connection, tables.spacecraft, spacecraft_id)
    rejected = sorted(telemetry.rejected, key=lambda rejection: rejection.row)
    incoming = [
        _Stream(STATE, "", b.frame, b.rows, b.epochs, b.states, list(telemetry.sigmas)) for b in telemetry.blocks
    ]
    incoming += [_Stream(t.kind, t.source, "", t.rows, t.epochs, t.numbers, [t.sigma]) for t in telemetry.tracks]
    incoming = [stream for stream in incoming if len(stream.epochs)]
    if not incoming:
        raise NothingUsableError(rejected)
    _check_sources(connection, spacecraft_id, incoming)
    rows.lock_name(connection, f"telemetry {spacecraft_id}")
    first, last = min(int(s.epochs.min()) for s in incoming), max(int(s.epochs.max()) for s in incoming)
    stored = chunks.by_stream(measurements.chunks_between(connection, spacecraft_id, first, last))
    known = [(key, *chunks.joined(found)[:2]) for key, found in stored.items()]

    packed, accepted, duplicates, conflicts = [], 0, 0, []
    for stream in incoming:
        miss = _distance_from_known(stream, known)
        new = np.flatnonzero(np.isnan(miss))
        new = new[np.argsort(stream.epochs[new])]
        known.append(((stream.kind, stream.source, stream.frame), stream.epochs[new], stream.numbers[new]))
        named = {"kind": stream.kind, "source": stream.source, "frame": stream.frame, "sigmas": stream.sigmas}
        packed += [named | chunk for chunk in chunks.pack(stream.epochs[new], stream.numbers[new])]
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

    warnings = [
        *telemetry.warnings,
        *known_orbit.misfits(connection, spacecraft_id, telemetry.blocks if accepted else []),
    ]
    batch_id = None if dry_run else _store(connection, spacecraft_id, packed, telemetry.format, sha256, actor, accepted)
    rejected = sorted([*rejected, *conflicts], key=lambda rejection: rejection.row)
    return {
        "batch_id": batch_id,
        "accepted": accepted,
        "duplicates": duplicates,
        "rejected": [asdict(rejection) for rejection in rejected[:MOST_LISTED]],
        "rejected_count": len(rejected),
        "warnings": warnings,
        "dry_run": dry_run,
        "sha256": sha256,
        "understood": _understood(telemetry) | {"start": str(Epoch(first)), "end": str(Epoch(last))},
    }


def profile_of(connection: Connection, spacecraft_id: str) -> ReadOptions:
    return ReadOptions(**records.find(connection, tables.spacecraft, spacecraft_id).config.get("telemetry_profile", {}))


def _understood(telemetry: Telemetry) -> Document:
    block = next((block for block in telemetry.blocks if len(block.rows)), None)
    first = (
        zip(block.rows[:_SHOWN].tolist(), block.epochs.tolist(), block.states[:_SHOWN].tolist(), strict=False)
        if block
        else ()
    )
    return {
        "format": telemetry.format,
        "frame": block and block.frame,
        "time_scale": block and block.time_scale,
        "low_accuracy": telemetry.format in LOW_ACCURACY_FORMATS,
        **telemetry.understood,
        "first_rows": [
            {
                "row": row,
                "epoch": str(Epoch(ns)),
                "position_m": s[:3],
                "velocity_m_s": None if np.isnan(s[3]) else s[3:],
            }
            for row, ns, s in first
        ],
    }


def _check_sources(connection: Connection, spacecraft_id: str, incoming: list[_Stream]) -> None:
    for kind, source in {(stream.kind, stream.source) for stream in incoming if stream.kind != STATE}:
        table, noun = (tables.stations, "station") if kind in ground.KINDS else (tables.spacecraft, "spacecraft")
        if not (source.isprintable() and rows.one(connection, table, id=source)):
            raise InvalidInputError(f"{noun} {source[:80]!r} is not registered; register it and send the data again")
        if noun == "spacecraft" and source == spacecraft_id:
            raise InvalidInputError("a spacecraft cannot be its own observer")


def _distance_from_known(stream: _Stream, known: Sequence[tuple[tuple[str, str, str], Ints, Floats]]) -> Floats:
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
    schedules.note_telemetry(connection, spacecraft_id)
    return batch.id
