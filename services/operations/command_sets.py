"""The life cycle of a command set.

    proposed -> approved -> claimed -> uplinked -> executed

Before a claim a set can be rejected, superseded or expire; a claim whose lease runs out leaves it
in_doubt. Every change holds the lock on the group's row and is written to the cycle's audit trail.
"""

import math
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, func

from db import command_sets as queries
from db import rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.errors import ConflictError, ForbiddenError, InvalidInputError
from services.operations import alerts, audit, burns, clock, events, records
from services.operations.records import Document, Paging

UNCLAIMED = ("proposed", "approved")
UNCERTAIN = ("claimed", "in_doubt")
ON_BOARD = ("uplinked", "executed")
_LATE = "it was not claimed by its uplink_by"


def _move(connection: Connection, row: Record, status: str, actor: str, details: Document, **more: Any) -> Record:
    entry = {"command_set_id": row.id, "spacecraft_id": row.spacecraft_id, "digest": row.digest, **details}
    audit.append(connection, row.cycle_id, (actor, status, entry))
    row = rows.update(connection, tables.command_sets, row.id, status=status, reason=details.get("reason"), **more)
    announce(connection, row)
    if status == "in_doubt":
        alerts.sound(
            connection,
            "in_doubt",
            row.id,
            f"{row.spacecraft_id}'s command set is in doubt: {row.reason}",
            **_about(row),
        )
    if status in ("rejected", "expired", "in_doubt"):
        _recheck_the_others(connection, row)
    return row


def announce(connection: Connection, row: Record) -> None:
    events.emit(
        connection,
        f"command_set.{row.status}",
        {k: v for k, v in view(row).items() if k not in ("commands", "execution")},
    )


def _about(row: Record) -> dict[str, str | None]:
    return {"group_id": row.group_id, "spacecraft_id": row.spacecraft_id, "cycle_id": row.cycle_id}


def _recheck_the_others(connection: Connection, lost: Record) -> None:
    """A set that would now bring its spacecraft too near is withdrawn; if it is too late for that, an alert sounds."""
    distances, limit = lost.if_lost["distances_m"], lost.if_lost["limit_m"]
    siblings = rows.every(
        connection, tables.command_sets, cycle_id=lost.cycle_id, status=(*UNCLAIMED, *UNCERTAIN, *ON_BOARD)
    )
    others = {row.spacecraft_id: row.id for row in siblings if row.id != lost.id}
    if not others:
        return
    details = {"without": lost.spacecraft_id, "limit_m": limit, "distances_m": {id: distances[id] for id in others}}
    audit.append(connection, lost.cycle_id, (audit.SYSTEM, "separation_rechecked", details))
    for id in (id for id in others if distances[id] < limit):
        row = records.find(connection, tables.command_sets, others[id])
        reason = f"without {lost.spacecraft_id}'s commands, {id}'s bring the two within {distances[id]:.0f} m"
        alerts.sound(connection, "separation_violation", (row.id, lost.id), reason, **_about(row))
        if row.status in UNCLAIMED:
            _recheck_the_others(connection, _move(connection, row, "superseded", audit.SYSTEM, {"reason": reason}))


def lock_group(connection: Connection, group_id: str) -> Record:
    """Takes the group's lock, and applies what the passing of time has decided."""
    group = records.find(connection, tables.groups, group_id, lock=True)
    for row in queries.overdue(connection, clock.now().ns, group_id):
        if row.status == "claimed":
            _move(connection, row, "in_doubt", audit.SYSTEM, {"reason": "the claim's lease ran out"})
        elif records.find(connection, tables.command_sets, row.id).status in UNCLAIMED:
            _move(connection, row, "expired", audit.SYSTEM, {"reason": _LATE})
    return group


