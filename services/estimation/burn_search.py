"""Burns that nobody reported.

They are sought one or two at a time. A candidate stands only if a full fit with it removes most of what noise
does not explain; an error of drag or radiation pressure, which builds up slowly, does not pass that test. Where
that leaves something unexplained, a whole train of burns is tried.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from services.astro.arrays import Bools, Floats, Ints
from services.astro.time import Epoch
from services.errors import EstimationError
from services.estimation import batch, burn_train, unmodelled
from services.estimation.burn_problem import GRID, LinearProblem, detected_burns
from services.estimation.parameters import Impulse

_MOST_BURNS = 4
_DURATION_S = 10.0
_LONGER_S = np.geomspace(200, 6400, 21).round().tolist()
_ROUNDS = 3
_FURTHER_IMPROVEMENT = 3.0
# A mean square, in units of the force model's error, that the right burns would not leave.
_LEFT_BY_BURNS = 0.1


def with_unreported_burns(found: batch.Fit) -> batch.Fit:
    smooth = unmodelled.not_spikes(found)
    while len(detected_burns(found)) < _MOST_BURNS and unmodelled.worth_a_search(found, smooth):
        try:
            better = _with_more_burns(found, smooth)
        except (EstimationError, np.linalg.LinAlgError):
            break
        if better is None:
            break
        found = better
    for impulse in detected_burns(found):
        with suppress(EstimationError):
            found = _lengthened(found, impulse, smooth)
    if unmodelled.worth_a_search(found, smooth) or (
        detected_burns(found) and unmodelled.mean_square(found, smooth) > _LEFT_BY_BURNS
    ):
        with suppress(EstimationError, np.linalg.LinAlgError):
            return burn_train.with_a_train(found, smooth) or found
    return found


def _lengthened(found: batch.Fit, impulse: Impulse, smooth: list[Bools]) -> batch.Fit:
    """A long burn is found as an impulse at its middle; spread it out while that fits better."""
    middle, delta_v = impulse.start + _DURATION_S / 2, found.values[found.parameters.columns[impulse]] * _DURATION_S
    for duration in _LONGER_S:
        if unmodelled.mean_square(found, smooth) <= 1:
            break
        longer = Impulse(middle + -duration / 2, duration, True)
        others = (other for other in found.parameters.impulses if other != impulse)
        parameters = replace(found.parameters, impulses=(*others, longer))
        values = parameters.carried_over(found.parameters, found.values)
        values[parameters.columns[longer]] = delta_v / duration
        trial = batch.refit(found, parameters, smooth, values)
        if unmodelled.mean_square(trial, smooth) > unmodelled.mean_square(found, smooth):
            break
        found, impulse = trial, longer
    return found


def _with_more_burns(found: batch.Fit, smooth: list[Bools]) -> batch.Fit | None:
    """One more burn; or, as orbits are raised in pairs, two in place of the last one."""
    linear, known = LinearProblem.of(found, smooth), detected_burns(found)
    kept = np.array([(impulse.start + _DURATION_S / 2).ns for impulse in known], np.int64)
    needed = _FURTHER_IMPROVEMENT if known else unmodelled.IMPROVEMENT
    tries = [linear.search(kept, 1), linear.search(kept[:-1], 2)]
    for times, sizes, cost in sorted(tries, key=lambda answer: answer[2]) if known else tries:
        if linear.beyond_noise(cost) * needed < linear.beyond_noise(float(linear.residual @ linear.residual)):
            better = _settled(found, times, sizes, smooth)
            if unmodelled.unexplained(better, smooth, better) * needed < unmodelled.unexplained(found, smooth, better):
                return better
    return None


def _settled(found: batch.Fit, times: Ints, sizes: Floats, smooth: list[Bools]) -> batch.Fit:
    for _ in range(_ROUNDS):
        found = _fitted_with(found, times, sizes, smooth)
        linear, before = LinearProblem.of(found, smooth), times
        times, sizes, _ = linear.refined(times, np.diff(linear.span)[0] / GRID / 4)
        if np.abs(times - before).max() < 1e9:
            break
    return found


def _fitted_with(found: batch.Fit, times: Ints, sizes: Floats, smooth: list[Bools]) -> batch.Fit:
    new = [Impulse(Epoch(ns).rounded_up(1e-3) + -_DURATION_S / 2, _DURATION_S, True) for ns in times.tolist()]
    if len(set(new)) < len(new):
        raise EstimationError("two burns fall together")
    given = (impulse for impulse in found.parameters.impulses if not impulse.detected)
    parameters = replace(found.parameters, impulses=(*given, *new))
    values = parameters.carried_over(found.parameters, found.values)
    for impulse, size in zip(new, sizes, strict=True):
        values[parameters.columns[impulse]] = size / _DURATION_S
    return batch.refit(found, parameters, smooth, values)
