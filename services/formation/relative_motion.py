"""Linear relative motion about a near-circular orbit under J2.

The model is that of Schweighart and Sedwick, "High-fidelity linearized J2 model for satellite formation
flight". It is written here in its own modes, where the solution is plain. All six are in metres:

    RADIUS, ALONG    the centre of the relative ellipse; a raised centre drifts backwards
    SWING, SWING+1   the radial oscillation, and its value a quarter of a turn later
    CROSS, CROSS+1   the same for the cross-track oscillation

Coordinates are curvilinear: along-track distance is an arc of the chief's orbit.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from services.astro import elements
from services.astro.arrays import Floats, Ints, norm, unit
from services.astro.constants import J2, R_GRAVITY
from services.astro.frames import rotate, rtn_axes
from services.astro.mean_elements import SHARES, WEIGHTS
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory

RADIUS, ALONG, SWING, CROSS = 0, 1, 2, 4
_NO_NODE = math.sin(math.radians(1))


class Origin(NamedTuple):
    """What stands for the node near the equator: a direction, as an angle from the x axis that turns steadily."""

    epoch: Epoch
    angle: float
    rate: float


@dataclass(frozen=True)
class RelativeMotion:
    a: float
    n: float
    c: float
    cross_rate: float
    inclination: float
    eccentricity: tuple[float, float] = (0.0, 0.0)
    j2: float = J2
    origin: Origin | None = None

    @classmethod
    def of(cls, a: float, inclination: float, j2: float = J2) -> "RelativeMotion":
        """`a` is the mean semi-major axis; the model's `n` belongs to the mean radius."""
        cos2, oblateness = math.cos(inclination) ** 2, j2 * (R_GRAVITY / a) ** 2
        s = 3 / 8 * oblateness * (6 * cos2 - 2)
        n, c = float(elements.mean_motion(a * (1 - s))), math.sqrt(1 + s)
        return cls(a, n, c, n * c + 1.5 * n * oblateness * cos2, inclination, j2=j2)

    @classmethod
    def along(cls, chief: Trajectory, start: Epoch) -> "RelativeMotion":
        """From the chief's two orbits after an epoch."""
        epochs = start.plus(SHARES * 2 * elements.period(chief.state(start).array))
        states = chief.states(epochs)
        inclination = float(WEIGHTS @ np.arccos(unit(elements.angular_momentum(states))[:, 2]))
        motion = cls.of(
            float(WEIGHTS @ elements.semi_major_axis(states)),
            inclination,
            J2 * (chief.dynamics.forces.gravity_degree >= 2),
        )
        if math.sin(inclination) < _NO_NODE:
            motion = replace(motion, origin=Origin(start, 0.0, motion.n * motion.c - motion.cross_rate))
        radial, transverse, _ = rotate(rtn_axes(states), elements.eccentricity_vector(states)).T
        e = WEIGHTS @ ((radial + 1j * transverse) * np.exp(1j * motion.latitude_argument(states, epochs)))
        return replace(motion, eccentricity=(float(e.real), float(e.imag)))

    def latitude_argument(self, states: Floats, epochs: Ints) -> Floats:
        """Near the equator, where there is no node to speak of, the angle from the origin."""
        radial, transverse = rtn_axes(states)[:, :2, 0 if self.origin else 2].T
        if not self.origin:
            return np.arctan2(radial, transverse)
        return np.arctan2(-transverse, radial) - self.origin.angle - self.origin.rate * self.origin.epoch.until(epochs)

    def turned(self, angle: float, oscillation_rate: float) -> "RelativeMotion":
        """With its origin so much further on, and turning so that an oscillation of this rate keeps its phase."""
        assert self.origin
        e = complex(*self.eccentricity) * np.exp(-1j * angle)
        origin = Origin(self.origin.epoch, self.origin.angle + angle, self.n * self.c - oscillation_rate)
        return replace(self, eccentricity=(float(e.real), float(e.imag)), origin=origin)

    def secular_rates(self, a: float, e2: float, inclination: float) -> tuple[float, float]:
        """Of the argument of latitude and of the node, to first order in J2."""
        n, cos = float(elements.mean_motion(a)), math.cos(inclination)
        size = 0.75 * n * self.j2 * (R_GRAVITY / (a * (1 - e2))) ** 2
        return n + size * (math.sqrt(1 - e2) * (3 * cos**2 - 1) + 5 * cos**2 - 1), -2 * size * cos

    def matched_radius(self, shape: tuple[float, ...], node_share: float = 1.0) -> float:
        """The semi-major axis, over the chief's, at which a deputy with this Shape does not drift along-track."""
        _, ex, ey, ix, iy = (part / self.a for part in shape)
        tilt = math.hypot(self.inclination + ix, iy) if math.sin(self.inclination) < _NO_NODE else self.inclination + ix
        (cx, cy), share = self.eccentricity, node_share * math.cos(self.inclination)
        chief, deputy = (
            self.secular_rates(self.a, e2, i)
            for e2, i in ((cx**2 + cy**2, self.inclination), ((cx + ex) ** 2 + (cy + ey) ** 2, tilt))
        )
        return -self.a * (deputy[0] - chief[0] + share * (deputy[1] - chief[1])) / self.drift_rate

    @property
    def period_s(self) -> float:
        return 2 * np.pi / self.cross_rate

    @property
    def swing_rate(self) -> float:
        return self.n * float(np.sqrt(2 - self.c**2))

    @property
    def drift_rate(self) -> float:
        """Along-track speed for each metre that the centre is raised."""
        return -(5 * self.c**2 - 2) * self.n / (2 * self.c)

    @property
    def to_hill(self) -> Floats:
        """The matrix from modes to position and velocity in RTN."""
        w, turn = self.swing_rate, 2 * self.n * self.c
        return np.array([
            [1, 0, 1, 0, 0, 0],
            [0, 1, 0, turn / w, 0, 0],
            [0, 0, 0, 0, 1, 0],
            [0, 0, 0, w, 0, 0],
            [self.drift_rate, 0, -turn, 0, 0, 0],
            [0, 0, 0, 0, 0, self.cross_rate],
        ])  # fmt: skip

    @property
    def kick(self) -> Floats:
        """The change of the modes for a velocity change in RTN."""
        return np.asarray(np.linalg.inv(self.to_hill)[:, 3:], float)

    def transition(self, elapsed_s: ArrayLike) -> Floats:
        elapsed = np.asarray(elapsed_s, float)
        matrix = np.zeros((*elapsed.shape, 6, 6))
        matrix[..., RADIUS, RADIUS] = matrix[..., ALONG, ALONG] = 1.0
        matrix[..., ALONG, RADIUS] = self.drift_rate * elapsed
        for at, rate in ((SWING, self.swing_rate), (CROSS, self.cross_rate)):
            cos, sin = np.cos(rate * elapsed), np.sin(rate * elapsed)
            matrix[..., at, at] = matrix[..., at + 1, at + 1] = cos
            matrix[..., at, at + 1], matrix[..., at + 1, at] = sin, -sin
        return matrix

    def largest_distance(self, modes: Floats) -> Floats:
        """How far from the origin these modes reach as the oscillations turn once."""
        turn = self.transition(np.linspace(0, self.period_s, 24, endpoint=False))
        turn[:, ALONG, RADIUS] = 0.0
        return norm(np.einsum("kij,...j->...ki", self.to_hill[:3] @ turn, modes)).max(axis=-1)


# For what hardly depends on the orbit.
TYPICAL = RelativeMotion.of(7e6, 1.0)
