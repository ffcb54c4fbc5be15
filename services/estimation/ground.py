"""Ground tracking: two-way range and range rate, azimuth and elevation, all tagged at reception.

Light time is solved on each leg. The troposphere is Saastamoinen's zenith delay for a standard
atmosphere with the mapping of Black and Eisner; refraction is that of Recommendation ITU-R P.834. The
ionosphere and tides at the station are left out, and fall into its biases.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from services.astro import elements, frames
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import EARTH_RATE, SPEED_OF_LIGHT
from services.astro.environment import Environment
from services.astro.sky import Sky
from services.astro.station import Site
from services.estimation.measurements import Fixes, Nuisance, differenced
from services.shapes import Flag, NotNegative, Number, Positive, about

KINDS = ("range", "range_rate", "azimuth", "elevation")
_MODEL_ERROR = {"range": 10.0, "range_rate": 0.01, "azimuth": 1e-3, "elevation": 1e-3}
_SHORTEST_COUNT_S = 0.1
# With a short step, rounding would swamp the slope of a range rate, and pass for knowledge of the position.
_STEP_M = 200.0


class Station(Site):
    """Geodetic, on WGS 84. A sigma that is left out is estimated; a bias sigma of zero fixes the bias."""

    sigma_range_m: Positive | None = None
    sigma_range_rate_m_s: Positive | None = None
    sigma_angle_deg: Positive | None = None
    range_bias_m: Annotated[Number, about("The known part", ge=-1e7, le=1e7)] = 0.0
    range_bias_sigma_m: NotNegative = 100.0
    range_rate_bias_sigma_m_s: NotNegative = 0.01
    angle_bias_sigma_deg: NotNegative = 0.1
    troposphere: Annotated[Flag, about("False if the ranges are corrected already")] = True
    refraction: Flag = True

    def delay_m(self, elevation_deg: Floats) -> Floats:
        height = min(self.altitude_m, 11e3)
        hectopascal, kelvin = 1013.25 * (1 - 2.2557e-5 * height) ** 5.2568, 288.15 - 6.5e-3 * height
        vapour = 0.5 * 6.108 * np.exp((17.15 * kelvin - 4684) / (kelvin - 38.45))
        zenith = 0.002277 * (hectopascal + (1255 / kelvin + 0.05) * vapour)
        return self.troposphere * zenith * 1.001 / np.sqrt(0.002001 + np.sin(np.radians(elevation_deg)) ** 2)

    def bending_deg(self, elevation_deg: Floats) -> Floats:
        h, e = self.altitude_m / 1e3, np.maximum(elevation_deg, -1.0)
        low = 1.728 + 0.5411 * e + 0.03723 * e**2
        return self.refraction / (low + h * (0.1815 + 0.06272 * e + 0.0138 * e**2) + h**2 * (0.01727 + 0.008288 * e))


@dataclass(frozen=True, eq=False)
class GroundSeries:
    """`numbers` has the value in m, m/s or degrees; a range rate has its count interval beside it."""

    kind: str
    source: str
    station: Station
    epochs: Ints
    numbers: Floats
    environment: Environment

    @property
    def _sigma_and_bias_sigma(self) -> tuple[float | None, float]:
        station = self.station
        return {
            "range": (station.sigma_range_m, station.range_bias_sigma_m),
            "range_rate": (station.sigma_range_rate_m_s, station.range_rate_bias_sigma_m_s),
        }.get(self.kind, (station.sigma_angle_deg, station.angle_bias_sigma_deg))

    @cached_property
    def sigmas(self) -> Floats:
        return np.full(len(self.epochs), self._sigma_and_bias_sigma[0] or np.nan)

    @cached_property
    def nuisance(self) -> Nuisance | None:
        return Nuisance.bias(len(self.epochs), self._sigma_and_bias_sigma[1])

    @property
    def model_error(self) -> float:
        return _MODEL_ERROR[self.kind]

    @cached_property
    def to_earth(self) -> Floats:
        return frames.rotations("ITRF", self.epochs, Sky.covering(self.epochs, self.environment.earth_orientation))

    def compare(self, states: Floats, rows: Ints) -> tuple[Floats, Floats]:
        def excess(trial: Floats) -> Floats:
            difference = self._computed(trial, rows) - self.numbers[rows, 0]
            return ((difference + 180) % 360 - 180 if self.kind == "azimuth" else difference)[:, None]

        return -excess(states), differenced(excess, states, 6 if self.kind == "range_rate" else 3, _STEP_M)

    def _computed(self, states: Floats, rows: Ints) -> Floats:
        # In the Earth's axes frozen at the time tag, the station turns about z and the orbit is inertial.
        frozen = (states.reshape(-1, 2, 3) @ self.to_earth[rows].mT).reshape(-1, 6)
        if self.kind == "range_rate":
            count = np.maximum(self.numbers[rows, 1], _SHORTEST_COUNT_S)
            return (self._range(frozen, count / 2) - self._range(frozen, -count / 2)) / count
        if self.kind == "range":
            return self._range(frozen, np.zeros(len(rows))) + self.station.range_bias_m
        azimuth, elevation = self.station.look_angles(self._downlink(frozen, np.zeros(len(rows)))[0])
        return azimuth if self.kind == "azimuth" else elevation + self.station.bending_deg(elevation)

    def _downlink(self, frozen: Floats, received_s: Floats) -> tuple[Floats, Floats]:
        """Where the signal left the spacecraft, and the length of its way down."""
        antenna, length = _turned(self.station.position, received_s), np.zeros(len(frozen))
        for _ in range(3):
            there = elements.two_body_positions(frozen, received_s - length / SPEED_OF_LIGHT)
            length = norm(there - antenna)
        return there, length

    def _range(self, frozen: Floats, received_s: Floats) -> Floats:
        there, down = self._downlink(frozen, received_s)
        up = norm(there - _turned(self.station.position, received_s - 2 * down / SPEED_OF_LIGHT))
        return (down + up) / 2 + self.station.delay_m(self.station.look_angles(_turned(there, -received_s))[1])


def _turned(position: Floats, elapsed_s: Floats) -> Floats:
    cos, sin = np.cos(EARTH_RATE * elapsed_s), np.sin(EARTH_RATE * elapsed_s)
    x, y, z = position.T
    return np.column_stack([cos * x - sin * y, sin * x + cos * y, np.broadcast_to(z, cos.shape)])


def rough_fixes(series: list[GroundSeries]) -> Fixes:
    """Positions from the stations that measure both range and angles: good enough for a first guess."""
    by_key = {(one.source, one.kind): one for one in series}
    found: dict[int, Floats] = {}
    for source in {one.source for one in series}:
        if not all((source, kind) in by_key for kind in ("range", "azimuth", "elevation")):
            continue
        ranges, azimuths, elevations = (by_key[source, kind] for kind in ("range", "azimuth", "elevation"))
        epochs, first, second = np.intersect1d(azimuths.epochs, elevations.epochs, return_indices=True)
        distance = np.interp(epochs, ranges.epochs, ranges.numbers[:, 0]) - ranges.station.range_bias_m
        # A range may be interpolated across a gap in which the spacecraft moves a fraction of it.
        after = np.clip(np.searchsorted(ranges.epochs, epochs), 1, len(ranges.epochs) - 1)
        gap_s = np.abs(np.column_stack([ranges.epochs[after] - epochs, epochs - ranges.epochs[after - 1]])).sum(1) / 1e9
        usable = np.isin(epochs, ranges.epochs) | (gap_s * 5e3 < distance / 4)
        azimuth, elevation = np.radians(azimuths.numbers[first, 0]), np.radians(elevations.numbers[second, 0])
        line = np.column_stack([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]) * np.cos(elevation)[:, None]
        fixed = ranges.station.position + distance[:, None] * line @ ranges.station.axes
        inertial = frames.rotate(azimuths.to_earth[first].mT, fixed)
        found |= dict(zip(epochs[usable].tolist(), inertial[usable], strict=True))
    ordered = sorted(found)
    return Fixes.of(np.array(ordered, np.int64), np.array([found[ns] for ns in ordered]).reshape(-1, 3))