def settle_overdue(connection: Connection, warning_s: float) -> None:
    for group_id in dict.fromkeys(row.group_id for row in queries.overdue(connection, clock.now().ns)):
        lock_group(connection, group_id)
    for row in queries.nearly_due(connection, (clock.now() + warning_s).ns):
        message = f"{row.spacecraft_id}'s command set is still {row.status}, and expires at {Epoch(row.uplink_by_ns)}"
        alerts.sound(connection, "uplink_deadline", row.id, message, **_about(row))


def doubt_after_restore(connection: Connection) -> int:
    """After the backup was made, any set that was still open may have been sent."""
    open_sets = rows.every(connection, tables.command_sets, status=(*UNCLAIMED, "claimed"))
    for row in open_sets:
        reason = {"reason": "the database was restored from a backup; the set may have been sent since"}
        _move(connection, row, "in_doubt", audit.SYSTEM, reason)
    return len(open_sets)


def _locked(connection: Connection, id: str, action: str, *allowed: str) -> Record:
    lock_group(connection, records.find(connection, tables.command_sets, id).group_id)
    row = records.find(connection, tables.command_sets, id)
    if row.status not in allowed:
        why = f" ({row.reason})" if row.reason else ""
        raise ConflictError(f"the command set is {row.status}{why}; it can be {action} only when {allowed[0]}")
    return row


def supersede(connection: Connection, group_id: str, actor: str, reason: str) -> None:
    lock_group(connection, group_id)
    for row in rows.every(connection, tables.command_sets, group_id=group_id, status=UNCLAIMED):
        _move(connection, row, "superseded", actor, {"reason": reason})


def supersede_for_spacecraft(
    connection: Connection, spacecraft_id: str, actor: str, reason: str, sparing_cycle: str | None = None
) -> None:
    """In every group that it belongs to, since the others' commands were verified against its orbit."""
    for member in rows.every(connection, tables.group_members, spacecraft_id=spacecraft_id):
        lock_group(connection, member.group_id)
        for row in rows.every(connection, tables.command_sets, group_id=member.group_id, status=UNCLAIMED):
            if row.cycle_id != sparing_cycle:
                _move(connection, row, "superseded", actor, {"reason": reason})


def approve(connection: Connection, id: str, digest: str, actor: str, second_approver: bool = False) -> Document:
    row = _locked(connection, id, "approved", *UNCLAIMED)
    if second_approver and records.find(connection, tables.cycles, row.cycle_id).requested_by == actor:
        raise ForbiddenError("the approver must differ from whoever asked for the cycle")
    if digest != row.digest:
        raise ConflictError("the digest is not that of this command set: read the set again before approving")
    return view(row if row.status == "approved" else _move(connection, row, "approved", actor, {}))


def reject(connection: Connection, id: str, reason: str, actor: str) -> Document:
    row = _locked(connection, id, "rejected", *UNCLAIMED)
    return view(_move(connection, row, "rejected", actor, {"reason": reason}))


def claim(
    connection: Connection, spacecraft_id: str | None, group_id: str | None, lease_s: float, actor: str
) -> Document | None:
    if spacecraft_id:
        records.find(connection, tables.spacecraft, spacecraft_id)
    if group_id:
        records.find(connection, tables.groups, group_id)
    while candidate := queries.next_to_claim(connection, clock.now().ns, spacecraft_id, group_id):
        # A savepoint lets go of the group's lock if another claim won, so no two are ever held.
        with connection.begin_nested() as attempt:
            lock_group(connection, candidate.group_id)
            row = records.find(connection, tables.command_sets, candidate.id)
            if row.status == "approved":
                claim_id, until = rows.new_id(), func.clock_timestamp() + timedelta(seconds=lease_s)
                row = _move(
                    connection, row, "claimed", actor, {"lease_s": lease_s}, claim_id=claim_id, lease_until=until
                )
                return {"claim_id": claim_id, "lease_until": clock.text(row.lease_until), "command_set": view(row)}
            attempt.rollback()
    return None


def _claimed(connection: Connection, id: str, claim_id: str, becomes: str) -> Record:
    row = _locked(connection, id, f"reported as {becomes}", "claimed", becomes)
    if claim_id != row.claim_id:
        raise ConflictError("claim_id is not that of this command set's claim")
    return row


