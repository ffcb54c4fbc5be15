"""Orbit solutions, as they are stored and as they are shown."""

import io
from dataclasses import field, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from sqlalchemy import Connection

from db import tables
from services.astro.arrays import Floats, Ints, Vector, as_vector, dot, norm
from services.astro.dumps import Dumps
from services.astro.dynamics import Body, ForceChoices, Push
from services.astro.frames import Frame
from services.astro.process_noise import FitErrors, NoiseScales
from services.astro.state import State
from services.astro.time import Epoch, to_iso
from services.commands.spacecraft import BurnErrors, Spacecraft
from services.estimation import element_sets
from services.estimation import solution as estimated
from services.estimation.dump_record import DumpRecord
from services.estimation.quality import UNITS
from services.estimation.solution import ManeuverStatus, Solution
from services.estimation.uncertainty import Uncertainty
from services.operations.fleet import SPACECRAFT, note_measured_burns
from services.operations.orbits.selection import FitInputs, TelemetryArc
from services.operations.platform import UNSTORED, Numbered, Page, Paging, Store
from services.operations.telemetry import any_withdrawn
from services.shapes import OPAQUE, Answer, JsonObject, Shape, about, dump, load, values_of
from services.simulation.plots import thinned


class Point(Answer):
    epoch: Epoch
    position_m: Vector
    velocity_m_s: Vector


class PredictedPoint(Point):
    covariance: Annotated[
        list[list[float]] | None, about("6 by 6, in the same frame; only of a propagation that asks for it")
    ] = None


class Maneuver(Answer):
    start: Epoch
    duration_s: float
    delta_v_rtn_m_s: Vector
    sigma_rtn_m_s: Vector
    reported_delta_v_rtn_m_s: Vector | None
    status: ManeuverStatus
    magnitude_error: Annotated[float | None, about("As a share of the reported delta-v")]
    direction_error_deg: float | None

    @classmethod
    def of(cls, found: estimated.Maneuver) -> "Maneuver":
        seen, reported, size, angle = found.delta_v_rtn_m_s, found.reported_rtn_m_s, None, None
        if reported:
            size = float(norm(seen) / norm(reported) - 1)
            angle = float(np.degrees(np.arctan2(norm(np.cross(seen, reported)), dot(seen, reported))))
        return cls(
            start=found.start,
            duration_s=found.duration_s,
            delta_v_rtn_m_s=seen,
            sigma_rtn_m_s=found.sigma_rtn_m_s,
            reported_delta_v_rtn_m_s=reported,
            status=found.status,
            magnitude_error=size,
            direction_error_deg=angle,
        )


class Relative(Answer):
    to: str
    position_rtn_m: Vector
    velocity_rtn_m_s: Annotated[Vector, about("In the observer's rotating axes")]
    covariance: list[list[float]]

    @classmethod
    def of(cls, found: estimated.RelativeState) -> "Relative":
        position, velocity, covariance = as_vector(found.state[:3]), as_vector(found.state[3:]), found.covariance
        return cls(to=found.to, position_rtn_m=position, velocity_rtn_m_s=velocity, covariance=covariance.tolist())


class SeriesSummary(Answer):
    kind: str
    source: str
    unit: str
    used: int
    rejected: int
    rms: float
    bias: float | None
    bias_sigma: float | None

    @classmethod
    def of(cls, one: estimated.Residuals) -> "SeriesSummary":
        return cls(
            kind=one.kind,
            source=one.source,
            unit=UNITS[one.kind],
            used=int(one.used.sum()),
            rejected=int((~one.used).sum()),
            rms=one.rms,
            bias=one.bias.value if one.bias else None,
            bias_sigma=one.bias.sigma if one.bias else None,
        )


class ExpectedDumps(Answer):
    interval_s: float
    delta_v_rtn_m_s: Annotated[Vector, about("The mean of one")]
    sigma_rtn_m_s: Vector
    irregularity: Annotated[float, about("Of the interval: 0 by the clock, 1 at random")]


