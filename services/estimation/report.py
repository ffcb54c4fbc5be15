"""From an estimator's numbers to a judged solution."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from services.astro import atmosphere, deviations, elements
from services.astro.arrays import Bools, Floats, Ints, as_vector, norm
from services.astro.dynamics import Burn
from services.astro.frames import rotate, rtn_axes
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN, CR_COLUMN
from services.estimation import batch, burn_timing, ground, quality, weighting
from services.estimation.parameters import BURN_SIZE_SIGMA, Parameters
from services.estimation.sequential import Filtered
from services.estimation.solution import Estimate, Maneuver, ManeuverStatus, Residuals, Solution

UsualRms = Mapping[tuple[str, str], float]
COEFFICIENTS = {"cd": CD_COLUMN, "cr": CR_COLUMN}
# A parameter is observable when the data at least halves its prior deviation.
_OBSERVABLE = 0.5
_LARGEST_COEFFICIENT_RATIO = 10.0
_FIRED_SHARE = 0.25
# Where the errors of fixes last, a part of them looks like an orbit, and hides in the fit. These are its shares of
# the part that is seen, in the order of deviations.PARTS. Kepler's third law leaves none in the semi-major axis.
_HIDDEN_SHARES = np.array([0.5, 0.0, 0.15, 0.15, 0.5, 0.5])


def from_batch(found: batch.Fit, usual_rms: UsualRms) -> Solution:
    flown = found.trajectory
    epochs = np.unique(np.concatenate([series.epochs for series in found.parameters.series]))
    carry, partials = np.eye(len(found.values)), flown.partials(epochs[-1:])[0]
    carry[:6, : partials.shape[1]] = partials
    covariance = carry @ found.covariance @ carry.T
    used = batch.used_rows(found)
    solution = _solution(found.parameters, epochs, flown.states(epochs), found.values, covariance, used, flown.warnings)
    return _judged(solution, found, usual_rms)


def from_filter(start: batch.Fit, filtered: Filtered, usual_rms: UsualRms) -> Solution:
    measured = np.isin(filtered.epochs, np.concatenate([series.epochs for series in start.parameters.series]))
    epochs, states = filtered.epochs[measured], filtered.smoothed[measured, :6]
    warnings = start.trajectory.warnings
    found = _solution(start.parameters, epochs, states, filtered.values, filtered.covariance, filtered.used, warnings)
    return _judged(found, start, usual_rms)


def _judged(solution: Solution, found: batch.Fit, usual_rms: UsualRms) -> Solution:
    covariance = solution.covariance + burn_timing.added_covariance(found, solution.state.epoch)
    for one in (one for one in solution.residuals if one.kind == "position"):
        if persistent := weighting.persistent_error(one.values[one.used]):
            covariance = covariance + deviations.covariance_of(solution.state.array, persistent * _HIDDEN_SHARES)
    newest, warnings = quality.newest_rejected(solution.residuals, elements.period(solution.state.array))
    if all(one.kind in ground.KINDS for one in solution.residuals):
        carry = found.trajectory.partials(solution.epochs[-1:])[0]
        cautious = carry @ batch.cautious_covariance(found)[: carry.shape[1], : carry.shape[1]] @ carry.T
        if quality.unseen_parts(solution.state, cautious):
            covariance = covariance + (cautious + cautious.T) / 2
    unseen = quality.unseen_parts(solution.state, covariance)
    doubts = [
        *solution.doubts,
        *newest * (not any("were all rejected" in doubt for doubt in solution.doubts)),
        *quality.station_doubts(found.parameters.series, solution.residuals, usual_rms),
        *quality.orbit_doubts(solution.state, covariance, solution.residuals),
        *unseen.values(),
    ]
    warnings += [
        f"only the newest measurements show the burn near {one.start.rounded_up(1)}, which may not be over: "
        "the covariance allows for as much again"
        for one in burn_timing.barely_seen(found)
    ]
    warnings += solution.warnings
    pressure = atmosphere.mean_dynamic_pressure(found.trajectory, solution.state.epoch)
    return replace(
        solution, covariance=covariance, doubts=doubts, warnings=warnings, unseen=tuple(unseen), pressure_pa=pressure
    )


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
        # Poor velocities, or semi-major axes, get little weight, and the positions beside them still give the orbit.
        found_in = warnings if series.kind in ("velocity", "semi_major_axis") else doubts
        found_in += quality.series_doubts(series, residuals[-1], elements.period(state.array))
    own = (covariance[:6, :6] + covariance[:6, :6].T) / 2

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
