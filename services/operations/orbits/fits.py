"""Orbit determinations on request."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field
from sqlalchemy import Connection

from services.astro.constants import DAY
from services.astro.environment import Environment
from services.astro.state import GivenState, State
from services.astro.time import Time
from services.errors import EstimationError, InvalidInputError
from services.estimation.determination import FitOptions
from services.estimation.parameters import Impulse
from services.estimation.solution import Solution
from services.formats.reader import read_orbit
from services.operations.fleet import SPACECRAFT
from services.operations.orbits.evidence import load_evidence, select_evidence
from services.operations.orbits.scores import orbits_to_score, scores_of, store_scored
from services.operations.orbits.selection import FitInputs
from services.operations.platform import Commit, Job, JobKind, Work
from services.operations.telemetry import pinned_environment
from services.operations.watch import Concerning, alert_of_maneuvers
from services.shapes import Id, Number, Request, about, all_different, values_of


class BurnTime(Request):
    start: Time
    duration_s: Annotated[Number, Field(ge=1e-3, le=86400)] = 1.0


class OrbitRequest(FitOptions):
    start: Annotated[Time | None, about("By default one to three days before the end; more for sparse data")] = None
    end: Time | None = None
    first_guess: Annotated[
        Annotated[str, Field(max_length=20000)] | GivenState | None, about("A state, or the text of a TLE, OMM or OPM")
    ] = None
    burn_times: Annotated[tuple[BurnTime, ...], about("Burns whose size is to be estimated", max_length=20)] = ()
    relative_to: Annotated[Id | None, about("Use this observer's relative measurements too")] = None

    def check(self) -> None:
        super().check()
        all_different([str(burn.start) for burn in self.burn_times], "burn time")

    def read_first_guess(self) -> State | None:
        if isinstance(self.first_guess, str):
            return read_orbit(self.first_guess)
        return self.first_guess.state if self.first_guess else None


class FitJob(OrbitRequest):
    spacecraft_id: str


def request_fit(connection: Connection, spacecraft_id: str, asked: OrbitRequest, actor: str) -> Job:
    SPACECRAFT.find(connection, spacecraft_id)
    if asked.start and asked.end and asked.start >= asked.end:
        raise InvalidInputError("start must be before end")
    asked.read_first_guess()
    if asked.relative_to and SPACECRAFT.find(connection, asked.relative_to).id == spacecraft_id:
        raise InvalidInputError("relative_to must name another spacecraft")
    return ORBIT_DETERMINATION.submit(connection, FitJob(**values_of(asked), spacecraft_id=spacecraft_id), actor)


def solve(work: Work, asked: FitJob, environment: Environment) -> tuple[Solution, FitInputs]:
    with work.snapshot() as connection:
        selection = select_evidence(connection, asked.spacecraft_id, asked.start, asked.end)
        span, most = selection.telemetry.span, work.settings.max_fit_days
        if span and span[1] - span[0] > most * DAY:
            raise InvalidInputError(f"the telemetry spans over the limit of {most:g} days: give a later start")
        known = load_evidence(connection, asked.spacecraft_id, selection, environment)
    observer, observers_inputs = None, None
    if name := asked.relative_to:
        of_observer = FitJob(spacecraft_id=name, start=asked.start, end=asked.end, force_model=asked.force_model)
        try:
            watcher, observers_inputs = solve(work, of_observer, environment)
        except EstimationError as error:
            raise EstimationError(f"no orbit for the observer {name}: {error}") from None
        observer = name, watcher
    impulses = tuple(Impulse(one.start, one.duration_s) for one in asked.burn_times)
    observations = replace(known.observations, first_guess=asked.read_first_guess(), impulses=impulses)
    solution = replace(known, observations=observations).fit(environment, asked, observer)
    return solution, selection.pinned(environment.versions, observers_inputs)


def _determine(work: Work, asked: FitJob) -> Commit:
    environment = pinned_environment(work)
    solution, inputs = solve(work, asked, environment)
    with work.snapshot() as connection:
        earlier = orbits_to_score(connection, asked.spacecraft_id, solution.state.epoch)
    scores = scores_of(earlier, solution, environment)

    def commit(connection: Connection) -> str:
        alert_of_maneuvers(connection, solution.maneuvers, Concerning(spacecraft_id=asked.spacecraft_id))
        orbit = store_scored(connection, asked.spacecraft_id, solution, inputs, scores)
        return f"/v1/orbit-determinations/{orbit.id}"

    return commit


ORBIT_DETERMINATION = JobKind("orbit_determination", FitJob, _determine)
