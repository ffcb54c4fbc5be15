"""A thruster's calibration, from the burns that orbit determinations have measured."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Vector, as_vector, unit
from services.estimation.parameters import BURN_POINTING_SIGMA, BURN_SIZE_SIGMA

# How much one burn differs from the next by chance, in size and in direction.
_SIZE_SCATTER, _POINTING_SCATTER = 0.02, 0.005


@dataclass(frozen=True)
class MeasuredBurn:
    """The velocity change and its deviation, as shares of the rated one, and where it was meant to point."""

    direction_rtn: Vector
    ratio_rtn: Vector
    sigma_rtn: Vector


@dataclass(frozen=True)
class Calibration:
    """`direction_rtn` is where a fixed thruster really pushes."""

    efficiency: float
    efficiency_sigma: float
    direction_rtn: Vector | None
    burns: int


def calibrate(burns: Sequence[MeasuredBurn], fixed_direction: Vector | None) -> Calibration:
    """Weighted means that start from the rated values, so that one noisy burn moves them little."""
    meant, ratio, sigma = (
        np.array([getattr(burn, name) for burn in burns], float).reshape(-1, 3)
        for name in ("direction_rtn", "ratio_rtn", "sigma_rtn")
    )
    size = (ratio * meant).sum(axis=1)
    weights = 1 / (((sigma * meant) ** 2).sum(axis=1) + _SIZE_SCATTER**2)
    total = weights.sum() + BURN_SIZE_SIGMA**-2
    direction = None
    if fixed_direction:
        sideways, trust = ratio / size[:, None] - meant, 1 / (sigma**2 + _POINTING_SCATTER**2)
        lean = (trust * sideways).sum(axis=0) / (trust.sum(axis=0) + BURN_POINTING_SIGMA**-2)
        direction = as_vector(unit(fixed_direction + lean))
    return Calibration(float(1 + weights @ (size - 1) / total), float(total**-0.5), direction, len(burns))
