"""Contacts with the ground: no command is planned before the one that can uplink it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from services.astro.constants import DAY
from services.astro.events import Window, pass_windows
from services.astro.time import Epoch
from services.commands.planning import Situation
from services.commands.windows import TimeWindow
from services.errors import PlanningError
from services.estimation.ground import Station
from services.shapes import Answer

_LONGEST_WAIT_S = 3 * DAY


class StoredStation(Answer, Station):
    id: str


@dataclass(frozen=True)
class Contacts:
    """A spacecraft with neither given windows nor stations is always in contact."""

    given: Mapping[str, tuple[TimeWindow, ...]]
    stations: tuple[StoredStation, ...] = ()
    uplink_s: float = 120.0

    def usable(self, situation: Situation, id: str, cycle_s: float) -> list[Window] | None:
        """What is left of each contact after the lead time, if that is long enough for an uplink."""
        if not (self.given.get(id) or self.stations):
            return None
        start, end = situation.start, situation.start + (_LONGEST_WAIT_S + cycle_s * (cycle_s > _LONGEST_WAIT_S))
        windows = [window.span for window in self.given.get(id, ())]
        if self.stations:
            coast = situation.fly(id, (), end)
            windows += [window for site in self.stations for window in pass_windows(coast, start, end, site)]
        return sorted(
            (max(first, start), last)
            for first, last in windows
            if last - max(first, start) >= self.uplink_s and first < end
        )

    def applied(self, situation: Situation, ids: tuple[str, ...], cycle_s: float) -> Situation:
        """The situation that starts once every commanded member has had its contact."""
        found = {id: windows for id in ids if (windows := self.usable(situation, id, cycle_s)) is not None}
        for id, windows in found.items():
            if not windows:
                raise PlanningError(f"{id} has no contact of {self.uplink_s:g} s in the days after {situation.start}")
        # The commands start a further uplink's length later, so that the set can still be claimed in the contact.
        start = max(
            [situation.start, *((windows[0][0] + 2 * self.uplink_s).rounded_up(1) for windows in found.values())]
        )
        return replace(situation, lead_time_s=start - situation.as_of, contacts=found)


def last_chance(windows: list[Window], before: Epoch) -> Epoch:
    """The last moment of contact by an epoch."""
    return max((min(last, before) for first, last in windows if first < before), default=before)
