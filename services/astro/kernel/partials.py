"""The variational equations, solved on the nodes that the trajectory has settled on.

The vectors are the trajectory's derivatives by the six first-state components, cd, cr, and each push.
The gravity gradient is that of the coarse field; the shadow's own movement is left out.
"""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import MU_EARTH
from services.astro.kernel import forces
from services.astro.kernel.forces import Model, Nodes
from services.astro.kernel.gravity import harmonics
from services.astro.kernel.jit import jit
from services.astro.kernel.series import FRACTIONS, NODES, ONCE, TWICE

CD, CR, FIRST_PUSH = 6, 7, 8
_NUDGE_M, _NUDGE_M_S = 1.0, 1e-2
_TOLERANCE, _MAX_SWEEPS = 1e-10, 40


@jit
def _gradient(model: Model, arc: Floats, nodes: Nodes, r: Floats, v: Floats) -> Floats:
    """Acceleration by position and velocity, [6, 3, NODES]: the central term exact, the rest differenced."""
    gradient = np.zeros((7, 3, NODES))
    for case in range(7):
        near_r, near_v = r.copy(), v.copy()
        for j in range(NODES):
            if case < 3:
                near_r[case, j] += _NUDGE_M
            elif case < 6:
                near_v[case - 3, j] += _NUDGE_M_S
        harmonics(model.coarse_field, nodes.to_earth, near_r, gradient[case])
        forces.add_all(model, arc, nodes, near_r, near_v, gradient[case])
    for j in range(NODES):
        radius2 = r[0, j] ** 2 + r[1, j] ** 2 + r[2, j] ** 2
        central = MU_EARTH / (radius2 * math.sqrt(radius2))
        for k in range(3):
            for i in range(3):
                tidal = central * (3 * r[i, j] * r[k, j] / radius2 - (i == k))
                gradient[k, i, j] = (gradient[k, i, j] - gradient[6, i, j]) / _NUDGE_M + tidal
                gradient[3 + k, i, j] = (gradient[3 + k, i, j] - gradient[6, i, j]) / _NUDGE_M_S
    return gradient


@jit
def accelerations(
    model: Model, arc: Floats, nodes: Nodes, r: Floats, v: Floats, start: Floats, length: float
) -> Floats:
    """Second derivatives of the vectors at the nodes, three rows each, from start[vector, 6]."""
    rows = 3 * len(start)
    driven = np.zeros((rows, NODES))
    if model.air != forces.NO_AIR:
        forces.add_drag(arc[forces.ARC_AREA], nodes, r, v, driven[3 * CD : 3 * CD + 3])
    if model.srp_area:
        forces.add_radiation(model.srp_area, nodes, r, driven[3 * CR : 3 * CR + 3])
    for k in range(len(model.pushes)):
        row = 3 * (FIRST_PUSH + k)
        forces.add_push(model.pushes[k], 1.0, model.phase_axis, nodes.times, r, v, driven[row : row + 3])

    gradient = _gradient(model, arc, nodes, r, v)
    out, moved, sped, new = driven.copy(), np.empty_like(driven), np.empty_like(driven), np.empty(NODES)
    for _ in range(_MAX_SWEEPS):
        np.dot(out, TWICE, moved)
        np.dot(out, ONCE, sped)
        settled = True
        for vector in range(len(start)):
            change = size = 0.0
            for k in range(3):
                row, position, velocity = 3 * vector + k, start[vector, k], start[vector, 3 + k]
                for j in range(NODES):
                    moved[row, j] = position + (velocity * FRACTIONS[j] + moved[row, j] * length) * length
                    sped[row, j] = velocity + sped[row, j] * length
            for i in range(3):
                row = 3 * vector + i
                for j in range(NODES):
                    new[j] = driven[row, j]
                for k in range(3):
                    for j in range(NODES):
                        new[j] += gradient[k, i, j] * moved[3 * vector + k, j]
                        new[j] += gradient[3 + k, i, j] * sped[3 * vector + k, j]
                for j in range(NODES):
                    change += abs(new[j] - out[row, j])
                    size += abs(new[j])
                    out[row, j] = new[j]
            settled = settled and change <= _TOLERANCE * size
        if settled:
            break
    return out
