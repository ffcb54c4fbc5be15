"""Tragesser's baseline (table 3) in Hill's equations alone, with two readings of its second burn.

A command set has both burns before the first is flown, so ours come from one measured state. The report's
equation 53 takes the velocity on arrival, which can be read as a new measurement.
"""

import numpy as np
from scipy.linalg import expm

from services.astro.constants import DAY, MU_EARTH

_RATE, _STEPS_AN_ORBIT, _ORBITS, _RUNS = np.sqrt(MU_EARTH / 7378e3**3), 200, 20, 400
_TRIGGER_M, _SIGMAS, _THRUST_SIGMA = 2.7, np.repeat([5e-3, 5e-4], 3), 0.05


def cost(measured_again: bool) -> tuple[float, float]:
    """Delta-v in m/s a day, summed over the axes, and manoeuvres an orbit."""
    random, period, quarter = np.random.default_rng(0), 2 * np.pi / _RATE, _STEPS_AN_ORBIT // 4
    slope = np.eye(6, k=3)
    slope[[3, 3, 4, 5], [0, 4, 3, 2]] = 3 * _RATE**2, 2 * _RATE, -2 * _RATE, -(_RATE**2)
    step, transfer = expm(slope * period / _STEPS_AN_ORBIT), expm(slope * period / 4)
    spent, manoeuvres = 0.0, 0
    for _ in range(_RUNS):
        error, steps = random.normal(0, _SIGMAS), 0
        while steps < _ORBITS * _STEPS_AN_ORBIT:
            if error[:3] @ error[:3] < _TRIGGER_M**2:
                error, steps = step @ error, steps + 1
                continue
            seen = error + random.normal(0, _SIGMAS)
            first = -np.linalg.solve(transfer[:3, 3:], transfer[:3] @ seen)
            error[3:] += first * random.normal(1, _THRUST_SIGMA)
            error = transfer @ error
            expected = transfer @ (seen + np.append(np.zeros(3), first))
            second = -(error + random.normal(0, _SIGMAS) if measured_again else expected)[3:]
            error[3:] += second * random.normal(1, _THRUST_SIGMA)
            spent, manoeuvres, steps = spent + np.abs([first, second]).sum(), manoeuvres + 1, steps + quarter
    return float(spent / (_RUNS * _ORBITS * period / DAY)), manoeuvres / (_RUNS * _ORBITS)
