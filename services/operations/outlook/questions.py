"""What an outlook and the gate ask the judge. The questions about one group share their flights."""

from collections.abc import Sequence
from dataclasses import replace

from services.astro.constants import DAY
from services.astro.time import Epoch
from services.commands.checks import LIMITS, Check, failures
from services.commands.command_set import area_changes, burn_commands
from services.commands.firing import Firing
from services.commands.judge import judge
from services.commands.planning import Member, Plan, Situation, Terms
from services.cycle.neighbours import without
from services.errors import InvalidInputError
from services.operations.commanding import ON_BOARD, SetRow
from services.operations.cycles import terms_of
from services.operations.outlook.gather import OPEN, CycleWithSets, Gathered


class Questions:
    """`standing` is the plan that the group flies by, unless its time is over."""

    def __init__(self, gathered: Gathered, as_of: Epoch, usable: dict[str, Member]) -> None:
        self.gathered, self.as_of, group = gathered, as_of, gathered.group.config
        ids = group.strategy.member_ids
        self.strategy = without(group.strategy, set(ids) - usable.keys())
        self.situation = replace(
            group.situation(as_of, {id: usable[id] for id in ids if id in usable}, gathered.environment),
            lead_time_s=0.0,
            neighbours={id: member for id, member in usable.items() if id not in ids},
            keep_clear=gathered.keep_clear,
        )
        self.open_sets = [one for one in gathered.offering.sets if one.status in OPEN] if gathered.offering else []
        self.standing = gathered.standing if gathered.standing and self.terms(gathered.standing).end >= as_of else None
        # Without a standing plan, the cycle that came to none says when the next is due.
        cycles = [self.standing or (gathered.latest and CycleWithSets(gathered.latest, [])), gathered.offering]
        self.until = max([as_of + DAY, *(self.terms(one).end for one in cycles if one)])

    def terms(self, of: CycleWithSets, flying: Sequence[SetRow] = ()) -> Terms:
        on_board = [one for one in of.sets if one.status in ON_BOARD]
        return terms_of(of.cycle, self.gathered.group, of.sets, [*on_board, *flying])

    def why_unflyable(self, row: SetRow) -> str | None:
        """The group or the spacecraft is no longer the one that the set was made for."""
        if row.spacecraft_id not in self.strategy.commanded_ids:
            return f"the group no longer commands {row.spacecraft_id}"
        try:
            self._firings(row)
        except InvalidInputError as error:
            return str(error)
        return None

    def beyond_its_terms(self, of: CycleWithSets, sets: Sequence[SetRow], situation: Situation) -> list[Check]:
        """What fails over a cycle's own time if these sets fly, beyond what was accepted of it."""
        terms = self.terms(of, sets)
        situation = replace(situation, lead_time_s=max(terms.start - self.as_of, 0.0))
        return [check for check in failures(self._checks(situation, sets, terms, terms.end)) if not terms.excuse(check)]

    def limits(self, sets: Sequence[SetRow]) -> tuple[Check, ...]:
        """Until the outlook's end. No recovery or waiver is an excuse, but a deputy may be on its promised course."""
        terms = Terms(start=self.as_of, end=self.until, next_as_of=self.as_of)
        if self.standing:
            terms = replace(self.terms(self.standing, sets), back_by={})
        return tuple(check for check in self._checks(self.situation, sets, terms, self.until) if check.name in LIMITS)

    def _firings(self, row: SetRow) -> list[Firing]:
        spacecraft = self.situation.members[row.spacecraft_id].spacecraft
        return [command.firing_by(spacecraft) for command in burn_commands(row.commands)]

    def _checks(self, situation: Situation, sets: Sequence[SetRow], terms: Terms, end: Epoch) -> list[Check]:
        sets = [one for one in sets if not self.why_unflyable(one)]
        firings = {one.spacecraft_id: self._firings(one) for one in sets}
        areas = {one.spacecraft_id: area_changes(one.commands) for one in sets}
        look_until = self.strategy.look_until(situation, self.until)
        plan = Plan(firings, end, look_until, areas=areas, back_by=terms.back_by, terms=terms)
        return judge(self.strategy, situation, plan).checks
