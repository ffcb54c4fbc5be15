"""An outlook's last step: keep it, rule on the open sets, tell people, and ask for a new cycle."""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import Connection, func

from db import jobs as leases
from db import outlooks as queries
from db import rows
from services.commands.checks import failures
from services.cycle.neighbours import kept_ids
from services.operations.commanding import SETS, UNCLAIMED, basis_now, lock_group, move, why_held
from services.operations.cycles import latest_cycle, queue_of
from services.operations.fleet import GroupRow, make_due
from services.operations.orbits import track_orbits
from services.operations.outlook.answers import OUTLOOKS, Outlook, OutlookRow
from services.operations.outlook.compute import Computed
from services.operations.outlook.gather import Gathered
from services.operations.platform import SYSTEM, append_to_trail
from services.operations.watch import (
    AlertKind,
    Concerning,
    alert_of_maneuvers,
    close_alert,
    emit,
    raise_alert,
    reword_alert,
)

# On the wall clock, an outlook is worked out again after this long although nothing has changed.
_FRESH_FOR = timedelta(minutes=5)
_ALERTS: dict[str, AlertKind] = {"at_risk": "outlook_at_risk", "unknown": "outlook_unknown"}


def record_outlook(connection: Connection, gathered: Gathered, computed: Computed) -> bool:
    """Returns False, and keeps nothing, if the group or its plan was replaced meanwhile."""
    group, latest = lock_group(connection, gathered.group.id), latest_cycle(connection, gathered.group.id)
    if group.revision != gathered.group.revision or latest != gathered.latest:
        return False
    queries.forget_changes(connection, gathered.changes)
    track_orbits(
        connection, group.id, {id: one for id, one in computed.orbits.tracked.items() if one != gathered.stored.get(id)}
    )
    for id, maneuvers in computed.orbits.maneuvers.items():
        if id in kept_ids(group.config.strategy):
            alert_of_maneuvers(connection, maneuvers, Concerning(group.id, id))
    _rule(connection, gathered, computed)
    old, outlook = OUTLOOKS.one(connection, group_id=group.id), computed.outlook
    if outlook.status == "at_risk":
        replanning = _plan_again(connection, gathered, computed, is_new=not old or old.status != "at_risk")
        outlook = replace(outlook, reason=f"{outlook.reason}. {_advice(gathered, computed, replanning)}")
    keep_outlook(connection, group, outlook, old)
    return True


def _rule(connection: Connection, gathered: Gathered, computed: Computed) -> None:
    basis = replace(gathered.basis, orbits={id: orbit.id for id, orbit in computed.orbits.tracked.items()})
    for id, ruling in computed.rulings.items():
        if (row := SETS.find(connection, id)).status not in UNCLAIMED:
            continue
        if ruling.ends_as:
            move(connection, row, ruling.ends_as, SYSTEM, ruling.reason)
        else:
            SETS.update(connection, id, basis=basis, judged_at=func.clock_timestamp(), withheld=ruling.reason)
            if bool(ruling.reason) != bool(row.withheld):
                details = {"command_set_id": id, "spacecraft_id": row.spacecraft_id, "reason": ruling.reason}
                append_to_trail(
                    connection, row.cycle_id, (SYSTEM, "withheld" if ruling.reason else "passed_again", details)
                )
        if ruling.reason and row.status == "approved":
            message = f"{row.spacecraft_id}'s approved command set is {ruling.ends_as or 'withheld'}: {ruling.reason}"
            raise_alert(connection, "set_refused", (id, ruling.ends_as), message, row.concerning)


def _plan_again(connection: Connection, gathered: Gathered, computed: Computed, is_new: bool) -> bool:
    """Whether a cycle is on its way. None is asked for on the very inputs that the latest one had."""
    group, latest = gathered.group, gathered.latest
    if leases.is_open(connection, queue_of(group.id)):
        return not group.hold
    if not group.config.schedule or group.hold or computed.plan_stands or computed.in_doubt:
        return False
    now, before = basis_now(connection, group.id, latest.id if latest else None), latest.basis if latest else None
    overdue = latest and not group.config.simulated and computed.outlook.as_of > latest.cycle([]).next_as_of
    if now.same_as(before) and not overdue:
        return False
    at_once = is_new or before is None or now.facts != before.facts
    make_due(connection, group.id, timedelta(), 0.0 if at_once else group.config.schedule.min_gap_s)
    return True


def _advice(gathered: Gathered, computed: Computed, replanning: bool) -> str:
    latest = gathered.latest
    if held := why_held(gathered.group):
        return held[0].upper() + held[1:]
    if computed.in_doubt:
        return "This is the worst case, since a member's set is claimed or in doubt: report what is on board"
    if replanning:
        return "A new cycle is on its way"
    if computed.plan_stands:
        return "The plan is a recovery, was waived, or ends before then: see that it flies, and run the next on time"
    if latest and latest.drafts:
        return f"Cycle {latest.id} has a best effort: waive it, or give burns of your own"
    if latest and latest.status in ("rejected", "failed") and not latest.stands:
        return f"The latest cycle is {latest.status}: mend its reason and run it again, or give burns of your own"
    return "Run a cycle now"


def keep_outlook(connection: Connection, group: GroupRow, outlook: Outlook, old: OutlookRow | None) -> None:
    """One alert is open while the trouble lasts. Another limit that breaks opens a new one, acknowledged or not."""
    kind, alert_id = _ALERTS.get(outlook.status), old.alert_id if old else None
    causes = (
        {outlook.status, *(f"{one.name}:{','.join(one.subjects)}" for one in failures(outlook.checks))}
        if kind
        else set()
    )
    told = set((old.alert_cause or "").split()) if old else set()
    if alert_id and not (kind and causes <= told):
        close_alert(connection, alert_id)
        alert_id, told = None, set()
    message = f"{group.id}'s outlook is {outlook.status}: {outlook.reason}"
    if kind and alert_id is None:
        alert_id = raise_alert(connection, kind, rows.new_id(), message, Concerning(group.id))
    elif alert_id and old and old.result.reason != outlook.reason:
        reword_alert(connection, alert_id, message)
    cause = " ".join(sorted(causes | told)) or None
    row = OutlookRow(
        group_id=group.id, status=outlook.status, result=outlook, alert_id=alert_id, alert_cause=cause, due_at=None
    )
    OUTLOOKS.upsert(connection, row, due_at=None if group.config.simulated else func.clock_timestamp() + _FRESH_FOR)
    if not old or old.status != outlook.status:
        told_of = {
            name: getattr(outlook, name) for name in ("status", "reason", "first_violation_at", "as_of", "until")
        }
        emit(connection, f"outlook.{outlook.status}", {"group_id": group.id, **told_of})


def drop_outlook(connection: Connection, group_id: str) -> None:
    """Of a group that was retired."""
    if (old := OUTLOOKS.one(connection, group_id=group_id)) and old.alert_id:
        close_alert(connection, old.alert_id)
    OUTLOOKS.delete(connection, group_id=group_id)
    queries.forget_changes(connection, queries.unseen_changes(connection, group_id))
