"""Flights in satkit. Times are seconds after the tests' epoch; no leap second follows it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from scripts.peers import load_satkit

ORIGIN = np.datetime64("2024-03-01T00:00:00", "us")
GRAVITY_DEGREE = 4
_STANDARD_GRAVITY = 9.80665


def instants(times):
    return ORIGIN + np.round(np.multiply(times, 1e6)).astype("timedelta64[us]")


def iso(time):
    return f"{instants(time)}Z"


def seconds(text):
    return float((np.datetime64(text.removesuffix("Z"), "us") - ORIGIN) / np.timedelta64(1, "s"))


@dataclass(frozen=True)
class Burn:
    """`efficiency` scales the push, and not the propellant."""

    start: float
    duration_s: float
    thrust_n: float
    isp_s: float
    direction_rtn: tuple[float, ...]
    efficiency: float = 1.0

    @classmethod
    def commanded(cls, command):
        """As the service expects it to act, with the thruster's calibration."""
        rated, expected = np.array(command["delta_v_rtn_m_s"]), np.array(command["expected_delta_v_rtn_m_s"])
        size = np.linalg.norm(expected)
        figures = (command[name] for name in ("duration_s", "thrust_n", "isp_s"))
        return cls(seconds(command["start"]), *figures, tuple(expected / size), size / np.linalg.norm(rated))

    @property
    def end(self):
        return self.start + self.duration_s

    @property
    def impulse_n_s(self):
        return self.thrust_n * self.duration_s

    @property
    def propellant_kg(self):
        return self.impulse_n_s / (self.isp_s * _STANDARD_GRAVITY)

    @property
    def rated(self):
        return replace(self, efficiency=1.0)

    @property
    def report(self):
        figures = {name: getattr(self, name) for name in ("duration_s", "thrust_n", "isp_s", "direction_rtn")}
        return {"start": iso(self.start), **figures}

    def overlaps(self, other, clearance_s=0.0):
        return self.start < other.end + clearance_s and other.start < self.end + clearance_s


@dataclass(frozen=True)
class Point:
    """A spacecraft at one time: its GCRF state, and what the forces need to know of it."""

    time: float
    state: tuple[float, ...]
    mass_kg: float
    drag_m2: float
    pressure_m2: float


class Flight:
    def __init__(self, start, burns, end):
        self.start, self.legs = start, []
        switches = {at for burn in burns for at in (burn.start, burn.end) if start.time < at < end}
        point = start
        for first, last in pairwise(sorted({start.time, end, *switches})):
            firing = [burn for burn in burns if burn.start <= first < burn.end]
            flow = sum(burn.propellant_kg / burn.duration_s for burn in firing)
            self.legs.append((point, last, flow, _propagate(point, last, firing, flow)))
            point = self.point(last)

    def point(self, time):
        first, _, flow, _ = next(leg for leg in self.legs if time <= leg[1])
        state = tuple(self.states(np.array([time]))[0])
        return Point(time, state, first.mass_kg - flow * (time - first.time), first.drag_m2, first.pressure_m2)

    def states(self, times):
        states = np.full((len(times), 6), np.nan)
        for first, last, _, flown in self.legs:
            if (inside := (times >= first.time) & (times <= last)).any():
                states[inside] = flown.interp(instants(times[inside]))
        assert not np.isnan(states).any(), "a time lies outside the flight"
        return states


def fly(start, burns, end):
    acting = sorted((burn for burn in burns if burn.end > start.time and burn.start < end), key=lambda b: b.start)
    return _kept_flight(start, tuple(acting), end)


_kept_flight = lru_cache(maxsize=64)(Flight)


def _propagate(point, end, firing, flow):
    satkit = load_satkit()
    # A little further than asked, so that rounding never puts the end outside.
    before, first, last = (satkit.time.from_rfc3339(iso(at)) for at in (point.time - 1, point.time, end + 1e-3))
    mass = point.mass_kg - flow * (end - point.time) / 2
    pushes = [burn.efficiency * burn.thrust_n / mass * np.array(burn.direction_rtn) for burn in firing]
    after = last + satkit.duration(seconds=1)
    properties = satkit.satproperties(
        cdaoverm=point.drag_m2 / mass,
        craoverm=point.pressure_m2 / mass,
        thrusts=[satkit.thrust.constant(push, before, after, satkit.frame.RTN) for push in pushes],
    )
    settings = satkit.propsettings(gravity_degree=GRAVITY_DEGREE, abs_error=1e-9, rel_error=1e-9)
    return satkit.propagate(np.array(point.state), first, last, propsettings=settings, satproperties=properties)


def longitude_latitude_deg(flight, times):
    """The approximate rotation is good to a ten-thousandth of a degree."""
    turns = load_satkit().frametransform.qgcrf2itrf_approx(instants(times))
    x, y, z = np.array([turn * state[:3] for turn, state in zip(turns, flight.states(times), strict=True)]).T
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))
