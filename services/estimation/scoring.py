"""How a prediction came true, and what a run of such scores says of a spacecraft's process noise.

Each score gives the likelihood of every scale of that noise, so one in which the fits' own errors hide the noise
says nothing either way. The errors count as Student's t, so that one surprise does not rule the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from services.astro.arrays import Floats, Vector, as_vector
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.frames import rtn_axes
from services.astro.process_noise import NoiseScales
from services.astro.propagator import propagate
from services.estimation.solution import Solution
from services.estimation.uncertainty import Uncertainty

# A quiet spell is no promise, so the scales stop not far below 1. Stored likelihoods are in this order.
_SCALES = 2 ** np.array([-0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 7])
_PAIRS = np.array(list(product(_SCALES, _SCALES)))
_PRIOR_SPREAD, _PRIOR_WEIGHT, _DEGREES_OF_FREEDOM = 0.7, 2.0, 5.0
# What is this far off even at the largest scale is a burn or a fault, and not noise.
_BEYOND_NOISE = 5.0


@dataclass(frozen=True)
class Scored:
    """The new orbit less the prediction. `likelihoods` are logarithms, and None where noise cannot explain it."""

    error_rtn_m: Vector
    sigma_rtn_m: Vector
    mahalanobis: float
    likelihoods: list[float] | None


def scored(earlier: Uncertainty, dynamics: Dynamics, new: Solution, environment: Environment) -> Scored:
    """The stated covariance is that of the prediction and of the new orbit together."""
    epochs, axes = np.array([new.state.epoch.ns]), rtn_axes(new.state.array)
    flown = propagate(earlier.state, dynamics, environment, new.state.epoch, with_partials=True)
    error = axes @ (new.state.array - flown.states(epochs)[0])[:3]

    def covariance(scales: NoiseScales) -> Floats:
        return axes @ (replace(earlier, noise_scales=scales).along(flown, epochs)[0] + new.covariance)[:3, :3] @ axes.T

    without = covariance(NoiseScales(0.0, 0.0))
    surface, other = (
        _not_negative(covariance(one) - without) for one in (NoiseScales(1.0, 0.0), NoiseScales(0.0, 1.0))
    )
    stated = without + earlier.noise_scales.surface_forces**2 * surface + earlier.noise_scales.other**2 * other
    covariances = without + np.multiply.outer(_PAIRS[:, 0] ** 2, surface) + np.multiply.outer(_PAIRS[:, 1] ** 2, other)
    squares = _squares(error, covariances)
    surprise = (_DEGREES_OF_FREEDOM + 3) * np.log1p(squares / _DEGREES_OF_FREEDOM)
    likelihoods = -(np.linalg.slogdet(covariances)[1] + surprise) / 2
    return Scored(
        as_vector(error),
        as_vector(np.sqrt(np.diag(stated))),
        float(np.sqrt(_squares(error, stated[None])[0])),
        (likelihoods - likelihoods.max()).round(2).tolist() if squares[-1] < _BEYOND_NOISE**2 else None,
    )


def _squares(error: Floats, covariances: Floats) -> Floats:
    return np.asarray(np.linalg.solve(covariances, error[:, None])[..., 0] @ error)


def _not_negative(covariance: Floats) -> Floats:
    values, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors * np.maximum(values, 0.0)) @ vectors.T)


def noise_scales(likelihoods: Sequence[Sequence[float]]) -> NoiseScales:
    """The likeliest. The prior holds them near 1, but has a long tail, so that a real miss raises them at once."""
    prior = -_PRIOR_WEIGHT * np.log1p((np.log(_PAIRS) / _PRIOR_SPREAD) ** 2).sum(axis=1)
    best = _PAIRS[np.argmax(prior + np.reshape(likelihoods, (-1, len(_PAIRS))).sum(axis=0))]
    return NoiseScales(*best.round(2).tolist())
