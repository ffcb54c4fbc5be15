"""Gathering what is known of a spacecraft.

It goes in two steps. `select` writes down which configuration, burns and telemetry count, as a
document for the record; `load` builds the evidence from that document alone, at any later time.
"""

import hashlib
from collections.abc import Iterator, Sequence

import numpy as np
from sqlalchemy import Connection

from db import measurements, rows, tables
from db.rows import Record
from services.astro import frames
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY, R_EARTH, R_GEO
from services.astro.dynamics import AreaChange
from services.astro.environment import Environment
from services.astro.time import DAY_NS, Epoch
from services.commands.cycle import Evidence
from services.commands.spacecraft import Spacecraft
from services.estimation import ground, relative
from services.estimation.calibration import Calibration
from services.estimation.determination import Observations, usual_arc_s
from services.estimation.measurements import Fixes
from services.operations import burns, chunks, documents, records, thrusters
from services.operations.chunks import STATE
from services.operations.records import Document

END_OF_TIME = Epoch(2**62)
# Sparse telemetry gets a longer arc, up to this many times the usual one, to reach this many fixes.
_LONGEST_ARCS, _ENOUGH = 4, 30
# Burns this long before the arc still set when a thruster may next fire.
_BURN_MEMORY_S = 7 * DAY


def last_epoch(connection: Connection, spacecraft_id: str, until: Epoch = END_OF_TIME) -> Epoch | None:
    return _last_of(_last_chunks(connection, spacecraft_id, until), until)


def _last_of(found: Sequence[Record], until: Epoch) -> Epoch | None:
    epochs = (chunks.unpack(chunk)[0] for chunk in found)
    return max((Epoch(int(times[times <= until.ns][-1])) for times in epochs), default=None)


def _last_chunks(connection: Connection, spacecraft_id: str, until: Epoch) -> Sequence[Record]:
    start = measurements.latest_start(connection, spacecraft_id, until.ns)
    if start is None:
        return []
    return list(measurements.chunks_between(connection, spacecraft_id, start, min(start + DAY_NS, until.ns)))


def _usual_arc(
    connection: Connection, spacecraft_id: str, last: Epoch, found: Sequence[Record]
) -> tuple[Epoch, Sequence[Record]]:
    """Its start and its chunks, given the latest chunks."""
    radii = [_radius(chunk) for chunk in found if chunk.kind in (STATE, "range")]
    if not radii and (known := _earlier_orbit(connection, spacecraft_id) or _observers_orbit(connection, found)):
        radii = [float(norm(known["position_m"]))]
    arc = usual_arc_s(float(np.median(radii or [R_GEO])))
    for length in range(1, _LONGEST_ARCS + 1):
        start = last + -length * arc
        found = measurements.chunks_between(connection, spacecraft_id, start.ns, last.ns)
        if sum(_within(chunks.unpack(chunk)[0], start, last).sum() for chunk in found) >= _ENOUGH:
            break
    return start, found


def _radius(chunk: Record) -> float:
    numbers = chunks.unpack(chunk)[1]
    return float(np.median(norm(numbers[:, :3]))) + (0.0 if chunk.kind == STATE else R_EARTH)


def is_withdrawn(connection: Connection, selection: Document) -> bool:
    """Whether any of a selection's telemetry has been withdrawn since."""
    table = tables.telemetry_batches
    return bool(rows.newest(connection, table, withdrawal=rows.NOT_NULL, id=tuple(selection["telemetry"]["batches"])))


def newest_solution(connection: Connection, spacecraft_id: str) -> Record | None:
    row = rows.newest(connection, tables.orbit_determinations, spacecraft_id=spacecraft_id)
    return row if row and not is_withdrawn(connection, row.inputs) else None


def _earlier_orbit(connection: Connection, spacecraft_id: str) -> Document | None:
    row = newest_solution(connection, spacecraft_id)
    return documents.state_document(documents.state_from(row.result)) if row else None


def _observers_orbit(connection: Connection, found: Sequence[Record]) -> Document | None:
    observers = (chunk.source for chunk in found if chunk.kind in relative.KINDS)
    return next(filter(None, (_earlier_orbit(connection, observer) for observer in observers)), None)


def _within(epochs: np.ndarray, start: Epoch, end: Epoch) -> np.ndarray:
    return (epochs >= start.ns) & (epochs <= end.ns)


