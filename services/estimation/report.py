"""From an estimator's numbers to a judged solution."""

import numpy as np

from services.astro import elements
from services.astro.arrays import Bools, Floats, Ints, as_vector, norm
from services.astro.dynamics import Burn
from services.astro.frames import rotate, rtn_axes
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN, CR_COLUMN
from services.estimation import batch, quality
from services.estimation.parameters import BURN_SIZE_SIGMA, Parameters
from services.estimation.sequential import Filtered
from services.estimation.solution import Estimate, Maneuver, ManeuverStatus, Residuals, Solution

COEFFICIENTS = {"cd": CD_COLUMN, "cr": CR_COLUMN}
# A parameter is observable when the data at least halves its prior deviation.
_OBSERVABLE = 0.5
_LARGEST_COEFFICIENT_RATIO = 10.0
_FIRED_SHARE = 0.25


def from_batch(found: batch.Fit) -> Solution:
    flown = found.trajectory
    epochs = np.unique(np.concatenate([series.epochs for series in found.parameters.series]))
    carry, partials = np.eye(len(found.values)), flown.partials(epochs[-1:])[0]
    carry[:6, : partials.shape[1]] = partials
    covariance = carry @ found.covariance @ carry.T
    used = batch.used_rows(found)
    return _solution(found.parameters, epochs, flown.states(epochs), found.values, covariance, used, flown.warnings)


def from_filter(start: batch.Fit, filtered: Filtered) -> Solution:
    measured = np.isin(filtered.epochs, np.concatenate([series.epochs for series in start.parameters.series]))
    epochs, states = filtered.epochs[measured], filtered.smoothed[measured, :6]
    warnings = start.trajectory.warnings
    return _solution(start.parameters, epochs, states, filtered.values, filtered.covariance, filtered.used, warnings)


def _solution(
    parameters: Parameters,
    epochs: Ints,
    states: Floats,
    values: Floats,
    covariance: Floats,
    used: list[Bools],
    warnings: list[str],
) -> Solution:
    state, sigmas = State.from_array(Epoch(int(epochs[-1])), states[-1]), np.sqrt(np.diag(covariance))
    residuals, doubts = [], list[str]()
    for index, series in enumerate(parameters.series):
        there = states[np.searchsorted(epochs, series.epochs)]
        misses = parameters.compare(index, np.arange(len(there)), there, values)[0]
        if series.kind in ("position", "velocity"):
            misses = rotate(rtn_axes(there), misses)
        bias = None
        if series.nuisance and len(series.nuisance.root) == 1:
            bias = Estimate(*(float(numbers[parameters.columns[index]][0]) for numbers in (values, sigmas)))
        residuals.append(Residuals(series.kind, series.source, series.epochs, misses, used[index], bias))
        # Poor velocities get little weight, and the positions beside them still give the orbit.
        found_in = warnings if series.kind == "velocity" else doubts
        found_in += quality.series_doubts(series, residuals[-1], elements.period(state.array))
    own = (covariance[:6, :6] + covariance[:6, :6].T) / 2
    doubts += quality.orbit_doubts(state, own, residuals)

    shown = {name: k for name, k in COEFFICIENTS.items() if sigmas[k] < _OBSERVABLE * parameters.root[k, k]}
    for name, column in shown.items():
        if not 0 <= values[column] <= _LARGEST_COEFFICIENT_RATIO * parameters.nominal[column]:
            doubts.append(f"{name} comes out as {values[column]:.3g}: check the spacecraft's mass and areas")
    shown |= {key: at.start for key, at in parameters.columns.items() if isinstance(key, str) and key != "orbit"}
    coefficients = {name: Estimate(float(values[k]), float(sigmas[k])) for name, k in shown.items()}

    maneuvers = [_reported_burn(parameters, burn, values, covariance) for burn in parameters.burns]
    for impulse in parameters.impulses:
        seen, sigma = (as_vector(v[parameters.columns[impulse]] * impulse.duration_s) for v in (values, sigmas))
        status: ManeuverStatus = "unreported" if impulse.detected else "at_given_time"
        maneuvers.append(Maneuver(impulse.start, impulse.duration_s, status, seen, sigma))
    maneuvers.sort(key=lambda maneuver: maneuver.start)
    dynamics = parameters.applied(values)
    return Solution(state, own, dynamics, coefficients, maneuvers, residuals, doubts, warnings, epochs, states)


def _reported_burn(parameters: Parameters, burn: Burn, values: Floats, covariance: Floats) -> Maneuver:
    columns, reported, along = parameters.columns[burn], parameters.reported(burn), np.array(burn.direction_rtn)
    seen, spread = reported + values[columns] * burn.duration_s, covariance[columns, columns] * burn.duration_s**2
    status: ManeuverStatus = "as_reported"
    if burn in parameters.loose:
        status = "did_not_fire" if abs(seen @ along) < _FIRED_SHARE * norm(reported) else "anomalous"
    measured = bool(np.sqrt(along @ spread @ along) < _OBSERVABLE * BURN_SIZE_SIGMA * norm(reported))
    sigma = as_vector(np.sqrt(np.diag(spread)))
    return Maneuver(burn.start, burn.duration_s, status, as_vector(seen), sigma, measured, burn, as_vector(reported))
