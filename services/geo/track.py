"""A geostationary trajectory as stationkeeping sees it, and its linear response to a burn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro import elements, frames
from services.astro.arrays import Floats, Ints, norm, unit, wrap
from services.astro.constants import EARTH_RATE, R_GEO, SIDEREAL_DAY
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory

SPEED = EARTH_RATE * R_GEO
MEAN_LONGITUDE, LONGITUDE, LATITUDE, ECCENTRICITY, INCLINATION = 0, 1, 2, slice(3, 5), slice(5, 7)
_STEPS = np.repeat([10.0, 1e-3], 3)
_ONE_DAY = ((np.arange(24) + 0.5) / 24 - 0.5) * SIDEREAL_DAY


def heading(angle: float | Floats) -> Floats:
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def angle_of(vector: Floats) -> float:
    return float(np.arctan2(vector[1], vector[0]))


@dataclass(frozen=True, eq=False)
class Track:
    """Longitudes count from the slot's, in radians. Vectors are true of date.

    With `keeps_mean` the box limits the mean longitude, which has neither the figure eight nor the daily swing.
    """

    trajectory: Trajectory
    slot_longitude: float
    keeps_mean: bool = False

    def angles(self, epochs: Ints) -> tuple[Floats, Floats]:
        """Longitude and geocentric latitude."""
        x, y, z = self.trajectory.positions(epochs, "ITRF").T
        return wrap(np.arctan2(y, x) - self.slot_longitude), np.arctan2(z, np.hypot(x, y))

    def box_angles(self, epochs: Ints) -> tuple[Floats, Floats]:
        """The longitude and the latitude that the box limits."""
        longitude, latitude = self.angles(epochs)
        return self.elements(epochs)[:, MEAN_LONGITUDE] if self.keeps_mean else longitude, latitude

    def elements(self, epochs: Ints) -> Floats:
        """[epoch, 7], osculating: the columns are named above."""
        return self._elements(epochs, self.trajectory.states(epochs))

    def slopes(self, epochs: Ints) -> Floats:
        """[epoch, 7, 6]: of the `elements`, by the GCRF state."""
        moved = self._elements(epochs, self.trajectory.states(epochs) + np.diag(_STEPS)[:, None])
        return np.asarray(np.moveaxis(wrap(moved - self.elements(epochs)), 0, -1) / _STEPS)

    def _elements(self, epochs: Ints, states: Floats) -> Floats:
        to_date = self.to_date(epochs)
        turned = (states.reshape(*states.shape[:-1], 2, 3) @ to_date.mT).reshape(states.shape)
        greenwich = frames.rotate(to_date, frames.rotations("ITRF", epochs, self.trajectory.sky)[:, 0])
        centre = np.arctan2(greenwich[:, 1], greenwich[:, 0]) + self.slot_longitude
        orbit, (x, y, z) = elements.to_equinoctial(turned), np.moveaxis(turned[..., :3], -1, 0)
        size = np.maximum(np.hypot(orbit.hx, orbit.hy), 1e-12)
        tilt = [part * 2 * np.arctan(size) / size for part in (orbit.hx, orbit.hy)]
        angles = wrap(orbit.mean_longitude - centre), wrap(np.arctan2(y, x) - centre), np.arctan2(z, np.hypot(x, y))
        return np.stack([*angles, orbit.ex, orbit.ey, *tilt], axis=-1)

    def to_date(self, epochs: Ints) -> Floats:
        return frames.rotations("TOD", epochs, self.trajectory.sky)

    def vectors(self, epochs: Ints) -> tuple[Floats, Floats]:
        """Osculating eccentricity and inclination vectors."""
        turned = self.trajectory.states(epochs).reshape(-1, 2, 3) @ self.to_date(epochs).mT
        orbit = elements.to_equinoctial(turned.reshape(-1, 6))
        tilt = np.column_stack([orbit.hx, orbit.hy])
        size = np.maximum(norm(tilt), 1e-12)[:, None]
        return np.column_stack([orbit.ex, orbit.ey]), tilt * 2 * np.arctan(size) / size

    def mean_longitude(self, at: Epoch) -> float:
        """Each mean is over the sidereal day centred on the epoch."""
        return float(self.angles(at.plus(_ONE_DAY))[0].mean())

    def mean_drift(self, at: Epoch) -> float:
        """In radians a second, from the means half a day either side."""
        before, after = (self.mean_longitude(at + side * SIDEREAL_DAY / 2) for side in (-1, 1))
        return (after - before) / SIDEREAL_DAY

    def mean_eccentricity(self, at: Epoch) -> Floats:
        return self.vectors(at.plus(_ONE_DAY))[0].mean(axis=0)

    def mean_inclination(self, at: Epoch) -> Floats:
        return self.vectors(at.plus(_ONE_DAY))[1].mean(axis=0)

    def daily_means(self, epochs: Ints) -> tuple[Floats, Floats, Floats]:
        """Mean longitude, eccentricity and inclination at many epochs."""
        samples = (epochs[:, None] + np.rint(_ONE_DAY[::2] * 1e9).astype(np.int64)).ravel()
        longitude, eccentricity, inclination = (
            part.reshape(len(epochs), -1, *part.shape[1:]).mean(axis=1)
            for part in (self.angles(samples)[0], *self.vectors(samples))
        )
        return longitude, eccentricity, inclination

    def sun_direction(self, at: Epoch) -> Floats:
        epochs = np.array([at.ns])
        return unit(frames.rotate(self.to_date(epochs), self.trajectory.sky.sun(epochs))[0, :2])

    @cached_property
    def _first_right_ascension(self) -> float:
        epochs = np.array([self.trajectory.start.ns])
        to_earth = frames.rotations("ITRF", epochs, self.trajectory.sky)[0]
        return angle_of(self.to_date(epochs)[0] @ to_earth[0]) + self.slot_longitude

    def right_ascension(self, at: Epoch) -> float:
        """Of the slot's centre."""
        return self._first_right_ascension + EARTH_RATE * (at - self.trajectory.start)

    def next_passage(self, right_ascension: float, after: Epoch) -> Epoch:
        return after + (right_ascension - self.right_ascension(after)) % (2 * np.pi) / EARTH_RATE


def burn_response(elapsed_s: Floats, delta_v: Floats) -> Floats:
    """Hill's equations: metres moved [sample, RTN], this long after a burn."""
    turned, (radial, along, normal) = EARTH_RATE * np.maximum(elapsed_s, 0.0), delta_v
    sine, versine = np.sin(turned), 1 - np.cos(turned)
    moved = (radial * sine + 2 * along * versine, along * (4 * sine - 3 * turned) - 2 * radial * versine, normal * sine)
    return np.column_stack(moved) / EARTH_RATE


def longitude_response(elapsed_s: Floats) -> Floats:
    """Longitude for each m/s along-track, this long after the burn."""
    return burn_response(elapsed_s, np.array([0.0, 1.0, 0.0]))[:, 1] / R_GEO
