"""Restoring a line of sight: the options for a slot, and a chosen one as a strategy of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from services.astro.constants import DAY
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.firing import Firing
from services.commands.planning import Plan, Situation
from services.errors import PlanningError
from services.geo import line_of_sight
from services.geo.burn_scheduler import BurnScheduler, UnflyableError
from services.geo.geo_ei import GeoEi
from services.geo.line_of_sight import Option, Restorer, Violation
from services.geo.slot import LineOfSight

_WATCHED_S = 3 * DAY


def _scheduler(slot: GeoEi, situation: Situation, id: str) -> BurnScheduler:
    place = next(member for member in slot.members if member.id == id)
    return BurnScheduler(replace(slot, cycle_days=_WATCHED_S / DAY), place, replace(situation, among_loaded=True))


@dataclass(frozen=True)
class Restoration:
    """Flies one option, between whatever burns are on board."""

    slot: GeoEi
    line: LineOfSight
    mover: str
    option: Option

    @property
    def member_ids(self) -> tuple[str, ...]:
        return self.slot.member_ids

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return (self.mover,)

    @property
    def cycle_s(self) -> float:
        return _WATCHED_S

    @property
    def default_separation_m(self) -> float:
        return self.slot.default_separation_m

    @property
    def room_m(self) -> float:
        return self.slot.room_m

    def look_until(self, situation: Situation, end: Epoch) -> Epoch:
        return end

    def promises(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> dict[str, float]:
        return {}

    def mended(self, situation: Situation, plan: Plan, failed: Sequence[Check]) -> Plan | None:
        return None

    def plan(self, situation: Situation) -> Plan:
        scheduler, firings = _scheduler(self.slot, situation, self.mover), list[Firing]()
        try:
            for impulse in self.option.impulses:
                firings += scheduler.firings(impulse.at, impulse.axis, impulse.delta_v_m_s, firings)
        except UnflyableError as error:
            raise PlanningError(str(error)) from None
        restoring = (f.burn.end for f in firings if f.burn.start <= self.option.restored_at)
        back_by = {self.mover: max(restoring, default=self.option.restored_at)}
        labelled = [replace(firing, purpose="line_of_sight") for firing in firings]
        return Plan({self.mover: labelled}, scheduler.end, scheduler.end, back_by=back_by)

    def checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        (one, other), since = self.line.between, plan.back_by.get(self.mover, situation.start)
        worst = float(line_of_sight.angles_deg(flown[one], flown[other], spaced(since, plan.end, 300)).max())
        detail = f"from {since}, {one} sees {other} up to {worst:.2f} deg off the axis of its cone"
        line = Check.at_most("line_of_sight", self.line.between, worst, self.line.half_angle_deg, "deg", detail)
        return [line, *self.slot.checks(situation, plan, flown)]


def survey(slot: GeoEi, situation: Situation, mover: str | None) -> tuple[list[Violation], list[Restoration]]:
    """Violations within a cycle, and options for each pair that has one. By default its second member burns."""
    violations, options, end = [], [], situation.start + slot.cycle_s
    for line in slot.line_of_sight:
        one, other = (situation.fly(id, (), end) for id in line.between)
        found = line_of_sight.violations(line, one, other, max(one.start, other.start, situation.as_of), end)
        violations += found
        if found:
            ids = line.between if mover == line.between[0] else line.between[::-1]
            restorer = Restorer(line, *(_scheduler(slot, situation, id) for id in ids))
            options += [Restoration(slot, line, ids[0], option) for option in restorer.options() if option.impulses]
    return violations, options
