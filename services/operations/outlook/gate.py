"""The one gate to uplink. A claim gets a set only while what it rests on still holds."""

from sqlalchemy import Connection

from db import command_sets as queries
from db import rows
from services.operations.commanding import SETS, Basis, Claim, ClaimRequest, SetRow, basis_now, hand_over, lock_group
from services.operations.fleet import GROUPS, SPACECRAFT, GroupRow
from services.operations.orbits import tracked_orbits
from services.operations.outlook.gather import orbits_that_serve
from services.operations.platform import now
from services.operations.telemetry import current_environment


class JudgementPendingError(Exception):
    """No set can go yet, but these groups have some that the judge must look at again."""

    def __init__(self, group_ids: list[str]) -> None:
        self.group_ids = group_ids


def claim(connection: Connection, asked: ClaimRequest, actor: str) -> Claim | None:
    """The most urgent approved set that passes. One that waits for the judge does not hold up the others."""
    # Claims take turns, so that two groups which share a spacecraft never each miss the other's.
    rows.lock_name(connection, "gate")
    candidates, pending = queries.to_claim(connection, now().ns, asked.spacecraft_id, asked.group_id), list[str]()
    for id, group_id in candidates:
        # A savepoint lets go of the group's lock again, so that no two are ever held.
        with connection.begin_nested() as attempt:
            group, row = lock_group(connection, group_id), SETS.find(connection, id)
            if row.status == "approved" and not group.hold and group_id not in pending:
                basis = basis_now(connection, group_id, row.cycle_id)
                if not (basis.same_as(row.basis) or _only_agreeing_telemetry(connection, group, row, basis)):
                    pending.append(group_id)
                elif not row.withheld:
                    return hand_over(connection, row, asked.lease_s, actor)
            attempt.rollback()
    if pending:
        raise JudgementPendingError(pending)
    if asked.spacecraft_id:
        SPACECRAFT.find(connection, asked.spacecraft_id)
    if asked.group_id:
        GROUPS.find(connection, asked.group_id)
    return None


def _only_agreeing_telemetry(connection: Connection, group: GroupRow, row: SetRow, basis: Basis) -> bool:
    """Whether all that is new is telemetry from before the set's first command, which the judged orbits predicted."""
    if row.withheld or not row.basis or row.basis.facts != basis.facts:
        return False
    new = {id for id, mark in basis.telemetry.items() if mark != row.basis.telemetry[id]}
    if any((basis.telemetry[id].last or row.as_of) > row.commands[0].start for id in new):
        return False
    judged = {id: one for id, one in tracked_orbits(connection, group.id).items() if one.id == row.basis.orbits.get(id)}
    return (
        new <= orbits_that_serve(connection, group, basis, judged, row.cycle_id, current_environment(connection)).keys()
    )
