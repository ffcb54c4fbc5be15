"""Rows of ground tracking and relative measurements, from whichever format."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from services.astro.time import Epoch, TimeScale
from services.errors import InvalidInputError
from services.formats.telemetry import FARTHEST_M, Rejection, Telemetry, Track

# The bounds of each number of a kind. A range rate has its count interval beside it.
_BOUNDS: dict[str, list[tuple[float, float]]] = {
    "range": [(5e4, FARTHEST_M)],
    "range_rate": [(-15e3, 15e3), (0, 60)],
    "azimuth": [(-180, 360)],
    "elevation": [(-5, 90)],
    "relative_range": [(0, FARTHEST_M)],
    "relative_azimuth": [(-180, 360)],
    "relative_elevation": [(-90, 90)],
    "relative_position": [(-FARTHEST_M, FARTHEST_M)] * 3,
    "relative_curvilinear": [(-FARTHEST_M, FARTHEST_M)] * 3,
}
_FIELDS = {"range_m": "range", "range_rate_m_s": "range_rate", "azimuth_deg": "azimuth", "elevation_deg": "elevation"}


class TrackingBuilder:
    def __init__(self, rejected: list[Rejection]) -> None:
        self.rejected = rejected
        self._rows: dict[tuple[str, str], list[tuple[int, int, Sequence[float]]]] = {}

    def add(
        self,
        row: int,
        when: str,
        scale: TimeScale,
        kind: str,
        source: str,
        numbers: Sequence[float],
        shift_s: float = 0.0,
    ) -> None:
        try:
            for number, (low, high) in zip(numbers, _BOUNDS[kind], strict=True):
                if not (math.isfinite(number) and low <= number <= high):
                    raise InvalidInputError(f"{number:g} is outside {low:g} to {high:g} for {kind}: check its unit")
            epoch = Epoch.parse(when, scale) + shift_s
            self._rows.setdefault((kind, source), []).append((row, epoch.ns, numbers))
        except InvalidInputError as error:
            self.rejected.append(Rejection(row, str(error)))

    def build(self, sigmas: Mapping[str, float | None] | None = None) -> list[Track]:
        tracks = []
        for (kind, source), found in self._rows.items():
            rows, epochs, numbers = zip(*found, strict=True)
            arrays = np.array(rows, np.int64), np.array(epochs, np.int64), np.array(numbers, float)
            tracks.append(Track(kind, source, *arrays, (sigmas or {}).get(kind)))
        return tracks


def read_tracking(measurements: Iterable[Mapping[str, Any]], scale: TimeScale) -> Telemetry:
    """The rows of a JSON request, whose shape has been checked."""
    tracking = TrackingBuilder([])
    for row, one in enumerate(measurements, 1):
        for field in _FIELDS.keys() & one.keys():
            numbers = (one[field], one.get("count_interval_s", 0.0)) if field == "range_rate_m_s" else (one[field],)
            tracking.add(row, one["epoch"], scale, _FIELDS[field], one["station"], numbers)
    return Telemetry("json", [], tracking.rejected, tracks=tracking.build())


def read_relative(request: Mapping[str, Any]) -> Telemetry:
    position = "relative_curvilinear" if request["coordinates"] == "curvilinear" else "relative_position"
    kinds = {field: f"relative_{kind}" for field, kind in _FIELDS.items()} | {"position_rtn_m": position}
    tracking = TrackingBuilder([])
    for row, one in enumerate(request["measurements"], 1):
        for field in kinds.keys() & one.keys():
            numbers = one[field] if field == "position_rtn_m" else (one[field],)
            tracking.add(row, one["epoch"], request["time_scale"], kinds[field], request["observer_id"], numbers)
    sigmas = dict.fromkeys(("relative_azimuth", "relative_elevation"), request.get("sigma_angle_deg"))
    sigmas |= {"relative_range": request.get("sigma_range_m"), position: request.get("sigma_position_m")}
    return Telemetry("json", [], tracking.rejected, tracks=tracking.build(sigmas))
