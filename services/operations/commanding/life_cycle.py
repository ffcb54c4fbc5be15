"""The life cycle of a command set.

    proposed -> approved -> claimed -> uplinked -> executed

Before a claim a set can be rejected, superseded or expire; a claim whose lease runs out leaves it
in_doubt. One that is taken off the spacecraft again is cancelled.
Every change holds the lock on the group's row and is written to the cycle's audit trail.
"""

from collections.abc import Mapping

from sqlalchemy import Connection

from db import command_sets as queries
from services.errors import ConflictError
from services.operations.commanding.sets import ON_BOARD, SETS, UNCERTAIN, UNCLAIMED, SetRow, SetStatus
from services.operations.fleet import GROUPS, GroupRow, groups_of
from services.operations.platform import SYSTEM, append_to_trail, now
from services.operations.watch import close_alert_about, emit, raise_alert
from services.shapes import values_of

_LATE = "it was not claimed by its uplink_by"


def propose(connection: Connection, row: SetRow) -> SetRow:
    details = {"command_set_id": row.id, "spacecraft_id": row.spacecraft_id, "digest": row.digest}
    append_to_trail(connection, row.cycle_id, (SYSTEM, "proposed", details))
    return announced(connection, SETS.insert(connection, row))


def move(
    connection: Connection,
    row: SetRow,
    status: SetStatus,
    actor: str,
    reason: str | None = None,
    details: Mapping[str, object] | None = None,
    **columns: object,
) -> SetRow:
    entry = {"command_set_id": row.id, "spacecraft_id": row.spacecraft_id, "digest": row.digest}
    why = {"reason": reason} if reason else {}
    append_to_trail(connection, row.cycle_id, (actor, status, {**entry, **why, **(details or {})}))
    if row.status == "in_doubt":
        close_alert_about(connection, "in_doubt", row.id)
    row = announced(connection, SETS.update(connection, row.id, status=status, reason=reason, **columns))
    if status == "in_doubt":
        message = f"{row.spacecraft_id}'s command set is in doubt: {reason}"
        raise_alert(connection, "in_doubt", row.id, message, row.concerning)
    if status in ("rejected", "expired", "in_doubt"):
        recheck_the_others(connection, row)
    return row


def announced(connection: Connection, row: SetRow, what: str | None = None) -> SetRow:
    summary = {name: value for name, value in values_of(row.answer).items() if name not in ("commands", "execution")}
    emit(connection, f"command_set.{what or row.status}", summary)
    return row


def recheck_the_others(connection: Connection, lost: SetRow) -> None:
    """A set that would now bring its spacecraft too near is withdrawn; if it is too late for that, an alert says so."""
    distances, limit = lost.if_lost.distances_m, lost.if_lost.limit_m
    siblings = SETS.every(connection, cycle_id=lost.cycle_id, status=(*UNCLAIMED, *UNCERTAIN, *ON_BOARD))
    others = {row.spacecraft_id: row.id for row in siblings if row.id != lost.id}
    if not others:
        return
    details = {"without": lost.spacecraft_id, "limit_m": limit, "distances_m": {id: distances[id] for id in others}}
    append_to_trail(connection, lost.cycle_id, (SYSTEM, "separation_rechecked", details))
    for id in (id for id in others if distances[id] < limit):
        row = SETS.find(connection, others[id])
        reason = f"without {lost.spacecraft_id}'s commands, {id}'s bring the two within {distances[id]:.0f} m"
        raise_alert(connection, "separation_violation", (row.id, lost.id), reason, row.concerning)
        if row.status in UNCLAIMED:
            recheck_the_others(connection, move(connection, row, "superseded", SYSTEM, reason))


def lock_group(connection: Connection, group_id: str) -> GroupRow:
    """Takes the group's lock, and applies what the passing of time has decided."""
    group = GROUPS.find(connection, group_id, lock=True)
    for row in SETS.read_all(queries.overdue(connection, now().ns, group_id)):
        if row.status == "claimed":
            move(connection, row, "in_doubt", SYSTEM, "the claim's lease ran out")
        elif SETS.find(connection, row.id).status in UNCLAIMED:
            move(connection, row, "expired", SYSTEM, _LATE)
    return group


def locked_set(connection: Connection, id: str, action: str, *allowed: SetStatus) -> SetRow:
    lock_group(connection, SETS.find(connection, id).group_id)
    row = SETS.find(connection, id)
    if row.status not in allowed:
        why = f" ({row.reason})" if row.reason else ""
        raise ConflictError(f"the command set is {row.status}{why}; it can be {action} only when {allowed[0]}")
    return row


def find_set(connection: Connection, id: str) -> SetRow:
    """As it stands now, although the sweeper may not have come to it yet."""
    row = SETS.find(connection, id)
    if row.status in (*UNCLAIMED, "claimed") and queries.overdue(connection, now().ns, row.group_id):
        lock_group(connection, row.group_id)
        row = SETS.find(connection, id)
    return row


def settle_overdue(connection: Connection, warning_s: float) -> None:
    for group_id in dict.fromkeys(row.group_id for row in SETS.read_all(queries.overdue(connection, now().ns))):
        lock_group(connection, group_id)
    for row in SETS.read_all(queries.nearly_due(connection, (now() + warning_s).ns)):
        message = f"{row.spacecraft_id}'s command set is still {row.status}, and expires at {row.uplink_by}"
        raise_alert(connection, "uplink_deadline", row.id, message, row.concerning)


def doubt_after_restore(connection: Connection) -> int:
    """After the backup was made, any set that was still open may have been sent."""
    open_sets = SETS.every(connection, status=(*UNCLAIMED, "claimed"))
    for row in open_sets:
        reason = "the database was restored from a backup; the set may have been sent since"
        move(connection, row, "in_doubt", SYSTEM, reason)
    return len(open_sets)


def supersede(connection: Connection, group_id: str, actor: str, reason: str) -> None:
    """Every unclaimed set of a group that is planned anew, or retired."""
    lock_group(connection, group_id)
    for row in SETS.every(connection, group_id=group_id, status=UNCLAIMED):
        move(connection, row, "superseded", actor, reason)


def supersede_after_change(connection: Connection, group_id: str, actor: str, reason: str) -> None:
    """Spares the sets of a cycle that has begun to go on board: what has gone counts on them, so the gate decides.

    Safety does not hang on this being called. It only tells people at once that a plan is out of date.
    """
    lock_group(connection, group_id)
    for row in SETS.every(connection, group_id=group_id, status=UNCLAIMED):
        if not SETS.newest(connection, cycle_id=row.cycle_id, status=(*UNCERTAIN, *ON_BOARD)):
            move(connection, row, "superseded", actor, reason)


def supersede_for_spacecraft(connection: Connection, spacecraft_id: str, actor: str, reason: str) -> None:
    """In every group that it belongs to, since the others' commands were judged against its orbit."""
    for group_id in groups_of(connection, spacecraft_id):
        supersede_after_change(connection, group_id, actor, reason)
