"""Propagations on request: from a given state, a stored solution, or a spacecraft's telemetry."""

from dataclasses import asdict, dataclass, replace
from itertools import pairwise

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro import events
from services.astro.approach import closest_approach
from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.events import Event
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.station import Site
from services.astro.time import Epoch, spaced, to_iso
from services.astro.trajectory import Trajectory
from services.errors import InvalidInputError
from services.formats import csv_out, oem
from services.formats.telemetry import state_faults
from services.operations import burns, clock, documents, environments, evidence, jobs, orbits, records, stations
from services.operations.jobs import Commit, Work
from services.operations.records import Document
from services.operations.settings import Settings

JOB = "propagation"
_FINDERS = {"eclipses": events.eclipses, "nodes": events.nodes, "apsides": events.apsides}
_CSV_HEADER = ("epoch_utc", "x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s", "frame")


@dataclass(frozen=True)
class _Origin:
    name: str
    state: State
    dynamics: Dynamics
    warnings: list[str]


def request(connection: Connection, options: Document, settings: Settings, actor: str) -> Document:
    """Whatever can be refused without computing is refused here."""
    epoch = documents.optional_epoch(options.get("start"))
    if "state" in options:
        state = documents.state_from(options["state"])
        if faults := state_faults(state.array[None], options["state"]["frame"]):
            raise InvalidInputError(f"state: {faults[0]}")
        epoch = state.epoch
    elif "orbit_determination_id" in options:
        epoch = Epoch.parse(orbits.get(connection, options["orbit_determination_id"])["epoch"])
    else:
        records.find(connection, tables.spacecraft, options["spacecraft_id"])
    for id in options["stations"]:
        stations.get(connection, id)
    if "closest_approach_to" in options:
        records.find(connection, tables.spacecraft, options["closest_approach_to"])
    if epoch or "duration_s" in options:
        _epochs(options, epoch or clock.now(), settings)
    return jobs.submit(connection, JOB, options, actor)


def _epochs(options: Document, epoch: Epoch, settings: Settings) -> Ints:
    start = documents.optional_epoch(options.get("start")) or epoch
    end = documents.optional_epoch(options.get("end")) or start + options["duration_s"]
    days, count = (max(start, end, epoch) - min(start, end, epoch)) / DAY, abs(end - start) / options["step_s"] + 1
    if days > settings.max_propagation_days:
        raise InvalidInputError(
            f"the span is {days:.0f} days from the orbit's epoch, over the limit of {settings.max_propagation_days:g}"
        )
    if count > settings.max_propagation_states:
        raise InvalidInputError(f"step_s gives {count:.0f} states, over the limit of {settings.max_propagation_states}")
    return spaced(start, end, options["step_s"])


def compute(work: Work) -> Commit:
    options, environment = work.request, environments.pinned(work)
    origin = _given(options, environment) if "state" in options else _determined(work, options, environment)
    epochs = _epochs(options, origin.state.epoch, work.settings)
    first, last = Epoch(int(epochs.min())), Epoch(int(epochs.max()))

    dynamics = origin.dynamics.with_burns(map(documents.burn_from, options.get("burns", ())))
    # The spacecraft's mass is known at the state's epoch, so burns before it are added back.
    mass = dynamics.body.mass_kg + origin.dynamics.mass_at(origin.state.epoch) - dynamics.mass_at(origin.state.epoch)
    forces = dynamics.forces.overridden(options.get("force_model"))
    dynamics = replace(dynamics, forces=forces, body=replace(dynamics.body, mass_kg=mass))
    flown = propagate(origin.state, dynamics, environment, last, first)
    states = flown.states(epochs, options["frame"])
    result = {
        "name": origin.name,
        "frame": options["frame"],
        "force_model": asdict(forces),
        "environment": environment.versions,
        "end_mass_kg": dynamics.mass_at(Epoch(int(epochs[-1]))),
        "events": [{"kind": e.kind, "epoch": str(e.epoch), **e.details} for e in _events(work, flown, first, last)],
        "warnings": list(dict.fromkeys([*origin.warnings, *flown.warnings])),
    }
    packed = {"epochs": epochs.astype("<i8").tobytes(), "states": states.astype("<f8").tobytes()}
    return lambda connection: (
        f"/v1/propagations/{rows.insert(connection, tables.propagations, result=result, **packed).id}"
    )


