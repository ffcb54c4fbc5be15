"""Propagations on request: from a given state, a stored solution, or a spacecraft's telemetry."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from sqlalchemy import Connection

from services.astro import events
from services.astro.approach import closest_approach
from services.astro.arrays import Floats, Ints
from services.astro.constants import DAY
from services.astro.covariance import in_frame
from services.astro.dynamics import Dynamics, ForceChoices, ForceModel
from services.astro.environment import Environment
from services.astro.frames import Frame
from services.astro.propagator import propagate
from services.astro.state import GivenState
from services.astro.time import Epoch, Time, spaced
from services.astro.trajectory import Trajectory
from services.commands.spacecraft import BurnErrors, Spacecraft
from services.errors import InvalidInputError
from services.estimation.uncertainty import Uncertainty
from services.formats.telemetry import state_faults
from services.operations.fleet import SPACECRAFT, GivenBurn, get_station
from services.operations.orbits.ephemerides import BURN_EDGES, OrbitEvent, Propagation, store_propagation
from services.operations.orbits.fits import FitJob, solve
from services.operations.orbits.origins import Origin, origin_of
from services.operations.orbits.solutions import SOLUTIONS, FittedDynamics, Orbit, get_orbit, newest_solution, orbit_of
from services.operations.platform import UNSTORED, Commit, Job, JobKind, Settings, Work, now
from services.operations.telemetry import BATCHES, pinned_environment
from services.shapes import Flag, Id, Number, Positive, Request, about, values_of

EventKind = Literal["eclipses", "nodes", "apsides"]
_FINDERS = {"eclipses": events.eclipses, "nodes": events.nodes, "apsides": events.apsides}


class PropagationRequest(Request):
    orbit_determination_id: Id | None = None
    spacecraft_id: Id | None = None
    state: GivenState | None = None
    spacecraft: Spacecraft | None = None
    start: Annotated[Time | None, about("Of the output; by default the orbit's epoch")] = None
    end: Time | None = None
    duration_s: Annotated[Annotated[Number, Field(ge=-1e9, le=1e9)] | None, about("Elapsed from start")] = None
    step_s: Annotated[Positive, Field(ge=1e-3)]
    frame: Frame = "GCRF"
    burns: Annotated[tuple[GivenBurn, ...], Field(max_length=1000)] = ()
    force_model: ForceChoices | None = None
    events: Annotated[tuple[EventKind, ...], Field(max_length=3)] = ("eclipses", "nodes", "apsides")
    stations: Annotated[tuple[Id, ...], about("Stations whose passes to list", max_length=50)] = ()
    closest_approach_to: Annotated[Id | None, about("A spacecraft")] = None
    covariance: Annotated[Flag, about("Give each state its covariance")] = False

    def check(self) -> None:
        if sum(x is not None for x in (self.orbit_determination_id, self.spacecraft_id, self.state)) != 1:
            raise ValueError("give exactly one of orbit_determination_id, spacecraft_id and state")
        if (self.state is None) != (self.spacecraft is None):
            raise ValueError("state and spacecraft go together")
        if (self.end is None) == (self.duration_s is None):
            raise ValueError("give exactly one of end and duration_s")

    def epochs(self, orbit_epoch: Epoch, settings: Settings) -> Ints:
        start = self.start or orbit_epoch
        end = self.end or start + (self.duration_s or 0.0)
        _check_span(orbit_epoch, start, end, settings)
        if (count := abs(end - start) / self.step_s + 1) > (most := settings.max_propagation_states):
            raise InvalidInputError(f"step_s gives {count:.0f} states, over the limit of {most}")
        return spaced(start, end, self.step_s)


def _check_span(orbit_epoch: Epoch, start: Epoch, end: Epoch, settings: Settings) -> None:
    days = (max(start, end, orbit_epoch) - min(start, end, orbit_epoch)) / DAY
    if days > settings.max_propagation_days:
        raise InvalidInputError(
            f"the span is {days:.0f} days from the orbit's epoch, over the limit of {settings.max_propagation_days:g}"
        )


def request_propagation(connection: Connection, asked: PropagationRequest, settings: Settings, actor: str) -> Job:
    """Whatever can be refused without computing is refused here."""
    epoch = asked.start
    if asked.state:
        if faults := state_faults(asked.state.state.array[None], asked.state.frame):
            raise InvalidInputError(f"state: {faults[0]}")
        epoch = asked.state.state.epoch
    if asked.orbit_determination_id:
        epoch = get_orbit(connection, asked.orbit_determination_id).epoch
    if asked.spacecraft_id:
        SPACECRAFT.find(connection, asked.spacecraft_id)
    for id in asked.stations:
        get_station(connection, id)
    if asked.closest_approach_to:
        SPACECRAFT.find(connection, asked.closest_approach_to)
    if epoch or asked.duration_s is not None:
        asked.epochs(epoch or now(), settings)
    return PROPAGATION.submit(connection, asked, actor)


def _propagate(work: Work, asked: PropagationRequest) -> Commit:
    environment = pinned_environment(work)
    origin = _origin(work, asked, environment)
    epochs = asked.epochs(origin.state.epoch, work.settings)
    first, last = Epoch(int(epochs.min())), Epoch(int(epochs.max()))

    dynamics = origin.dynamics.with_burns(given.burn for given in asked.burns)
    # The spacecraft's mass is known at the state's epoch, so burns before it are added back.
    mass = dynamics.body.mass_kg + origin.dynamics.mass_at(origin.state.epoch) - dynamics.mass_at(origin.state.epoch)
    forces = dynamics.forces.overridden(asked.force_model)
    dynamics = replace(dynamics, forces=forces, body=replace(dynamics.body, mass_kg=mass))
    flown = propagate(origin.state, dynamics, environment, last, first, with_partials=asked.covariance)

    def covariances(at: Ints) -> Floats:
        return in_frame(origin.uncertainty.along(flown, at), at, asked.frame, environment.earth_orientation)

    edges = _burn_edges(flown, first, last, asked.frame)
    states, spreads = flown.states(epochs, asked.frame), None
    if asked.covariance:
        spreads, at_edges = np.split(covariances(np.array([*epochs, *(e.epoch.ns for e in edges)])), [len(epochs)])
        pairs = zip(edges, at_edges.tolist(), strict=True)
        edges = [replace(edge, details=edge.details | {"covariance": one}) for edge, one in pairs]
    found = Propagation(
        id=UNSTORED,
        name=origin.name,
        frame=asked.frame,
        force_model=ForceChoices(**values_of(forces)),
        environment=environment.versions,
        end_mass_kg=dynamics.mass_at(Epoch(int(epochs[-1]))),
        states=[],
        events=sorted([*edges, *_events(work, asked, flown, first, last)], key=lambda event: event.epoch),
        warnings=list(dict.fromkeys([*origin.warnings, *flown.warnings])),
    )
    return lambda connection: store_propagation(connection, found, epochs, states, spreads)


PROPAGATION = JobKind("propagation", PropagationRequest, _propagate)


def _burn_edges(flown: Trajectory, first: Epoch, last: Epoch, frame: Frame) -> list[OrbitEvent]:
    def edge(kind: str, epoch: Epoch) -> OrbitEvent:
        state = flown.states(np.array([epoch.ns]), frame)[0].tolist()
        return OrbitEvent(kind=kind, epoch=epoch, details={"position_m": state[:3], "velocity_m_s": state[3:]})

    return [
        edge(kind, epoch)
        for burn in flown.dynamics.burns
        for kind, epoch in zip(BURN_EDGES, (burn.start, burn.end), strict=True)
        if first <= epoch <= last
    ]


def _events(work: Work, asked: PropagationRequest, flown: Trajectory, first: Epoch, last: Epoch) -> list[OrbitEvent]:
    found = [event for name in dict.fromkeys(asked.events) for event in _FINDERS[name](flown, first, last)]
    for id in dict.fromkeys(asked.stations):
        with work.engine.connect() as connection:
            site = get_station(connection, id)
        found += events.passes(flown, first, last, id, site)
    if other_id := asked.closest_approach_to:
        other = _with_burns_on_record(work, *_current_orbit(work, other_id, flown.environment), first)
        _check_span(other.state.epoch, first, last, work.settings)
        closest = closest_approach(
            flown, propagate(other.state, other.dynamics, flown.environment, last, first), first, last
        )
        figures = {"distance_m": closest.distance_m, "speed_m_s": closest.speed_m_s}
        found.append(events.Event("closest_approach", closest.epoch, {"spacecraft_id": other_id, **figures}))
    return [OrbitEvent(**values_of(event)) for event in found]


def _origin(work: Work, asked: PropagationRequest, environment: Environment) -> Origin:
    if asked.state and asked.spacecraft:
        state = asked.state.state.in_frame("GCRF", environment.earth_orientation)
        body, dumps = asked.spacecraft.body(asked.spacecraft.mass_kg), asked.spacecraft.declared_dumps(state.epoch)
        dynamics = Dynamics(ForceModel.suited_to(state.array), body, dumps=dumps)
        exact = Uncertainty(state, np.zeros((6, 6)), (asked.spacecraft.burn_errors or BurnErrors()).sigmas)
        warnings = ["the covariance takes the given state as exact, and has only what the forces and burns add"]
        return Origin(asked.spacecraft.name or "UNNAMED", dynamics, exact, warnings * asked.covariance)
    if asked.spacecraft_id:
        orbit, fitted = _current_orbit(work, asked.spacecraft_id, environment)
    else:
        with work.snapshot() as connection:
            row = SOLUTIONS.find(connection, asked.orbit_determination_id or "")
        orbit, fitted = row.orbit, row.dynamics
    return _with_burns_on_record(work, orbit, fitted, Epoch(int(asked.epochs(orbit.epoch, work.settings).min())))


def _current_orbit(work: Work, spacecraft_id: str, environment: Environment) -> tuple[Orbit, FittedDynamics]:
    """The spacecraft's newest solution, unless telemetry has come in since."""
    with work.snapshot() as connection:
        row, batch = newest_solution(connection, spacecraft_id), BATCHES.newest(connection, spacecraft_id=spacecraft_id)
    if row and batch and row.created_at > batch.created_at:
        return row.orbit, row.dynamics
    solution, inputs = solve(work, FitJob(spacecraft_id=spacecraft_id), environment)
    return orbit_of(spacecraft_id, solution, inputs), FittedDynamics.of(solution)


def _with_burns_on_record(work: Work, orbit: Orbit, fitted: FittedDynamics, since: Epoch) -> Origin:
    with work.snapshot() as connection:
        return origin_of(connection, orbit, fitted, since)