def select(connection: Connection, spacecraft_id: str, start: Epoch | None, end: Epoch | None) -> Document:
    spacecraft = records.find(connection, tables.spacecraft, spacecraft_id)
    latest = _last_chunks(connection, spacecraft_id, end or END_OF_TIME)
    last = _last_of(latest, end or END_OF_TIME)
    telemetry: Document = {"batches": [], "count": 0}
    found: Sequence[Record] = ()
    if last and (start is None or start <= last):
        if start:
            found = measurements.chunks_between(connection, spacecraft_id, start.ns, last.ns)
        else:
            start, found = _usual_arc(connection, spacecraft_id, last, latest)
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
    stations = tuple({chunk.source for chunk in found if chunk.kind in ground.KINDS})
    only_fixes = all(chunk.kind == STATE for chunk in found)
    return {
        "telemetry": telemetry,
        "stations": {row.id: row.config for row in rows.every(connection, tables.stations, id=stations)}
        if stations
        else {},
        "earlier_orbit": None if only_fixes else _earlier_orbit(connection, spacecraft_id),
        "calibrations": thrusters.calibrations(connection, spacecraft, end),
        "burns_from": str(burns_from),
        **hardware(connection, spacecraft, burns_from),
    }


def hardware(connection: Connection, spacecraft: Record, burns_from: Epoch) -> Document:
    """The part of a selection that must not change while a plan is being made from it."""
    mass, flown = burns.since(connection, spacecraft, burns_from)
    return {
        "spacecraft": spacecraft.config,
        "revision": spacecraft.revision,
        "mass_before_burns_kg": round(mass, 9),
        "burns": [documents.burn_document(burns.burn_of(row)) | {"id": row.id} for row in flown],
        "areas": [[str(one.start), one.area_m2] for one in burns.areas_since(connection, spacecraft.id, burns_from)],
    }


def load(connection: Connection, spacecraft_id: str, selection: Document, environment: Environment) -> Evidence:
    calibrations = {id: documents.load(Calibration, one) for id, one in selection["calibrations"].items()}
    spacecraft = documents.load(Spacecraft, selection["spacecraft"]).calibrated(calibrations)
    return Evidence(
        spacecraft,
        spacecraft.body(selection["mass_before_burns_kg"]),
        tuple(map(documents.burn_from, selection["burns"])),
        _observations(connection, spacecraft_id, selection, environment),
        tuple(AreaChange(Epoch.parse(start), area) for start, area in selection["areas"]),
    )


def _observations(
    connection: Connection, spacecraft_id: str, selection: Document, environment: Environment
) -> Observations:
    fixes, tracking, sightings = [(np.empty(0, np.int64), np.empty((0, 6)), np.empty((0, 2)))], [], []
    for (kind, source, frame), (epochs, numbers, sigmas) in _streams(connection, spacecraft_id, selection["telemetry"]):
        if kind == STATE:
            earth = environment.earth_orientation
            fixes.append((epochs, frames.convert(numbers, epochs, frames.frame_named(frame), "GCRF", earth), sigmas))
        elif kind in ground.KINDS:
            station = documents.load(ground.Station, selection["stations"][source])
            tracking.append(ground.GroundSeries(kind, source, station, epochs, numbers, environment))
        else:
            sightings.append(relative.Sighting(kind, source, epochs, numbers, sigmas[:, 0]))
    epochs, states, sigmas = (np.concatenate(part) for part in zip(*fixes, strict=True))
    order, earlier = epochs.argsort(), selection["earlier_orbit"]
    return Observations(
        Fixes(epochs[order], states[order], *sigmas[order].T),
        tuple(tracking),
        tuple(sightings),
        documents.state_from(earlier) if earlier else None,
    )


def _streams(
    connection: Connection, spacecraft_id: str, chosen: Document
) -> Iterator[tuple[tuple[str, str, str], tuple[Ints, Floats, Floats]]]:
    if not chosen["count"]:
        return
    start, end, batches = Epoch.parse(chosen["start"]), Epoch.parse(chosen["end"]), set(chosen["batches"])
    found = measurements.chunks_between(connection, spacecraft_id, start.ns, end.ns, withdrawn_too=True)
    for key, stream in chunks.by_stream(chunk for chunk in found if chunk.batch_id in batches).items():
        epochs, numbers, sigmas = chunks.joined(stream)
        if (keep := _within(epochs, start, end)).any():
            yield key, (epochs[keep], numbers[keep], sigmas[keep])