class Orbit(Point):
    id: str
    spacecraft_id: str
    quality: Literal["good", "suspect"]
    frame: Frame
    covariance: Annotated[list[list[float]], about("6 by 6, of position_m and velocity_m_s")]
    parameters: Annotated[dict[str, float], about("cd and cr where the data shows them; empirical terms")]
    parameter_sigmas: dict[str, float]
    mass_kg: float
    force_model: ForceChoices
    start: Epoch
    residual_rms_m: Annotated[float | None, about("Of the length of the position residuals that were used")]
    used: int
    rejected: int
    measurements: list[SeriesSummary]
    maneuvers: list[Maneuver]
    relative: Relative | None
    warnings: Annotated[list[str], about("Why the orbit is suspect, if it is, comes first")]
    telemetry: Annotated[TelemetryArc, OPAQUE, Field(title="Telemetry")]
    environment: dict[str, str]
    noise_scales: Annotated[NoiseScales, about("Of its predictions; from the scores")] = field(
        default_factory=NoiseScales
    )
    unseen: Annotated[tuple[str, ...], about("What the data does not show: along_track, eccentricity, plane")] = ()
    momentum_dumps: Annotated[ExpectedDumps | None, about("Declared or learnt; its predictions have them")] = None

    @property
    def state(self) -> State:
        return State(self.epoch, self.position_m, self.velocity_m_s, self.frame)

    def uncertainty(self, spacecraft: Spacecraft) -> Uncertainty:
        burn_errors, fit = spacecraft.burn_errors or BurnErrors(), FitErrors.of(self.parameters, self.parameter_sigmas)
        return Uncertainty(self.state, np.array(self.covariance), burn_errors.sigmas, fit, self.noise_scales)


class Residual(Answer):
    epoch: str
    values: Annotated[list[float], about("Observed less computed; in RTN for positions and velocities")]
    used: bool


class ResidualSeries(SeriesSummary):
    points: list[Residual]


class Residuals(Answer):
    series: list[ResidualSeries]


class Ephemeris(Answer):
    frame: Frame
    states: list[PredictedPoint]


class FittedDynamics(Shape):
    body: Body
    pushes: tuple[Push, ...]
    dumps: Dumps | None = None
    small_burns: DumpRecord | None = None

    @classmethod
    def of(cls, solution: Solution) -> "FittedDynamics":
        fitted = solution.dynamics
        return cls(body=fitted.body, pushes=fitted.pushes, dumps=fitted.dumps, small_burns=solution.small_burns)

    def dumps_of(self, spacecraft: Spacecraft, epoch: Epoch) -> Dumps | None:
        """Those that the fit expected, or any that were declared since."""
        return self.dumps or spacecraft.declared_dumps(epoch)


class SolutionRow(Numbered):
    """`result` has the fields of `orbit` that are in no other column. `good_at` is its epoch, if it is good."""

    spacecraft_id: str
    result: JsonObject
    dynamics: FittedDynamics
    inputs: FitInputs
    residuals: bytes
    good_at: Epoch | None = None

    @property
    def orbit(self) -> Orbit:
        pinned = {"telemetry": self.inputs.telemetry, "environment": self.inputs.environment}
        return load(Orbit, {"id": self.id, "spacecraft_id": self.spacecraft_id, **self.result, **pinned})


SOLUTIONS = Store(tables.orbit_determinations, SolutionRow)
_IN_OTHER_COLUMNS = ("id", "spacecraft_id", "telemetry", "environment")


def orbit_of(spacecraft_id: str, solution: Solution, inputs: FitInputs) -> Orbit:
    counted = [one for one in solution.residuals if one.kind not in ("velocity", *element_sets.KINDS[1:])]
    lengths = [one for one in counted if one.kind == "position"] or [one for one in counted if UNITS[one.kind] == "m"]
    used, dumps = sum(int(one.used.sum()) for one in lengths), solution.dynamics.dumps
    return Orbit(
        **values_of(solution.state),
        id=UNSTORED,
        spacecraft_id=spacecraft_id,
        quality=solution.quality,
        covariance=solution.covariance.tolist(),
        parameters={name: estimate.value for name, estimate in solution.coefficients.items()},
        parameter_sigmas={name: estimate.sigma for name, estimate in solution.coefficients.items()},
        mass_kg=solution.dynamics.mass_at(solution.state.epoch),
        force_model=ForceChoices(**values_of(solution.dynamics.forces)),
        start=Epoch(min(int(one.epochs[0]) for one in solution.residuals)),
        residual_rms_m=float(np.sqrt(sum(one.rms**2 * one.used.sum() for one in lengths) / used)) if used else None,
        used=sum(int(one.used.sum()) for one in counted),
        rejected=sum(int((~one.used).sum()) for one in counted),
        measurements=[SeriesSummary.of(one) for one in solution.residuals],
        maneuvers=[Maneuver.of(one) for one in solution.maneuvers],
        relative=Relative.of(solution.relative) if solution.relative else None,
        warnings=[*solution.doubts, *solution.notices, *solution.warnings],
        telemetry=inputs.telemetry,
        environment=inputs.environment,
        noise_scales=inputs.track_record.noise_scales,
        unseen=solution.unseen,
        momentum_dumps=ExpectedDumps(**values_of(dumps, ExpectedDumps)) if dumps else None,
    )


