"""Times in which a spacecraft may not burn."""

from collections.abc import Iterable
from dataclasses import dataclass

from services.astro.events import Window, shadow_windows
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory

# Planners keep this far from a shadow, since their own burns move it a little.
_SHADOW_MARGIN_S = 60.0


@dataclass(frozen=True)
class Constraints:
    forbidden_windows: tuple[Window, ...] = ()
    no_burns_in_eclipse: bool = False

    def closed(self, flown: Trajectory, start: Epoch, end: Epoch, margin_s: float = _SHADOW_MARGIN_S) -> list[Window]:
        shadows = shadow_windows(flown, start, end) if self.no_burns_in_eclipse else []
        return [*self.forbidden_windows, *((first + -margin_s, last + margin_s) for first, last in shadows)]


def clearance_s(start: Epoch, end: Epoch, windows: Iterable[Window]) -> float:
    """The gap to the nearest window; below zero where they overlap."""
    return min((max(first - end, start - last) for first, last in windows), default=float("inf"))


def nearest_open(centre: Epoch, before_s: float, after_s: float, windows: list[Window]) -> Epoch:
    """The nearest time to `centre` that is clear of the windows for so long before and after it."""
    edges = [edge for first, last in windows for edge in (first + -(after_s + 1), last + (before_s + 1))]
    ordered = sorted([centre, *edges], key=lambda at: abs(at - centre))
    return next(at for at in ordered if clearance_s(at + -before_s, at + after_s, windows) > 0)