def uplinked(connection: Connection, id: str, claim_id: str, actor: str) -> Document:
    row = _claimed(connection, id, claim_id, "uplinked")
    return view(row if row.status == "uplinked" else _on_board(connection, row, actor, {}))


def in_doubt(connection: Connection, id: str, claim_id: str, reason: str, actor: str) -> Document:
    """The claimant gives up, without waiting for its lease to run out."""
    row = _claimed(connection, id, claim_id, "in_doubt")
    return view(row if row.status == "in_doubt" else _move(connection, row, "in_doubt", actor, {"reason": reason}))


def _on_board(connection: Connection, row: Record, actor: str, details: Document) -> Record:
    burns.record_uplinked(connection, row)
    reason = f"new commands went on board {row.spacecraft_id}"
    supersede_for_spacecraft(connection, row.spacecraft_id, actor, reason, sparing_cycle=row.cycle_id)
    return _move(connection, row, "uplinked", actor, details)


def resolve(connection: Connection, id: str, reached_spacecraft: bool, reason: str, actor: str) -> Document:
    """An operator says what became of a set whose claim lapsed. It is never offered again."""
    row = _locked(connection, id, "resolved", "in_doubt")
    details = {"reason": reason, "resolved": True}
    if reached_spacecraft:
        return view(_on_board(connection, row, actor, details))
    return view(_move(connection, row, "rejected", actor, details))


def executed(connection: Connection, id: str, reports: list[Document], actor: str) -> Document:
    row = _locked(connection, id, "reported as executed", "uplinked")
    by_id = {report["id"]: report for report in reports}
    if unknown := by_id.keys() - {command["id"] for command in row.commands}:
        raise InvalidInputError(f"command {min(unknown)!r} is not in this command set")
    if len(by_id) < len(reports):
        raise InvalidInputError("a command is reported twice")
    if burns.record_executed(connection, row, by_id):
        reason = f"{row.spacecraft_id} did not burn as this plan assumed"
        supersede_for_spacecraft(connection, row.spacecraft_id, actor, reason)
    if missed := [id for id, report in by_id.items() if not report["executed"]]:
        alerts.sound(
            connection, "failed_burn", row.id, f"{row.spacecraft_id} did not execute {', '.join(missed)}", **_about(row)
        )
        _recheck_the_others(connection, row)
    execution = [by_id.get(command["id"], {"id": command["id"], "executed": True}) for command in row.commands]
    return view(_move(connection, row, "executed", actor, {"commands": execution}, execution=execution))


def report_outside_burn(connection: Connection, spacecraft_id: str, report: Document, actor: str) -> Document:
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"a burn of {spacecraft_id} was reported")
    burn = burns.record_outside(connection, spacecraft_id, report)
    audit.append(connection, f"spacecraft:{spacecraft_id}", (actor, "burn_reported", burn))
    return burn


def find(connection: Connection, id: str) -> Record:
    row = records.find(connection, tables.command_sets, id)
    if row.status in (*UNCLAIMED, "claimed") and queries.overdue(connection, clock.now().ns, row.group_id):
        lock_group(connection, row.group_id)
        row = records.find(connection, tables.command_sets, id)
    return row


def listing(connection: Connection, paging: Paging, **filters: str | None) -> Document:
    return records.listing(connection, tables.command_sets, paging, view, **filters)


def view(row: Record) -> Document:
    names = ("id", "cycle_id", "group_id", "spacecraft_id", "status", "reason", "simulated", "digest")
    fired = [command for command in row.commands if command["kind"] == "burn"]
    return {name: row._mapping[name] for name in names} | {
        "uplink_by": str(Epoch(row.uplink_by_ns)),
        "delta_v_m_s": sum(math.hypot(*command["delta_v_rtn_m_s"]) for command in fired),
        "propellant_kg": sum(command["propellant_kg"] for command in fired),
        "commands": row.commands,
        "execution": row.execution,
    }
