"""The terms that a cycle on record is held to."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection

from services.commands.planning import Terms
from services.operations.commanding import ON_BOARD, SETS, SetRow
from services.operations.cycles.history import CYCLES, CycleRow
from services.operations.fleet import GroupRow

# Stands in for a promise that was not recorded. No deputy is further from its station than this.
_ANYWHERE_M = 2e7


def terms_of(cycle: CycleRow, group: GroupRow, sets: Sequence[SetRow], flying: Sequence[SetRow]) -> Terms:
    """Of the cycle's `sets`, only those that are `flying` keep their promise."""
    terms = cycle.terms or _unrecorded(cycle, group, sets)
    lost = {one.spacecraft_id for one in sets} - {one.spacecraft_id for one in flying}
    promised = {id: distance for id, distance in terms.promised_m.items() if id not in lost}
    return replace(terms, promised_m=promised, back_by={id: at for id, at in terms.back_by.items() if id not in lost})


def _unrecorded(cycle: CycleRow, group: GroupRow, sets: Sequence[SetRow]) -> Terms:
    """For a cycle that came to no plan, or that version 0.1.0 made: as much as its record shows."""
    shown, lead_s = cycle.cycle([]), group.config.lead_time_s
    room_m, geometry = group.config.strategy.room_m, [check for check in shown.checks if check.name == "geometry"]
    far = [one for one in geometry if one.passed and (one.unit != "m" or max(one.value, one.limit) > room_m)]
    recovering = [one for one in sets if shown.recovery]
    return Terms(
        start=shown.as_of + lead_s,
        end=shown.next_as_of + lead_s,
        next_as_of=shown.next_as_of,
        back_by={one.spacecraft_id: one.commands[-1].start for one in recovering},
        promised_m={check.subjects[0]: _ANYWHERE_M for check in far},
    )


def standing_cycle(connection: Connection, group_id: str) -> CycleRow | None:
    return CYCLES.newest(connection, group_id=group_id, stands=True)


def standing_terms(connection: Connection, group: GroupRow) -> Terms | None:
    """Of the plan that the group flies by, as far as it is on board."""
    if (cycle := standing_cycle(connection, group.id)) is None:
        return None
    sets = SETS.every(connection, cycle_id=cycle.id)
    return terms_of(cycle, group, sets, [one for one in sets if one.status in ON_BOARD])
