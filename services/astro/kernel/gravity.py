"""The Earth's harmonics at all of a segment's nodes at once.

The formulation is that of Pines, "Uniform representation of the gravitational potential and its
derivatives", normalised; it is regular at the poles. The nodes are the inner loop, so one satellite
fills the processor's vector lanes.
"""

import math

import numpy as np

from services.astro.arrays import Floats
from services.astro.constants import MU_EARTH, R_GRAVITY
from services.astro.kernel.jit import jit
from services.astro.kernel.series import NODES

# Degrees taken in one sweep over the nodes, so that the running sums stay in registers.
UNROLL = 4

# Offsets into one scratch array: with a single array the compiler can see that nothing overlaps.
(
    _S, _T, _U, _RHO, _RHO_U, _RHO2, _DIAGONAL, _NOW, _BEFORE, _RE, _IM, _RE_LAST, _IM_LAST,
    _C0, _S0, _C1, _S1, _C2, _S2, _A1, _A2, _A3, _A4, _SCRATCH,
) = range(0, 24 * NODES, NODES)  # fmt: skip


def pack(coefficients: Floats, degree: int, order: int) -> Floats:
    """The field as [order, degree - order, 8]: six weights of that term, and the recursion to the next."""
    size = degree + 2 + UNROLL
    c, s = np.zeros((2, size, size))
    c[: degree + 1, : order + 1], s[: degree + 1, : order + 1] = coefficients[:, : degree + 1, : order + 1]
    c[:2] = s[:2] = 0.0
    field = np.zeros((min(order + 1, degree) + 1, degree + 1 + UNROLL, 8))
    for m in range(len(field)):
        n = np.arange(m, degree + 1)
        # The derivative of order m - 1 with latitude is a multiple of order m.
        slope = np.sqrt((n - m + 1) * (n + m) / (2 if m == 1 else 1)) * (m > 0)
        up = n + 1.0
        first = np.sqrt((2 * up + 1) * (2 * up - 1) / ((up - m) * (up + m)))
        second = np.sqrt((2 * up + 1) * (n + m) * (n - m) / (np.abs(2 * up - 3) * (up - m) * (up + m)))
        field[m, : len(n)] = np.column_stack(
            [c[n, m], s[n, m], up * c[n, m], up * s[n, m], slope * c[n, m - 1], slope * s[n, m - 1],
             first, second]
        )  # fmt: skip
    return field


@jit
def _term(field: Floats, m: int, k: int) -> tuple[float, ...]:
    return (
        field[m, k, 0], field[m, k, 1], field[m, k, 2], field[m, k, 3],
        field[m, k, 4], field[m, k, 5], field[m, k, 6], field[m, k, 7],
    )  # fmt: skip


@jit
def harmonics(field: Floats, to_earth: Floats, r: Floats, out: Floats) -> None:
    """GCRF acceleration of degree 2 and up at positions r[3, NODES]."""
    w = np.zeros(_SCRATCH)
    for j in range(NODES):
        inverse = 1 / math.sqrt(r[0, j] ** 2 + r[1, j] ** 2 + r[2, j] ** 2)
        for i in range(3):
            along = to_earth[j, i, 0] * r[0, j] + to_earth[j, i, 1] * r[1, j] + to_earth[j, i, 2] * r[2, j]
            w[_S + i * NODES + j] = along * inverse
        rho = R_GRAVITY * inverse
        w[_RHO + j], w[_RHO_U + j], w[_RHO2 + j] = rho, rho * w[_U + j], rho * rho
        w[_DIAGONAL + j], w[_RE + j] = MU_EARTH * inverse * inverse, 1.0

    degree = field.shape[1] - 1 - UNROLL
    for m in range(len(field)):
        for j in range(NODES):
            w[_NOW + j], w[_BEFORE + j] = w[_DIAGONAL + j], 0.0
        for j in range(6 * NODES):
            w[_C0 + j] = 0.0
        for k in range(0, degree - m + 1, UNROLL):
            a, b = _term(field, m, k), _term(field, m, k + 1)
            c, d = _term(field, m, k + 2), _term(field, m, k + 3)
            for j in range(NODES):
                rho_u, rho2, p0 = w[_RHO_U + j], w[_RHO2 + j], w[_NOW + j]
                p1 = a[6] * rho_u * p0 - a[7] * rho2 * w[_BEFORE + j]
                p2 = b[6] * rho_u * p1 - b[7] * rho2 * p0
                p3 = c[6] * rho_u * p2 - c[7] * rho2 * p1
                w[_NOW + j], w[_BEFORE + j] = d[6] * rho_u * p3 - d[7] * rho2 * p2, p3
                w[_C0 + j] += a[0] * p0 + b[0] * p1 + c[0] * p2 + d[0] * p3
                w[_S0 + j] += a[1] * p0 + b[1] * p1 + c[1] * p2 + d[1] * p3
                w[_C1 + j] += a[2] * p0 + b[2] * p1 + c[2] * p2 + d[2] * p3
                w[_S1 + j] += a[3] * p0 + b[3] * p1 + c[3] * p2 + d[3] * p3
                w[_C2 + j] += a[4] * p0 + b[4] * p1 + c[4] * p2 + d[4] * p3
                w[_S2 + j] += a[5] * p0 + b[5] * p1 + c[5] * p2 + d[5] * p3
        growth = math.sqrt(3.0 if m == 0 else (2 * m + 3) / (2 * m + 2))
        for j in range(NODES):
            re, im, re_last, im_last = w[_RE + j], w[_IM + j], w[_RE_LAST + j], w[_IM_LAST + j]
            w[_A1 + j] += m * (w[_C0 + j] * re_last + w[_S0 + j] * im_last)
            w[_A2 + j] += m * (w[_S0 + j] * re_last - w[_C0 + j] * im_last)
            w[_A3 + j] += w[_C2 + j] * re_last + w[_S2 + j] * im_last
            w[_A4 + j] += w[_C1 + j] * re + w[_S1 + j] * im
            w[_RE_LAST + j], w[_IM_LAST + j] = re, im
            w[_RE + j], w[_IM + j] = w[_S + j] * re - w[_T + j] * im, w[_S + j] * im + w[_T + j] * re
            w[_DIAGONAL + j] *= growth * w[_RHO + j]

    for j in range(NODES):
        s, t, u = w[_S + j], w[_T + j], w[_U + j]
        inward = w[_A4 + j] + s * w[_A1 + j] + t * w[_A2 + j] + u * w[_A3 + j]
        x, y, z = w[_A1 + j] - s * inward, w[_A2 + j] - t * inward, w[_A3 + j] - u * inward
        for i in range(3):
            out[i, j] = to_earth[j, 0, i] * x + to_earth[j, 1, i] * y + to_earth[j, 2, i] * z


@jit
def oblate_earth(j2: float, pole: tuple[float, float, float], r: Floats, out: Floats) -> None:
    """The central term and J2: the cheap force that the integrator iterates on."""
    for j in range(NODES):
        x, y, z = r[0, j], r[1, j], r[2, j]
        inverse2 = 1 / (x * x + y * y + z * z)
        central = -MU_EARTH * inverse2 * math.sqrt(inverse2)
        bulge = 1.5 * j2 * R_GRAVITY**2 * inverse2
        height = x * pole[0] + y * pole[1] + z * pole[2]
        radial = central * (1 + bulge * (1 - 5 * height * height * inverse2))
        polar = 2 * central * bulge * height
        out[0, j] = radial * x + polar * pole[0]
        out[1, j] = radial * y + polar * pole[1]
        out[2, j] = radial * z + polar * pole[2]