def _events(work: Work, flown: Trajectory, first: Epoch, last: Epoch) -> list[Event]:
    options = work.request

    def state_at(epoch: Epoch) -> Document:
        state = flown.states(np.array([epoch.ns]), options["frame"])[0].tolist()
        return {"position_m": state[:3], "velocity_m_s": state[3:]}

    found = [
        Event(kind, epoch, state_at(epoch))
        for burn in flown.dynamics.burns
        for kind, epoch in (("burn_start", burn.start), ("burn_end", burn.end))
        if first <= epoch <= last
    ]
    for name in dict.fromkeys(options["events"]):
        found += _FINDERS[name](flown, first, last)
    for id in dict.fromkeys(options["stations"]):
        with work.engine.connect() as connection:
            site = documents.load(Site, stations.get(connection, id))
        found += events.passes(flown, first, last, id, site)
    if id := options.get("closest_approach_to"):
        other = _determined(work, {"spacecraft_id": id}, flown.environment, first)
        _epochs({"start": str(first), "end": str(last), "step_s": DAY}, other.state.epoch, work.settings)
        closest = closest_approach(
            flown, propagate(other.state, other.dynamics, flown.environment, last, first), first, last
        )
        details = {"spacecraft_id": id, "distance_m": closest.distance_m, "speed_m_s": closest.speed_m_s}
        found.append(Event("closest_approach", closest.epoch, details))
    return sorted(found, key=lambda event: event.epoch)


def _given(options: Document, environment: Environment) -> _Origin:
    state = documents.state_from(options["state"]).in_frame("GCRF", environment.earth_orientation)
    dynamics = Dynamics(ForceModel.suited_to(state.array), documents.load(Body, options["spacecraft"]))
    return _Origin(options["spacecraft"].get("name", "UNNAMED"), state, dynamics, [])


def _determined(work: Work, options: Document, environment: Environment, earliest: Epoch | None = None) -> _Origin:
    """The named solution; or the spacecraft's newest one, unless telemetry has come in since."""
    row = None
    with work.snapshot() as connection:
        if "orbit_determination_id" in options:
            row = records.find(connection, tables.orbit_determinations, options["orbit_determination_id"])
        else:
            row = _current_solution(connection, options["spacecraft_id"])
    if row:
        id, result, fitted = row.spacecraft_id, row.result, row.dynamics
    else:
        id = options["spacecraft_id"]
        solution = orbits.solve(work, id, {}, environment)[0]
        result, fitted = orbits.result_document(solution), orbits.dynamics_document(solution)

    state = documents.state_from(result)
    earliest = min(state.epoch, earliest or Epoch(int(_epochs(options, state.epoch, work.settings).min())))
    with work.snapshot() as connection:
        spacecraft = records.find(connection, tables.spacecraft, id)
        mass, flown = burns.since(connection, spacecraft, earliest)
        areas = burns.areas_since(connection, id, earliest)
    dynamics = Dynamics(
        ForceModel(**result["force_model"]),
        Body(**fitted["body"] | {"mass_kg": mass}),
        tuple(map(burns.burn_of, flown)),
        tuple(map(documents.push_from, fitted["pushes"])),
        tuple(areas),
    )
    prefix = "the orbit is suspect: " if result["quality"] == "suspect" else ""
    return _Origin(id, state, dynamics, [prefix + warning for warning in result["warnings"] if prefix])


def _current_solution(connection: Connection, spacecraft_id: str) -> Record | None:
    row = evidence.newest_solution(connection, spacecraft_id)
    batch = rows.newest(connection, tables.telemetry_batches, spacecraft_id=spacecraft_id)
    return row if row and batch and row.created_at > batch.created_at else None


def _arrays(row: Record) -> tuple[Ints, Floats]:
    return np.frombuffer(row.epochs, "<i8"), np.frombuffer(row.states, "<f8").reshape(-1, 6)


def get(connection: Connection, id: str) -> Document:
    row = records.find(connection, tables.propagations, id)
    return {"id": row.id, **row.result, "states": documents.state_rows(*_arrays(row))}


def export(connection: Connection, id: str, format: str) -> str:
    row = records.find(connection, tables.propagations, id)
    (epochs, states), frame = _arrays(row), row.result["frame"]
    if format == "csv":
        lines = zip(to_iso(epochs), states.tolist(), strict=True)
        return csv_out.write(_CSV_HEADER, ([f"{when}Z", *state, frame] for when, state in lines))
    arcs, created = _split_at_burns(epochs, states, row.result["events"]), clock.epoch_of(row.created_at)
    return oem.write(row.result["name"], frame, arcs, created, row.result["warnings"], format == "oem-xml")


def _split_at_burns(epochs: Ints, states: Floats, found: list[Document]) -> list[tuple[Ints, Floats]]:
    """Each arc has the states at both its ends, so that nobody interpolates across a change of thrust."""
    edges = [event for event in found if event["kind"] in ("burn_start", "burn_end")]
    cuts = np.array([Epoch.parse(event["epoch"]).ns for event in edges], np.int64)
    states = np.vstack([states, *(event["position_m"] + event["velocity_m_s"] for event in edges)])
    epochs, first = np.unique(np.append(epochs, cuts), return_index=True)
    ends = sorted({0, len(epochs) - 1, *np.searchsorted(epochs, cuts).tolist()})
    return [(epochs[a : b + 1], states[first[a : b + 1]]) for a, b in list(pairwise(ends)) or [(0, 0)]]
