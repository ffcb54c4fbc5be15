"""Reports of what a spacecraft really did: with a set's commands, and besides them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import Connection

from services.errors import InvalidInputError
from services.operations.commanding.life_cycle import locked_set, move, recheck_the_others, supersede_for_spacecraft
from services.operations.commanding.sets import CommandReport, CommandSet, SetRow
from services.operations.fleet import AREAS, BURNS, OutsideBurn, StoredBurn, check_mass_left, record_outside_burn
from services.operations.platform import append_to_trail
from services.operations.watch import raise_alert
from services.shapes import values_of


def report_executed(connection: Connection, id: str, reports: Sequence[CommandReport], actor: str) -> CommandSet:
    """A command without a report flew as planned."""
    row = locked_set(connection, id, "reported as executed", "uplinked")
    by_id = {command.id: CommandReport(id=command.id, executed=True) for command in row.commands}
    if unknown := {report.id for report in reports} - by_id.keys():
        raise InvalidInputError(f"command {min(unknown)!r} is not in this command set")
    if len({report.id for report in reports}) < len(reports):
        raise InvalidInputError("a command is reported twice")
    by_id |= {report.id: report for report in reports}
    if _record_flown(connection, row, by_id):
        reason = f"{row.spacecraft_id} did not burn as this plan assumed"
        supersede_for_spacecraft(connection, row.spacecraft_id, actor, reason)
    if missed := [report.id for report in reports if not report.executed]:
        message = f"{row.spacecraft_id} did not execute {', '.join(missed)}"
        raise_alert(connection, "failed_burn", row.id, message, row.concerning)
        recheck_the_others(connection, row)
    execution = list(by_id.values())
    return move(connection, row, "executed", actor, details={"commands": execution}, execution=execution).answer


def _record_flown(connection: Connection, row: SetRow, reports: Mapping[str, CommandReport]) -> bool:
    """Returns whether anything differed from the plan."""
    differed = False
    for burn in BURNS.every(connection, command_set_id=row.id):
        report, planned = reports[burn.command_id or ""], burn.rated
        duration_s = planned.duration_s if report.duration_s is None else report.duration_s
        flown = replace(planned, start=report.start or planned.start, duration_s=duration_s)
        fired = report.executed and flown.duration_s > 0
        BURNS.update(
            connection,
            burn.id,
            status="executed" if fired else "missed",
            measured=burn.measured if flown == planned else None,
            start=flown.start,
            end=flown.end,
            propellant_kg=flown.propellant_kg,
        )
        differed |= not fired or flown != planned
    for change in AREAS.every(connection, command_set_id=row.id):
        report = reports[change.command_id]
        if not report.executed:
            AREAS.delete(connection, id=change.id)
        elif report.start:
            AREAS.update(connection, change.id, start=report.start)
        differed |= not report.executed or report.start is not None
    check_mass_left(connection, row.spacecraft_id)
    return differed


def report_outside_burn(connection: Connection, spacecraft_id: str, report: OutsideBurn, actor: str) -> StoredBurn:
    supersede_for_spacecraft(connection, spacecraft_id, actor, f"a burn of {spacecraft_id} was reported")
    burn = record_outside_burn(connection, spacecraft_id, report)
    append_to_trail(connection, f"spacecraft:{spacecraft_id}", (actor, "burn_reported", values_of(burn)))
    return burn
