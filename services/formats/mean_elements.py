"""SGP4 mean elements, from TLEs and CCSDS Orbit Mean-Elements Messages. They are good to kilometres."""

import math
from collections.abc import Iterator

import numpy as np
from sgp4.api import SGP4_ERRORS, WGS72, Satrec
from sgp4.io import compute_checksum

from services.astro import elements
from services.astro.arrays import Floats, Ints, wrap
from services.astro.constants import DAY
from services.astro.state import State
from services.astro.time import Epoch, julian_dates, mjd_to_date
from services.errors import InvalidInputError
from services.formats import ccsds

_SGP4_ORIGIN_JD = 2433281.5
_TLE_COLUMNS = 69
_INVERSION_STEPS, _INVERTED_M = 25, 1e-3


def is_tle(text: str) -> bool:
    return next(tle_pairs(text[:2000]), None) is not None


def tle_pairs(text: str) -> Iterator[tuple[int, str, str]]:
    """Each element set's first line number and its two lines."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    for (number, first), (_, second) in zip(lines, lines[1:], strict=False):  # noqa: RUF007
        if first.startswith("1 ") and second.startswith("2 ") and len(first) > 60:
            yield number, first, second


def tle_state(first: str, second: str) -> State:
    for line in (first, second):
        if not line.isascii() or len(line) != _TLE_COLUMNS or line[-1] != str(compute_checksum(line)):
            raise InvalidInputError(f"TLE line {line[0]} is not {_TLE_COLUMNS} columns ending in their checksum")
    if first[2:7] != second[2:7]:
        raise InvalidInputError("the TLE's two lines are of different objects")
    try:
        model = Satrec.twoline2rv(first, second, WGS72)
        day = mjd_to_date(model.jdsatepoch - 2400000.5)
    except (ValueError, OverflowError):
        raise InvalidInputError("the TLE's fields are not numbers") from None
    midnight = Epoch.from_calendar((day.year, day.month, day.day, 0, 0, 0.0))
    return State.from_array(midnight + round(model.jdsatepochF * 86400, 6), _at_epoch(model), "TEME")


def omm_state(segment: ccsds.Segment) -> State:
    values = segment.values()
    frame, theory = segment.frame(), segment.require("MEAN_ELEMENT_THEORY").value.upper()
    if "SGP4" not in theory.split("/") and theory != "TLE":
        raise InvalidInputError(f"MEAN_ELEMENT_THEORY = {theory} is not supported; only SGP4 is")
    if frame != "TEME":
        raise InvalidInputError(f"SGP4 elements are in TEME, but REF_FRAME = {frame}")
    epoch = Epoch.parse(values.require("EPOCH").value, segment.time_scale())
    perigee, inclination, anomaly, node = (
        math.radians(values.require(key).number("deg"))
        for key in ("ARG_OF_PERICENTER", "INCLINATION", "MEAN_ANOMALY", "RA_OF_ASC_NODE")
    )
    eccentricity, turns = values.require("ECCENTRICITY").number(), values.require("MEAN_MOTION").number("rev/day")
    if not (0 <= eccentricity < 1 and 0.01 < turns < 20 and math.isfinite(perigee + inclination + anomaly + node)):
        raise InvalidInputError("the mean elements are not those of an Earth orbit")
    (day,), (fraction,) = julian_dates(np.array([epoch.ns]), "UTC")
    model = Satrec()
    # Drag has no effect at the epoch itself.
    model.sgp4init(
        WGS72, "i", 0, day - _SGP4_ORIGIN_JD + fraction, 0.0, 0.0, 0.0,
        eccentricity, perigee, inclination, anomaly, turns * 2 * math.pi / 1440, node,
    )  # fmt: skip
    return State.from_array(epoch, _at_epoch(model), "TEME")


class Sgp4Path:
    """The path of the element set that gave a TEME state at its epoch, without its drag term.

    The mean elements are found again by iteration, which is why only the state of a set has to be stored.
    """

    def __init__(self, state: State) -> None:
        self.state = state
        (self._day,), (self._fraction,) = julian_dates(np.array([state.epoch.ns]), "UTC")
        mean = wanted = np.array(elements.to_equinoctial(state.array))
        tried = []
        for _ in range(_INVERSION_STEPS):
            miss = wanted - np.array(elements.to_equinoctial(_at_epoch(self._model_of(mean))))
            miss[5] = wrap(miss[5])
            tried.append((abs(miss[0]) + wanted[0] * float(np.abs(miss[1:]).sum()), mean, miss))
            if tried[-1][0] < _INVERTED_M:
                break
            mean = mean + miss
        # Very near the equator SGP4 is not smooth, so a part of the miss may be left. It is added to the whole path.
        _, mean, self._miss = min(tried, key=lambda one: one[0])
        self._model = self._model_of(mean)

    @property
    def mean_semi_major_axis_m(self) -> float:
        return float(self._model.a * self._model.radiusearthkm * 1e3 + self._miss[0])

    def states(self, epochs: Ints) -> Floats:
        fractions = self._fraction + self.state.epoch.until(epochs) / DAY
        codes, positions, velocities = self._model.sgp4_array(np.full(len(epochs), self._day), fractions)
        if codes.any():
            raise InvalidInputError(f"SGP4 refuses the elements of {self.state.epoch}: {SGP4_ERRORS[int(codes.max())]}")
        path = np.array(elements.to_equinoctial(np.hstack([positions, velocities]) * 1e3))
        return elements.from_equinoctial(*(path + self._miss[:, None]))

    def _model_of(self, mean: Floats) -> Satrec:
        a, ex, ey, hx, hy, longitude = mean.tolist()
        node, perigee, model = math.atan2(hy, hx), math.atan2(ey, ex), Satrec()
        model.sgp4init(
            WGS72, "i", 0, self._day - _SGP4_ORIGIN_JD + self._fraction, 0.0, 0.0, 0.0,
            math.hypot(ex, ey), (perigee - node) % math.tau, 2 * math.atan(math.hypot(hx, hy)),
            (longitude - perigee) % math.tau, 60 * float(elements.mean_motion(a)), node % math.tau,
        )  # fmt: skip
        return model


def _at_epoch(model: Satrec) -> Floats:
    code, position, velocity = model.sgp4_tsince(0.0)
    if code:
        raise InvalidInputError(f"SGP4 refuses the elements: {SGP4_ERRORS.get(code, code)}")
    return np.array([*position, *velocity]) * 1e3
