"""Orbit determination: from fixes to a judged solution."""

from collections.abc import Mapping

import numpy as np

from services.astro import elements
from services.astro.arrays import as_vector
from services.astro.constants import DAY
from services.astro.dynamics import Body, Burn, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.frames import rotate, rtn_axes
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN, CR_COLUMN
from services.errors import EstimationError
from services.estimation import batch, quality
from services.estimation.first_guess import first_guesses
from services.estimation.measurements import Fixes
from services.estimation.parameters import Parameters
from services.estimation.solution import Estimate, Maneuver, Residuals, Solution

FEWEST_FIXES = 4
_GUESSES_TRIED = 4
_COEFFICIENTS = {"cd": CD_COLUMN, "cr": CR_COLUMN}
# A coefficient is observable when the data at least halves its prior deviation.
_OBSERVABLE = 0.5
_LARGEST_COEFFICIENT_RATIO = 10.0


def usual_arc_s(radius_m: float) -> float:
    """How much telemetry a fit takes unless told: a day in low orbits, up to three higher up."""
    return float(np.clip(3.1 * 2 * np.pi / elements.mean_motion(radius_m), DAY, 3 * DAY))


def determine(
    fixes: Fixes,
    body: Body,
    burns: tuple[Burn, ...],
    environment: Environment,
    force_model: Mapping[str, object] | None = None,
) -> Solution:
    """Fit an orbit to fixes. `force_model` overrides fields of the model that suits the orbit."""
    if len(fixes.epochs) < FEWEST_FIXES:
        raise EstimationError(f"too little data: {len(fixes.epochs)} fixes, and a fit needs {FEWEST_FIXES}")
    series = fixes.series()
    span = Epoch(int(fixes.epochs[0])), Epoch(int(fixes.epochs[-1]))
    failure = EstimationError(
        "no first guess: the fixes do not lie on an orbit. Check their frame, time scale and units"
    )
    for guess in first_guesses(fixes)[:_GUESSES_TRIED]:
        forces = ForceModel.suited_to(guess.state.array).overridden(force_model)
        parameters = Parameters.of(Dynamics(forces, body, burns), series, *span)
        try:
            found = batch.fit_growing(series, parameters, guess.state, guess.reach_s, environment)
            return _solution(_with_physical_coefficients(found))
        except EstimationError as error:
            failure = error
    raise failure


def _with_physical_coefficients(found: batch.Fit) -> batch.Fit:
    """A coefficient below zero has soaked up some other error; fit again without it."""
    for column in _COEFFICIENTS.values():
        if found.values[column] < 0:
            flown = found.trajectory
            found = batch.fit(
                [row.series for row in found.rows],
                found.parameters.holding(column),
                found.epoch,
                found.values,
                (flown.start, flown.end),
                flown.environment,
                batch.used_rows(found),
            )
    return found


def _solution(found: batch.Fit) -> Solution:
    flown, parameters = found.trajectory, found.parameters
    sigmas = np.sqrt(np.diag(found.covariance))
    state = flown.state(flown.end)
    carry = flown.partials(np.array([flown.end.ns]))[0]
    covariance = carry @ found.covariance[: carry.shape[1], : carry.shape[1]] @ carry.T
    covariance = (covariance + covariance.T) / 2

    residuals, doubts, warnings = [], list[str](), flown.warnings
    for index, row in enumerate(found.rows):
        series, values = row.series, row.residuals
        if values.shape[1] == 3:
            values = rotate(rtn_axes(flown.states(series.epochs)), values)
        column = parameters.bias_columns.get(index)
        bias = None if column is None else Estimate(float(found.values[column]), float(sigmas[column]))
        residuals.append(Residuals(series.kind, series.source, series.epochs, values, row.used, bias))
        # Poor velocities get little weight, and the positions beside them still give the orbit.
        found_in = warnings if series.kind == "velocity" else doubts
        found_in += quality.series_doubts(series, residuals[-1], elements.period(state.array))
    doubts += quality.orbit_doubts(state, covariance, residuals)

    coefficients = {
        name: Estimate(float(found.values[column]), float(sigmas[column]))
        for name, column in _COEFFICIENTS.items()
        if sigmas[column] < _OBSERVABLE * parameters.root[column, column]
    }
    for name, estimate in coefficients.items():
        if estimate.value > _LARGEST_COEFFICIENT_RATIO * parameters.nominal[_COEFFICIENTS[name]]:
            doubts.append(f"{name} comes out as {estimate.value:.3g}: check the spacecraft's mass and areas")

    maneuvers = []
    for burn, columns in parameters.burn_columns.items():
        reported = burn.delta_v_rtn(flown.dynamics.mass_at(burn.start))
        seen = reported + found.values[columns] * burn.duration_s
        maneuvers.append(Maneuver(burn, *map(as_vector, (reported, seen, sigmas[columns] * burn.duration_s))))
    return Solution(state, covariance, flown.dynamics, coefficients, maneuvers, residuals, doubts, warnings)
