"""Tragesser's two-burn law in Hill's equations alone: a check of what period matching is worth, in none of our code."""

import numpy as np
from scipy.linalg import expm

from services.astro.constants import DAY, MU_EARTH

_RATE, _STEPS_AN_ORBIT, _ORBITS, _RUNS = np.sqrt(MU_EARTH / 7378e3**3), 200, 20, 400
_TRIGGER_M, _SIGMAS, _THRUST_SIGMA = 2.7, np.repeat([5e-3, 5e-4], 3), 0.05
# The report's period matching lowers its out-of-plane deputy by this much.
MATCHING_M = 1.59


def cost(measured_again: bool, unmatched_m: float = 0.0) -> float:
    """Delta-v in m/s a day, summed over the axes.

    The law aims at an orbit that is `unmatched_m` above the one that would not drift.
    """
    random, period, quarter = np.random.default_rng(0), 2 * np.pi / _RATE, _STEPS_AN_ORBIT // 4
    slope = np.eye(6, k=3)
    slope[[3, 3, 4, 5], [0, 4, 3, 2]] = 3 * _RATE**2, 2 * _RATE, -2 * _RATE, -(_RATE**2)
    step, transfer = expm(slope * period / _STEPS_AN_ORBIT), expm(slope * period / 4)
    goal, spent = unmatched_m * np.array([1, 0, 0, 0, -1.5 * _RATE, 0]), 0.0
    for _ in range(_RUNS):
        error, steps = random.normal(0, _SIGMAS), 0
        while steps < _ORBITS * _STEPS_AN_ORBIT:
            if error[:3] @ error[:3] < _TRIGGER_M**2:
                error, steps = step @ error, steps + 1
                continue
            seen = error + random.normal(0, _SIGMAS)
            first = -np.linalg.solve(transfer[:3, 3:], transfer[:3] @ seen - goal[:3])
            error[3:] += first * random.normal(1, _THRUST_SIGMA)
            error = transfer @ error
            expected = transfer @ (seen + np.append(np.zeros(3), first))
            second = goal[3:] - (error + random.normal(0, _SIGMAS) if measured_again else expected)[3:]
            error[3:] += second * random.normal(1, _THRUST_SIGMA)
            spent, steps = spent + np.abs([first, second]).sum(), steps + quarter
    return float(spent / (_RUNS * _ORBITS * period / DAY))
