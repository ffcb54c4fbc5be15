"""What became of the commands that went on board: flown, missed, or taken off again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from sqlalchemy import Connection

from services.commands.command_set import AreaCommand, SlewCommand, burn_commands
from services.errors import ConflictError, InvalidInputError
from services.operations.commanding.basis import basis_now
from services.operations.commanding.life_cycle import (
    announced,
    locked_set,
    move,
    recheck_the_others,
    supersede_for_spacecraft,
)
from services.operations.commanding.sets import SETS, CommandReport, CommandSet, SetRow, SetStatus
from services.operations.commanding.uplink import area_row, put_on_board
from services.operations.fleet import AREAS, BURNS, BurnStatus, balance_ledger
from services.operations.platform import append_to_trail, now
from services.operations.watch import raise_alert


def report_executed(
    connection: Connection, id: str, reports: Sequence[CommandReport], actor: str, partial: bool = False
) -> CommandSet:
    """Unless the report is partial, a command of which nothing has been said flew as planned."""
    row = locked_set(connection, id, "reported as executed", "uplinked")
    _check_ids(row, [report.id for report in reports])
    if partial and not reports:
        raise InvalidInputError("a partial report must list at least one command")
    told = {report.id for report in (*(row.execution or ()), *reports)}
    rest = [] if partial else [CommandReport(id=one.id, executed=True) for one in row.commands if one.id not in told]
    row = record_reports(connection, row, [*reports, *rest], "missed", actor)
    if missed := [report.id for report in reports if not report.executed]:
        message = f"{row.spacecraft_id} did not execute {', '.join(missed)}"
        raise_alert(connection, "failed_burn", row.id, message, row.concerning)
        recheck_the_others(connection, row)
    if len(row.execution or ()) == len(row.commands):
        return move(connection, row, "executed", actor, details={"commands": row.execution}).answer
    return _noted(connection, row, actor, "partly_executed", {"commands": reports})


def report_cancelled(
    connection: Connection, id: str, command_ids: Sequence[str] | None, reason: str, actor: str
) -> CommandSet:
    """Without ids: every command of which nothing has been said, and whose time has not come."""
    row = locked_set(connection, id, "reported as cancelled", "uplinked", "in_doubt")
    ids = _still_queued(connection, row) if command_ids is None else list(command_ids)
    _check_ids(row, ids)
    if flown := [one.id for one in row.execution or () if one.executed and one.id in ids]:
        raise ConflictError(f"command {flown[0]} was reported as executed, so it cannot have been cancelled")
    gone = {*ids, *(one.id for one in row.execution or () if not one.executed)}
    for slew, burn in pairwise(row.commands):
        if isinstance(slew, SlewCommand) and slew.id in ids and burn.id not in gone:
            raise InvalidInputError(
                f"without its slew {slew.id}, burn {burn.id} points nobody knows where: cancel both"
            )
    if row.status == "in_doubt":
        if len(ids) < len(row.commands):
            raise ConflictError("the set is in doubt, and only a part of it is cancelled: resolve it first")
        put_on_board(connection, row, actor)
    row = record_reports(connection, row, [CommandReport(id=one, executed=False) for one in ids], "cancelled", actor)
    recheck_the_others(connection, row)
    details, reports = {"command_ids": ids, "reason": reason}, row.execution or []
    if len(reports) < len(row.commands):
        return _noted(connection, row, actor, "commands_cancelled", details)
    status: SetStatus = "executed" if any(one.executed for one in reports) else "cancelled"
    return move(connection, row, status, actor, reason, details).answer


def _still_queued(connection: Connection, row: SetRow) -> list[str]:
    """On the simulated clock, the present is the end of the spacecraft's telemetry."""
    mark = basis_now(connection, row.group_id).telemetry.get(row.spacecraft_id) if row.simulated else None
    present = (mark.last if mark and mark.last else row.as_of) if row.simulated else now()
    told = {report.id for report in row.execution or ()}
    if not (ids := [one.id for one in row.commands if one.id not in told and one.start > present]):
        raise ConflictError(
            f"no command of the set is still to come after {present}: name those that you mean in command_ids"
        )
    return ids


def _check_ids(row: SetRow, ids: Sequence[str]) -> None:
    if unknown := set(ids) - {command.id for command in row.commands}:
        raise InvalidInputError(f"command {min(unknown)!r} is not in this command set")
    if len(set(ids)) < len(ids):
        raise InvalidInputError("a command is reported twice")


def _noted(connection: Connection, row: SetRow, actor: str, action: str, details: Mapping[str, object]) -> CommandSet:
    entry = {"command_set_id": row.id, "spacecraft_id": row.spacecraft_id, **details}
    append_to_trail(connection, row.cycle_id, (actor, action, entry))
    return announced(connection, row, action).answer


def record_reports(
    connection: Connection, row: SetRow, reports: Sequence[CommandReport], unflown: BurnStatus, actor: str
) -> SetRow:
    """Keeps the set's `execution` and the burns and areas on record in step. A later report replaces an earlier one."""
    by_id, differed = {report.id: report for report in reports}, False
    commands = {command.id: command for command in burn_commands(row.commands)}
    for burn in BURNS.every(connection, command_set_id=row.id, command_id=tuple(by_id)):
        report, planned = by_id[burn.command_id or ""], commands[burn.command_id or ""].burn
        duration_s = planned.duration_s if report.duration_s is None else report.duration_s
        flown = replace(planned, start=report.start or planned.start, duration_s=duration_s)
        fired = report.executed and flown.duration_s > 0
        BURNS.update(
            connection,
            burn.id,
            status="executed" if fired else unflown,
            measured=burn.measured if (flown.start, flown.end) == (burn.start, burn.end) else None,
            start=flown.start,
            end=flown.end,
            propellant_kg=flown.propellant_kg,
        )
        differed |= not fired or flown != planned
    for command in (one for one in row.commands if isinstance(one, AreaCommand) and one.id in by_id):
        report = by_id[command.id]
        if not report.executed or report.start or command.id in {one.id for one in row.execution or ()}:
            AREAS.delete(connection, command_set_id=row.id, command_id=command.id)
            if report.executed:
                AREAS.insert(connection, area_row(row, replace(command, start=report.start or command.start)))
            differed = True
    balance_ledger(connection, row.spacecraft_id)
    if differed:
        supersede_for_spacecraft(
            connection, row.spacecraft_id, actor, f"{row.spacecraft_id} did not burn as this plan assumed"
        )
    known = {report.id: report for report in row.execution or ()} | by_id
    return SETS.update(connection, row.id, execution=[known[one.id] for one in row.commands if one.id in known])
