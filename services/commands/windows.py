"""Times in which a spacecraft may not burn."""

from collections.abc import Iterable
from typing import Annotated

from services.astro.events import Window, shadow_windows
from services.astro.time import Epoch, Time
from services.astro.trajectory import Trajectory
from services.shapes import Flag, Request, about

# Planners keep this far from a shadow, since their own burns move it a little.
_SHADOW_MARGIN_S = 60.0


class TimeWindow(Request):
    start: Time
    end: Time

    def check(self) -> None:
        if self.start >= self.end:
            raise ValueError("start must be before end")

    @property
    def span(self) -> Window:
        return self.start, self.end


class Constraints(Request):
    forbidden_windows: Annotated[tuple[TimeWindow, ...], about("No burn falls in these", max_length=1000)] = ()
    no_burns_in_eclipse: Flag = False

    def closed(self, flown: Trajectory, start: Epoch, end: Epoch, margin_s: float = _SHADOW_MARGIN_S) -> list[Window]:
        forbidden = (window.span for window in self.forbidden_windows)
        return [*forbidden, *(shadows(flown, start, end, margin_s) if self.no_burns_in_eclipse else ())]


def shadows(flown: Trajectory, start: Epoch, end: Epoch, margin_s: float = _SHADOW_MARGIN_S) -> list[Window]:
    return [(first + -margin_s, last + margin_s) for first, last in shadow_windows(flown, start, end)]


def clearance_s(start: Epoch, end: Epoch, windows: Iterable[Window]) -> float:
    """The gap to the nearest window; below zero where they overlap."""
    return min((max(first - end, start - last) for first, last in windows), default=float("inf"))


def nearest_open(centre: Epoch, before_s: float, after_s: float, windows: list[Window]) -> Epoch:
    """The nearest time to `centre` that is clear of the windows for so long before and after it."""
    edges = [edge for first, last in windows for edge in (first + -(after_s + 1), last + (before_s + 1))]
    ordered = sorted([centre, *edges], key=lambda at: abs(at - centre))
    return next(at for at in ordered if clearance_s(at + -before_s, at + after_s, windows) > 0)
