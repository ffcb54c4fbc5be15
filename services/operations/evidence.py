"""Gathering what is known of a spacecraft.

It goes in two steps. `select` writes down which configuration, burns and telemetry count, as a
document for the record; `load` builds the evidence from that document alone, at any later time.
"""

import hashlib

import numpy as np
from sqlalchemy import Connection

from db import measurements, tables
from db.rows import Record
from services.astro import frames
from services.astro.arrays import norm
from services.astro.constants import DAY
from services.astro.environment import Environment
from services.astro.time import DAY_NS, Epoch
from services.commands.cycle import Evidence
from services.commands.spacecraft import Spacecraft
from services.estimation.determination import usual_arc_s
from services.estimation.measurements import Fixes
from services.operations import burns, chunks, documents, records
from services.operations.records import Document

END_OF_TIME = Epoch(2**62)
# Sparse telemetry gets a longer arc, up to this many times the usual one, to reach this many fixes.
_LONGEST_ARCS, _ENOUGH = 4, 30
# Burns this long before the arc still set when a thruster may next fire.
_BURN_MEMORY_S = 7 * DAY


def last_epoch(connection: Connection, spacecraft_id: str, until: Epoch = END_OF_TIME) -> Epoch | None:
    found = _last_chunks(connection, spacecraft_id, until)
    epochs = (chunks.unpack(chunk)[0] for chunk in found)
    return max((Epoch(int(times[times <= until.ns][-1])) for times in epochs), default=None)


def _last_chunks(connection: Connection, spacecraft_id: str, until: Epoch) -> list[Record]:
    start = measurements.latest_start(connection, spacecraft_id, until.ns)
    if start is None:
        return []
    return list(measurements.chunks_between(connection, spacecraft_id, start, min(start + DAY_NS, until.ns)))


def _usual_start(connection: Connection, spacecraft_id: str, last: Epoch) -> Epoch:
    radii = [norm(chunks.unpack(chunk)[1][:, :3]) for chunk in _last_chunks(connection, spacecraft_id, last)]
    arc = usual_arc_s(float(np.median(np.concatenate(radii))))
    for length in range(1, _LONGEST_ARCS + 1):
        start = last + -length * arc
        found = measurements.chunks_between(connection, spacecraft_id, start.ns, last.ns)
        if sum(_within(chunks.unpack(chunk)[0], start, last).sum() for chunk in found) >= _ENOUGH:
            break
    return start


def _within(epochs: np.ndarray, start: Epoch, end: Epoch) -> np.ndarray:
    return (epochs >= start.ns) & (epochs <= end.ns)


def select(connection: Connection, spacecraft_id: str, start: Epoch | None, end: Epoch | None) -> Document:
    spacecraft = records.find(connection, tables.spacecraft, spacecraft_id)
    last = last_epoch(connection, spacecraft_id, end or END_OF_TIME)
    telemetry: Document = {"batches": [], "count": 0}
    if last and (start is None or start <= last):
        start = start or _usual_start(connection, spacecraft_id, last)
        found = measurements.chunks_between(connection, spacecraft_id, start.ns, last.ns)
        digest, kept = hashlib.sha256(), []
        for chunk in found:
            epochs, numbers = chunks.unpack(chunk)
            inside = _within(epochs, start, last)
            digest.update(epochs[inside].tobytes() + numbers[inside].tobytes())
            kept.append(epochs[inside])
        start = Epoch(int(np.concatenate(kept).min()))
        telemetry = {
            "start": str(start),
            "end": str(last),
            "batches": list(dict.fromkeys(c.batch_id for c, times in zip(found, kept, strict=True) if len(times))),
            "count": sum(map(len, kept)),
            "sha256": digest.hexdigest(),
        }
    burns_from = (start or end or Epoch(0)) + -_BURN_MEMORY_S
    return {"telemetry": telemetry, "burns_from": str(burns_from), **hardware(connection, spacecraft, burns_from)}


def hardware(connection: Connection, spacecraft: Record, burns_from: Epoch) -> Document:
    """The part of a selection that must not change while a plan is being made from it."""
    mass, flown = burns.since(connection, spacecraft, burns_from)
    return {
        "spacecraft": spacecraft.config,
        "revision": spacecraft.revision,
        "mass_before_burns_kg": round(mass, 9),
        "burns": [documents.burn_document(burns.burn_of(row)) | {"id": row.id} for row in flown],
    }


def load(connection: Connection, spacecraft_id: str, selection: Document, environment: Environment) -> Evidence:
    spacecraft = documents.load(Spacecraft, selection["spacecraft"])
    return Evidence(
        spacecraft,
        spacecraft.body(selection["mass_before_burns_kg"]),
        tuple(map(documents.burn_from, selection["burns"])),
        _fixes(connection, spacecraft_id, selection["telemetry"], environment),
    )


def _fixes(connection: Connection, spacecraft_id: str, chosen: Document, environment: Environment) -> Fixes:
    if not chosen["count"]:
        return Fixes.of(np.empty(0, np.int64), np.empty((0, 6)))
    start, end, batches = Epoch.parse(chosen["start"]), Epoch.parse(chosen["end"]), set(chosen["batches"])
    found = measurements.chunks_between(connection, spacecraft_id, start.ns, end.ns)
    parts = []
    for (_, _, frame), stream in chunks.by_stream(c for c in found if c.batch_id in batches).items():
        epochs, states, sigmas = chunks.joined(stream)
        keep = _within(epochs, start, end)
        earth = environment.earth_orientation
        states = frames.convert(states[keep], epochs[keep], frames.frame_named(frame), "GCRF", earth)
        parts.append((epochs[keep], states, sigmas[keep]))
    epochs, states, sigmas = (np.concatenate(part) for part in zip(*parts, strict=True))
    order = epochs.argsort()
    return Fixes(epochs[order], states[order], *sigmas[order].T)
