"""Every force but the Earth's gravity, at a segment's nodes."""

import math
from typing import NamedTuple

from services.astro.arrays import Floats
from services.astro.constants import (
    AU,
    DAY,
    EARTH_RATE,
    LOVE_K2,
    MU_EARTH,
    MU_MOON,
    MU_SUN,
    R_GRAVITY,
    SOLAR_PRESSURE_AT_1_AU,
    SPEED_OF_LIGHT,
)
from services.astro.kernel.density import ALTITUDE, FALL, LOG_DENSITY, altitude
from services.astro.kernel.jit import jit
from services.astro.kernel.series import NODES
from services.astro.kernel.sky import MOON, SUN

NO_AIR, EXPONENTIAL_AIR, PROFILE_AIR = range(3)
CONSTANT, LINEAR, COSINE, SINE = range(4)
# Columns of an arc, a stretch of time over which thrust and drag area are constant.
ARC_START, ARC_END, ARC_MASS, ARC_FLOW, ARC_AREA, ARC_THRUST = range(6)
# Columns of a push.
PUSH_START, PUSH_END, PUSH_AXIS, PUSH_SHAPE, PUSH_SIZE = range(5)


class Model(NamedTuple):
    """The numbers that define the motion. Angles along the orbit count from `phase_axis` (0 to 2)."""

    sky: Floats
    field: Floats
    coarse_field: Floats
    pushes: Floats
    j2: float
    cd: float
    cr: float
    srp_area: float
    sun_moon: bool
    tides: bool
    relativity: bool
    air: int
    phase_axis: int
    refinement: float


class Nodes(NamedTuple):
    """What is known at a segment's nodes whatever the position."""

    times: Floats
    sky: Floats
    to_earth: Floats
    pole: tuple[float, float, float]
    mass: Floats
    light: Floats
    air: Floats


@jit
def add_third_body(mu: float, sky: Floats, column: int, pull: bool, tide: bool, r: Floats, out: Floats) -> None:
    """A point mass, and the degree-2 tide that it raises in the solid Earth."""
    for j in range(NODES):
        x, y, z = r[0, j], r[1, j], r[2, j]
        bx, by, bz = sky[j, column], sky[j, column + 1], sky[j, column + 2]
        body2 = bx * bx + by * by + bz * bz
        at_centre = mu / (body2 * math.sqrt(body2))
        towards_body = outward = 0.0
        if pull:
            apart2 = (bx - x) ** 2 + (by - y) ** 2 + (bz - z) ** 2
            here = mu / (apart2 * math.sqrt(apart2))
            towards_body, outward = here - at_centre, -here
        if tide:
            radius2, along = x * x + y * y + z * z, x * bx + y * by + z * bz
            size = 1.5 * LOVE_K2 * at_centre * R_GRAVITY**5 / (radius2 * radius2 * math.sqrt(radius2))
            towards_body += size * 2 * along / body2
            outward += size * (1 - 5 * along * along / (radius2 * body2))
        out[0, j] += towards_body * bx + outward * x
        out[1, j] += towards_body * by + outward * y
        out[2, j] += towards_body * bz + outward * z


@jit
def add_relativity(r: Floats, v: Floats, out: Floats) -> None:
    """The Schwarzschild term (IERS Conventions 2010, equation 10.12)."""
    for j in range(NODES):
        radius = math.sqrt(r[0, j] ** 2 + r[1, j] ** 2 + r[2, j] ** 2)
        size = MU_EARTH / (SPEED_OF_LIGHT**2 * radius**3)
        outward = size * (4 * MU_EARTH / radius - (v[0, j] ** 2 + v[1, j] ** 2 + v[2, j] ** 2))
        forward = size * 4 * (r[0, j] * v[0, j] + r[1, j] * v[1, j] + r[2, j] * v[2, j])
        for i in range(3):
            out[i, j] += outward * r[i, j] + forward * v[i, j]