def store_solution(
    connection: Connection, spacecraft_id: str, solution: Solution, inputs: FitInputs, scales: NoiseScales | None = None
) -> Orbit:
    packed, orbit = io.BytesIO(), orbit_of(spacecraft_id, solution, inputs)
    orbit = replace(orbit, noise_scales=scales or orbit.noise_scales)
    arrays = (array for one in solution.residuals for array in (one.epochs, one.values, one.used))
    np.savez(packed, *arrays, epochs=solution.epochs, smoothed=solution.smoothed)
    row = SolutionRow(
        spacecraft_id=spacecraft_id,
        result={name: value for name, value in values_of(orbit).items() if name not in _IN_OTHER_COLUMNS},
        dynamics=FittedDynamics.of(solution),
        inputs=inputs,
        residuals=packed.getvalue(),
        good_at=orbit.epoch if orbit.quality == "good" else None,
    )
    connection.execute(SOLUTIONS.table.insert(), SOLUTIONS.new_values(row))
    note_measured_burns(connection, {known.burn: known.id for known in inputs.burns}, solution, row.id)
    return replace(orbit, id=row.id)


def newest_solution(connection: Connection, spacecraft_id: str) -> SolutionRow | None:
    """None if it rests on telemetry that has been withdrawn."""
    row = SOLUTIONS.newest(connection, spacecraft_id=spacecraft_id)
    return row if row and not any_withdrawn(connection, row.inputs.telemetry.batches) else None


def newest_state(connection: Connection, spacecraft_id: str) -> State | None:
    row = newest_solution(connection, spacecraft_id)
    return row.orbit.state if row else None


def get_orbit(connection: Connection, id: str) -> Orbit:
    return SOLUTIONS.find(connection, id).orbit


def list_orbits(connection: Connection, spacecraft_id: str, paging: Paging) -> Page[Orbit]:
    SPACECRAFT.find(connection, spacecraft_id)
    return SOLUTIONS.page(connection, paging, spacecraft_id=spacecraft_id).viewed(lambda row: row.orbit)


def residuals_of(connection: Connection, id: str, most: int | None = None) -> JsonObject:
    """The JSON of Residuals, written directly since it is long."""
    row, series = SOLUTIONS.find(connection, id), []
    with np.load(io.BytesIO(row.residuals)) as arrays:
        for index, summary in enumerate(row.orbit.measurements):
            epochs, values, used = (arrays[f"arr_{3 * index + part}"] for part in range(3))
            if most:
                parts = (np.flatnonzero(used), np.flatnonzero(~used))
                kept = np.sort(np.concatenate([part[thinned(values[part], most)] for part in parts if len(part)]))
                epochs, values, used = epochs[kept], values[kept], used[kept]
            points = zip(to_iso(epochs), values.tolist(), used.tolist(), strict=True)
            series.append(
                dump(summary) | {"points": [{"epoch": f"{t}Z", "values": v, "used": u} for t, v, u in points]}
            )
    return {"series": series}


def smoothed_states(connection: Connection, id: str) -> JsonObject:
    """The JSON of an Ephemeris."""
    with np.load(io.BytesIO(SOLUTIONS.find(connection, id).residuals)) as arrays:
        return {"frame": "GCRF", "states": points_json(arrays["epochs"], arrays["smoothed"])}


def points_json(epochs: Ints, states: Floats) -> list[JsonObject]:
    pairs = zip(to_iso(epochs), states.tolist(), strict=True)
    return [{"epoch": f"{when}Z", "position_m": state[:3], "velocity_m_s": state[3:]} for when, state in pairs]
