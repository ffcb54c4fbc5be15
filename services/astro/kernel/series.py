"""Legendre series on the integrator's nodes, and Lagrange interpolation in tables.

A segment of trajectory is stored as rows of NODES + 2 numbers, three rows to a vector: the Legendre
coefficients of the acceleration, then the position and the velocity where the segment starts.
"""

import numpy as np
from numpy.polynomial import legendre

from services.astro.arrays import Floats
from services.astro.kernel.jit import jit

NODES = 32
POSITION, VELOCITY = NODES, NODES + 1

_roots, _weights = legendre.leggauss(NODES)
FRACTIONS = (_roots + 1) / 2
WEIGHTS = _weights / 2

# Values at the nodes, times one of these, give the series, or its integrals over a unit segment.
TO_SERIES = np.ascontiguousarray(legendre.legvander(_roots, NODES - 1) * _weights[:, None] * (np.arange(NODES) + 0.5))
ONCE, TWICE = (
    np.ascontiguousarray(legendre.legval(_roots, legendre.legint(TO_SERIES.T, times, lbnd=-1, scl=0.5)))
    for times in (1, 2)
)
_ODD = 1 / (2.0 * np.arange(NODES + 2) + 1)
_WHOLE = 1 / (np.arange(NODES + 2) + 1.0)


@jit
def integrals(fraction: float, once: Floats, twice: Floats) -> None:
    """The first and second integral of each Legendre polynomial, up to a fraction of a unit segment."""
    x = 2 * fraction - 1
    before, now = 1.0, x
    once[0] = fraction
    for k in range(1, NODES + 1):
        after = (2 * k + 1) * _WHOLE[k] * x * now - k * _WHOLE[k] * before
        once[k] = 0.5 * (after - before) * _ODD[k]
        before, now = now, after
    twice[0] = 0.5 * fraction * fraction
    for k in range(1, NODES):
        twice[k] = 0.5 * (once[k + 1] - once[k - 1]) * _ODD[k]


@jit
def evaluate(spans: Floats, segments: Floats, times: Floats, vectors: int) -> Floats:
    """Position and velocity of the first `vectors` vectors, as [time, 6, vector].

    `spans` has each segment's start and signed length, ordered by the time that they cover.
    """
    out = np.empty((len(times), 6, vectors))
    earliest = np.minimum(spans[:, 0], spans[:, 0] + spans[:, 1])
    once, twice = np.empty(NODES + 1), np.empty(NODES)
    for i in range(len(times)):
        index = max(np.searchsorted(earliest, times[i], side="right") - 1, 0)
        elapsed, length = times[i] - spans[index, 0], spans[index, 1]
        integrals(elapsed / length, once, twice)
        for row in range(3 * vectors):
            first = second = 0.0
            for k in range(NODES):
                first += segments[index, row, k] * once[k]
                second += segments[index, row, k] * twice[k]
            position, velocity = segments[index, row, POSITION], segments[index, row, VELOCITY]
            out[i, row % 3, row // 3] = position + (velocity * elapsed + second * length * length)
            out[i, 3 + row % 3, row // 3] = velocity + first * length
    return out


STENCIL = 8
_DENOMINATORS = np.array([1 / np.prod([i - j for j in range(STENCIL) if j != i], dtype=float) for i in range(STENCIL)])


@jit
def interpolate(table: Floats, index: float, weights: Floats, out: Floats) -> None:
    """A table's row at a fractional index, from the STENCIL nearest rows. `weights` is scratch."""
    first = min(max(int(index) - STENCIL // 2 + 1, 0), len(table) - STENCIL)
    x = index - first
    left = right = 1.0
    for i in range(STENCIL):
        weights[i] = left * _DENOMINATORS[i]
        left *= x - i
    for i in range(STENCIL - 1, -1, -1):
        weights[i] *= right
        right *= x - i
    for column in range(table.shape[1]):
        total = 0.0
        for i in range(STENCIL):
            total += weights[i] * table[first + i, column]
        out[column] = total
