"""Linear relative motion about a near-circular orbit under J2.

The model is that of Schweighart and Sedwick, "High-fidelity linearized J2 model for satellite formation
flight". It is written here in its own modes, where the solution is plain. All six are in metres:

    RADIUS, ALONG    the centre of the relative ellipse; a raised centre drifts backwards
    SWING, SWING+1   the radial oscillation, and its value a quarter of a turn later
    CROSS, CROSS+1   the same for the cross-track oscillation

Coordinates are curvilinear: along-track distance is an arc of the chief's orbit.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from services.astro import elements
from services.astro.arrays import Floats, norm, unit
from services.astro.constants import J2, R_GRAVITY

RADIUS, ALONG, SWING, CROSS = 0, 1, 2, 4


@dataclass(frozen=True)
class RelativeMotion:
    a: float
    n: float
    c: float
    cross_rate: float

    @classmethod
    def about(cls, chief_states: Floats) -> "RelativeMotion":
        """From the chief's inertial states over whole orbits."""
        a = float(elements.semi_major_axis(chief_states).mean())
        cos2 = float(unit(elements.angular_momentum(chief_states))[:, 2].mean()) ** 2
        n, oblateness = float(elements.mean_motion(a)), J2 * (R_GRAVITY / a) ** 2
        c = float(np.sqrt(1 + 3 / 8 * oblateness * (6 * cos2 - 2)))
        return cls(a, n, c, n * c + 1.5 * n * oblateness * cos2)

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
