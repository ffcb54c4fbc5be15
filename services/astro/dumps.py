"""Momentum dumps that are still to come: their mean as a steady push, and the rest as noise."""

import math
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Floats, Vector
from services.astro.time import Epoch

# A regular train falls at one place in the orbit if its interval is within this share of an orbit of whole orbits.
_IN_STEP = 0.05


@dataclass(frozen=True)
class Dumps:
    """Each dump's mean and its deviation, and the mean time between two. The push acts from `start`.

    `irregularity` is the deviation of that time as a share of it: 0 by the clock, and 1 at random. The figures are as
    sure as the means of `count` dumps.
    """

    start: Epoch
    interval_s: float
    delta_v_rtn_m_s: Vector
    sigma_rtn_m_s: Vector
    irregularity: float
    count: int

    @property
    def size_m_s(self) -> float:
        """The root mean square of one dump."""
        return math.hypot(*self.delta_v_rtn_m_s, *self.sigma_rtn_m_s)

    @property
    def push_rtn_m_s2(self) -> Floats:
        return np.array(self.delta_v_rtn_m_s) / self.interval_s

    @property
    def _variances(self) -> Floats:
        return np.square(self.sigma_rtn_m_s) + np.square(self.delta_v_rtn_m_s) * self.irregularity**2

    @property
    def white_m2_s3(self) -> Floats:
        """On each RTN axis. Dumps by the clock keep up with their mean along the track, but each still kicks the
        eccentricity and the plane, which the steady push does not; a radial kick of twice the size stands for that.
        """
        radial, along, normal = np.square(self.delta_v_rtn_m_s) * max(1 - self.irregularity**2, 0.0)
        return np.asarray((self._variances + np.array([radial + 4 * along, 0.0, normal])) / self.interval_s)

    @property
    def sigma_push_m_s2(self) -> float:
        """Of the mean push along the track."""
        return math.sqrt(self._variances[1] / self.count) / self.interval_s

    @property
    def sigma_start_m_s(self) -> float:
        """Along the track, for not knowing how soon the first one comes, or whether one has only just been made."""
        return math.hypot(self.delta_v_rtn_m_s[1], self.sigma_rtn_m_s[1]) / math.sqrt(6)

    def in_step_m_s2(self, period_s: float) -> Floats:
        """The deviation of a push once a revolution, by RTN axis: kicks at one place in the orbit add up."""
        orbits = self.interval_s / period_s
        in_step = round(orbits) >= 1 and abs(orbits - round(orbits)) < _IN_STEP
        return np.asarray(in_step * math.sqrt(2 * max(1 - self.irregularity**2, 0.0)) * np.abs(self.push_rtn_m_s2))
