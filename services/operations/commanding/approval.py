"""Approving and rejecting a command set."""

from collections.abc import Sequence

from sqlalchemy import Connection, select

from db import tables
from services.commands.command_set import delta_v_m_s
from services.cycle.group import Auto
from services.errors import ConflictError, ForbiddenError
from services.operations.commanding.life_cycle import locked_set, move
from services.operations.commanding.sets import UNCLAIMED, CommandSet, SetRow
from services.operations.platform import AUTO_APPROVER, append_to_trail


def approve(connection: Connection, id: str, digest: str, actor: str, second_approver: bool = False) -> CommandSet:
    row = locked_set(connection, id, "approved", *UNCLAIMED)
    requester = select(tables.cycles.c.requested_by).where(tables.cycles.c.id == row.cycle_id)
    if second_approver and connection.scalar(requester) == actor:
        raise ForbiddenError("the approver must differ from whoever asked for the cycle")
    if digest != row.digest:
        raise ConflictError("the digest is not that of this command set: read the set again before approving")
    return (row if row.status == "approved" else move(connection, row, "approved", actor)).answer


def reject(connection: Connection, id: str, reason: str, actor: str) -> CommandSet:
    return move(connection, locked_set(connection, id, "rejected", *UNCLAIMED), "rejected", actor, reason).answer


def rule_allows(connection: Connection, rule: Auto, sets: Sequence[SetRow], doubts: list[str]) -> bool:
    """All of a cycle's sets or none, since they were judged together. If not, the trail says why."""
    reasons = doubts + [
        f"{row.spacecraft_id}'s {delta_v:.4g} m/s is over max_delta_v_m_s = {rule.max_delta_v_m_s:g}"
        for row in sets
        if (delta_v := delta_v_m_s(row.commands)) > rule.max_delta_v_m_s
    ]
    if reasons:
        append_to_trail(connection, sets[0].cycle_id, (AUTO_APPROVER, "left_for_operator", {"reasons": reasons}))
    return not reasons


def approve_by_rule(connection: Connection, rule: Auto, sets: Sequence[SetRow], doubts: list[str]) -> None:
    for row in sets if rule_allows(connection, rule, sets, doubts) else ():
        approve(connection, row.id, row.digest, AUTO_APPROVER)