@jit
def add_radiation(cr_area: float, nodes: Nodes, r: Floats, out: Floats) -> None:
    sky, light, mass = nodes.sky, nodes.light, nodes.mass
    for j in range(NODES):
        x, y, z = r[0, j] - sky[j, SUN], r[1, j] - sky[j, SUN + 1], r[2, j] - sky[j, SUN + 2]
        apart2 = x * x + y * y + z * z
        size = SOLAR_PRESSURE_AT_1_AU * AU**2 * cr_area * light[j] / (mass[j] * apart2 * math.sqrt(apart2))
        out[0, j] += size * x
        out[1, j] += size * y
        out[2, j] += size * z


@jit
def add_drag(cd_area: float, nodes: Nodes, r: Floats, v: Floats, out: Floats) -> None:
    """The air turns with the Earth."""
    (px, py, pz), air, mass = nodes.pole, nodes.air, nodes.mass
    for j in range(NODES):
        x, y, z = r[0, j], r[1, j], r[2, j]
        above = altitude(math.sqrt(x * x + y * y + z * z), x * px + y * py + z * pz) - air[j, ALTITUDE]
        density = math.exp(air[j, LOG_DENSITY] - above * air[j, FALL])
        wx = v[0, j] - EARTH_RATE * (py * z - pz * y)
        wy = v[1, j] - EARTH_RATE * (pz * x - px * z)
        wz = v[2, j] - EARTH_RATE * (px * y - py * x)
        size = -0.5 * density * cd_area / mass[j] * math.sqrt(wx * wx + wy * wy + wz * wz)
        out[0, j] += size * wx
        out[1, j] += size * wy
        out[2, j] += size * wz


@jit
def _rtn(r: Floats, v: Floats, j: int) -> tuple[tuple[float, float, float], ...]:
    x, y, z = r[0, j], r[1, j], r[2, j]
    hx, hy, hz = y * v[2, j] - z * v[1, j], z * v[0, j] - x * v[2, j], x * v[1, j] - y * v[0, j]
    a, b = 1 / math.sqrt(x * x + y * y + z * z), 1 / math.sqrt(hx * hx + hy * hy + hz * hz)
    x, y, z, hx, hy, hz = x * a, y * a, z * a, hx * b, hy * b, hz * b
    return (x, y, z), (hy * z - hz * y, hz * x - hx * z, hx * y - hy * x), (hx, hy, hz)


@jit
def add_thrust(arc: Floats, mass: Floats, r: Floats, v: Floats, out: Floats) -> None:
    for j in range(NODES):
        axes = _rtn(r, v, j)
        for axis in range(3):
            for i in range(3):
                out[i, j] += arc[ARC_THRUST + axis] * axes[axis][i] / mass[j]


@jit
def add_push(push: Floats, size: float, phase_axis: int, times: Floats, r: Floats, v: Floats, out: Floats) -> None:
    start, end, shape, axis = push[PUSH_START], push[PUSH_END], push[PUSH_SHAPE], int(push[PUSH_AXIS])
    if size == 0 or not start < times[NODES // 2] < end:
        return
    for j in range(NODES):
        axes, scale = _rtn(r, v, j), size
        if shape == LINEAR:
            scale *= (times[j] - start) / DAY
        elif shape != CONSTANT:
            cos, sin = axes[0][phase_axis], -axes[1][phase_axis]
            scale *= (cos if shape == COSINE else sin) / math.hypot(cos, sin)
        for i in range(3):
            out[i, j] += scale * (axes[axis][i] if axis < 3 else 1.0 * (axis - 3 == i))


@jit
def add_all(model: Model, arc: Floats, nodes: Nodes, r: Floats, v: Floats, out: Floats) -> None:
    if model.sun_moon or model.tides:
        add_third_body(MU_SUN, nodes.sky, SUN, model.sun_moon, model.tides, r, out)
        add_third_body(MU_MOON, nodes.sky, MOON, model.sun_moon, model.tides, r, out)
    if model.relativity:
        add_relativity(r, v, out)
    if model.srp_area:
        add_radiation(model.cr * model.srp_area, nodes, r, out)
    if model.air != NO_AIR:
        add_drag(model.cd * arc[ARC_AREA], nodes, r, v, out)
    if arc[ARC_FLOW]:
        add_thrust(arc, nodes.mass, r, v, out)
    for k in range(len(model.pushes)):
        add_push(model.pushes[k], model.pushes[k, PUSH_SIZE], model.phase_axis, nodes.times, r, v, out)
