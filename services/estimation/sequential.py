"""An extended Kalman filter with white-noise acceleration, and a Rauch-Tung-Striebel smoother.

It estimates the same vector as the batch fit, which gives it its start and any noise level that was
not stated. The reference trajectory is flown anew from the estimate every quarter of an orbit.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import Bools, Floats, Ints, norm
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced
from services.estimation import batch, quality, weighting

# Process noise is added at least this often in an orbit, as if the motion were straight in between.
_STEPS_AN_ORBIT, _REFERENCES_AN_ORBIT = 32, 4
# Where no noise is stated, it is at least this share of the force model's error.
_LEAST_NOISE = 0.05
_START_SIGMAS = np.array([3e3] * 3 + [3.0] * 3)


@dataclass(frozen=True, eq=False)
class Filtered:
    """`values` and `covariance` are at the last epoch; `smoothed` has the whole vector at every epoch."""

    epochs: Ints
    smoothed: Floats
    values: Floats
    covariance: Floats
    used: list[Bools]


def run_filter(start: batch.Fit, noise_m2_s3: float) -> Filtered:
    parameters, environment = start.parameters, start.trajectory.environment
    period = elements.period(start.values[:6])
    grid = spaced(parameters.start, parameters.end, period / _STEPS_AN_ORBIT)
    epochs = np.unique(np.concatenate([grid, *(series.epochs for series in parameters.series)]))
    due: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, series in enumerate(parameters.series):
        for row, step in enumerate(np.searchsorted(epochs, series.epochs).tolist()):
            due[step].append((index, row))
    sigmas = [_sigmas(row, period) for row in start.rows]
    used = [np.zeros(len(series.epochs), bool) for series in parameters.series]
    trusted = batch.used_rows(start)

    values = np.concatenate([start.trajectory.state(parameters.start).array, parameters.nominal[6:]])
    covariance = parameters.root @ parameters.root.T
    covariance[:6, :6] = np.diag(_START_SIGMAS**2)
    count, history = len(values), []
    first = last = 0
    for step in range(len(epochs)):
        if step:
            if step > last:
                first, anchor = last, values
                ahead = epochs[first] + int(period / _REFERENCES_AN_ORBIT * 1e9)
                last = min(max(int(np.searchsorted(epochs, ahead)), step), len(epochs) - 1)
                state = State.from_array(Epoch(int(epochs[first])), anchor)
                flown = propagate(
                    state, parameters.applied(anchor), environment, Epoch(int(epochs[last])), with_partials=True
                )
                reference = np.tile(anchor, (last - first + 1, 1))
                reference[:, :6] = flown.states(epochs[first : last + 1])
                carry = np.tile(np.eye(count), (len(reference), 1, 1))
                partials = flown.partials(epochs[first : last + 1])
                carry[:, :6, : partials.shape[-1]] = partials
                transitions = carry[1:] @ np.linalg.inv(carry[:-1])
            transition, before = transitions[step - first - 1], (values, covariance)
            values = reference[step - first] + transition @ (values - reference[step - first - 1])
            covariance = transition @ covariance @ transition.T
            covariance[:6, :6] += _process_noise(noise_m2_s3, (epochs[step] - epochs[step - 1]) / 1e9)
            history.append((before[0], values, _smoother_gain(before[1], transition, covariance)))
        for index, row in due.get(step, ()):
            (residual,), (slope,) = parameters.compare(index, np.array([row]), values[None, :6], values)
            noise = sigmas[index][row] ** 2 * np.eye(len(residual))
            spread = slope @ covariance @ slope.T + noise
            # While the filter knows little, its gate is wide: there it goes by the batch fit's editing.
            if not trusted[index][row] and np.trace(spread) > 4 * np.trace(noise):
                continue
            surprise = np.sqrt(residual @ np.linalg.solve(spread, residual))
            if surprise > weighting.gate(len(residual)) and norm(residual) > parameters.series[index].model_error:
                continue
            gain = np.linalg.solve(spread, slope @ covariance).T
            rest = np.eye(count) - gain @ slope
            values, covariance = values + gain @ residual, rest @ covariance @ rest.T + gain @ noise @ gain.T
            used[index][row] = True

    smoothed = [values]
    for filtered, predicted, gain in reversed(history):
        smoothed.append(filtered + gain @ (smoothed[-1] - predicted))
    return Filtered(epochs, np.array(smoothed[::-1]), values, (covariance + covariance.T) / 2, used)


def _sigmas(row: batch.Linearised, period_s: float) -> Floats:
    if row.used.sum() < 3:
        return row.sigmas
    seen = quality.roughness(row.series.epochs, row.residuals[row.used], period_s)
    return np.where(np.isnan(row.series.sigmas), max(seen, _LEAST_NOISE * row.series.model_error), row.series.sigmas)


def _process_noise(density: float, elapsed_s: float) -> Floats:
    return density * np.kron([[elapsed_s**3 / 3, elapsed_s**2 / 2], [elapsed_s**2 / 2, elapsed_s]], np.eye(3))


def _smoother_gain(filtered: Floats, transition: Floats, predicted: Floats) -> Floats:
    """Scaled to unit variances, since the parameters' sizes span twenty orders; a held one has none."""
    scale = np.sqrt(np.diag(predicted))
    held = scale == 0
    scale[held] = 1.0
    unit = predicted / np.outer(scale, scale) + np.diag(held)
    return (np.linalg.solve(unit, transition @ filtered / scale[:, None]) / scale[:, None]).T
