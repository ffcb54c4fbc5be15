"""Mean elements under J2: osculating equinoctial elements averaged numerically over two orbits.

Only short-period terms are removed, and no series is used, so nothing is singular at zero eccentricity,
zero inclination or the critical inclination.
"""

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats, wrap
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch

_SAMPLES = 64
SHARES = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
# A Hann window over two orbits removes every harmonic, even with the period slightly off.
WEIGHTS = np.sin(np.pi * SHARES) ** 2 / (_SAMPLES / 2)


def to_mean(state: State, environment: Environment, oblate: bool = True) -> Floats:
    """In the order of elements.Equinoctial."""
    period = elements.period(state.array)
    dynamics = Dynamics(ForceModel(2 * oblate, 0), Body(1.0))
    flown = propagate(state, dynamics, environment, state.epoch + period, state.epoch + -period)
    a, ex, ey, hx, hy, longitude = elements.to_equinoctial(flown.states(state.epoch.plus((2 * SHARES - 1) * period)))
    vectors = [_averaged_while_turning(x + 1j * y) for x, y in ((ex, ey), (hx, hy))]
    return np.array(
        [WEIGHTS @ a, *(part for v in vectors for part in (v.real, v.imag)), wrap(WEIGHTS @ np.unwrap(longitude))]
    )


def _averaged_while_turning(values: np.ndarray) -> complex:
    """A plain mean would shorten a vector that precesses, so its steady turn is taken out first."""
    mean, offsets = WEIGHTS @ values, SHARES - 0.5
    if abs(mean) < 0.01:
        return mean
    turn = (WEIGHTS * offsets) @ np.angle(values / mean) / (WEIGHTS @ offsets**2)
    return WEIGHTS @ (values * np.exp(-1j * turn * offsets))


def to_osculating(epoch: Epoch, mean: Floats, environment: Environment, oblate: bool = True) -> State:
    osculating = mean.copy()
    for _ in range(5):
        miss = mean - to_mean(State.from_array(epoch, elements.from_equinoctial(*osculating)), environment, oblate)
        osculating += np.append(miss[:5], wrap(miss[5]))
    return State.from_array(epoch, elements.from_equinoctial(*osculating))
