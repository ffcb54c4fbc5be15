"""Waiving a rejected cycle's miss, which makes its best effort into proposed sets."""

from sqlalchemy import Connection

from services.cycle.group import Auto
from services.errors import ConflictError
from services.operations.commanding import (
    SetRow,
    approve,
    basis_now,
    lock_group,
    propose,
    refuse_if_held,
    rule_allows,
    supersede,
)
from services.operations.cycles.history import CYCLES, Cycle, CycleRow, Waiver, get_cycle, latest_cycle
from services.operations.platform import AUTO_APPROVER, append_to_trail, now
from services.operations.watch import emit
from services.shapes import dump

_BY_RULE = "best_effort is on, and the plan keeps the separation and is nowhere worse than coasting"


def waive(connection: Connection, cycle_id: str, reason: str, actor: str) -> Cycle:
    """New telemetry is no bar, since the gate looks at it. Any other change is."""
    group = lock_group(connection, CYCLES.find(connection, cycle_id).group_id)
    row = CYCLES.find(connection, cycle_id)
    shown, again = row.cycle([]), "run a new cycle"
    if shown.waiver:
        raise ConflictError(f"the cycle was waived already, by {shown.waiver.actor}")
    if not (row.drafts and row.basis):
        kind = "a dry run" if row.dry_run else f"{row.status}, with no best effort"
        raise ConflictError(f"the cycle is {kind}, so there is nothing to waive")
    refuse_if_held(group)
    if (latest := latest_cycle(connection, group.id)) and latest.id != row.id:
        raise ConflictError(f"cycle {latest.id} has come since: decide on that one")
    if basis_now(connection, group.id).facts != row.basis.facts:
        raise ConflictError(f"the group, its spacecraft or their burns have changed since this cycle: {again}")
    if not group.config.simulated and (late := min(draft.uplink_by for draft in row.drafts)) < now():
        raise ConflictError(f"the best effort had to be uplinked by {late}: {again}")
    _take(connection, row, reason, actor)
    return get_cycle(connection, row.id)


def waive_by_rule(connection: Connection, row: CycleRow, rule: Auto, objections: list[str]) -> None:
    if row.drafts and rule_allows(connection, rule, row.drafts, objections):
        for one in _take(connection, row, _BY_RULE, AUTO_APPROVER):
            approve(connection, one.id, one.digest, AUTO_APPROVER)


def _take(connection: Connection, row: CycleRow, reason: str, actor: str) -> list[SetRow]:
    waiver = Waiver(actor=actor, time=now(), reason=reason)
    append_to_trail(
        connection, row.id, (actor, "waived", {"reason": reason, "checks": row.terms.waived if row.terms else ()})
    )
    CYCLES.update(connection, row.id, stands=True, drafts=None, result=row.result | {"waiver": dump(waiver)})
    emit(connection, "cycle.waived", {"id": row.id, "group_id": row.group_id, "waiver": waiver})
    supersede(connection, row.group_id, actor, f"cycle {row.id} replaces it")
    return [propose(connection, draft) for draft in row.drafts or ()]
