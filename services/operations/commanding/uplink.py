"""The uplink protocol: a claim, and the report of what became of it."""

from dataclasses import replace
from datetime import timedelta
from typing import Annotated

from pydantic import Field
from sqlalchemy import Connection, func

from db import rows
from services.commands.command_set import AreaCommand, BurnCommand
from services.errors import ConflictError
from services.operations.commanding.life_cycle import locked_set, move, supersede_for_spacecraft
from services.operations.commanding.sets import CommandSet, SetRow, SetStatus
from services.operations.fleet import (
    AREAS,
    BURNS,
    AreaRow,
    BurnCalibration,
    BurnRow,
    balance_ledger,
)
from services.shapes import Answer, Id, Moment, Number, Request


class ClaimRequest(Request):
    spacecraft_id: Id | None = None
    group_id: Id | None = None
    lease_s: Annotated[Number, Field(gt=0, le=7 * 86400)] = 600.0


class Claim(Answer):
    claim_id: str
    lease_until: Moment
    command_set: CommandSet


def hand_over(connection: Connection, row: SetRow, lease_s: float, actor: str) -> Claim:
    """Only the gate calls this, with the group's lock held."""
    claim_id, until = rows.new_id(), func.clock_timestamp() + timedelta(seconds=lease_s)
    details = {"lease_s": lease_s, "rests_on": row.basis, "judged_again_at": row.judged_at}
    row = move(connection, row, "claimed", actor, details=details, claim_id=claim_id, lease_until=until)
    assert row.lease_until
    return Claim(claim_id=claim_id, lease_until=row.lease_until, command_set=row.answer)


def _claimed(connection: Connection, id: str, claim_id: str, becomes: SetStatus) -> SetRow:
    row = locked_set(connection, id, f"reported as {becomes}", "claimed", becomes)
    if claim_id != row.claim_id:
        raise ConflictError("claim_id is not that of this command set's claim")
    return row


def report_uplinked(connection: Connection, id: str, claim_id: str, actor: str) -> CommandSet:
    row = _claimed(connection, id, claim_id, "uplinked")
    if row.status == "uplinked":
        return row.answer
    put_on_board(connection, row, actor)
    return move(connection, row, "uplinked", actor).answer


def report_in_doubt(connection: Connection, id: str, claim_id: str, reason: str, actor: str) -> CommandSet:
    """The claimant gives up, without waiting for its lease to run out."""
    row = _claimed(connection, id, claim_id, "in_doubt")
    return (row if row.status == "in_doubt" else move(connection, row, "in_doubt", actor, reason)).answer


def resolve_doubt(connection: Connection, id: str, reached_spacecraft: bool, reason: str, actor: str) -> CommandSet:
    """An operator says what became of a set whose claim lapsed. It is never offered again."""
    row = locked_set(connection, id, "resolved", "in_doubt")
    if reached_spacecraft:
        put_on_board(connection, row, actor)
    return move(
        connection, row, "uplinked" if reached_spacecraft else "rejected", actor, reason, {"resolved": True}
    ).answer


def put_on_board(connection: Connection, row: SetRow, actor: str) -> None:
    for command in row.commands:
        if isinstance(command, BurnCommand):
            burn = BurnRow.of(row.spacecraft_id, "uplinked", command.burn, command.thruster_id)
            BURNS.insert(
                connection,
                replace(burn, command_set_id=row.id, command_id=command.id, calibration=_calibration(command)),
            )
        elif isinstance(command, AreaCommand):
            AREAS.insert(connection, area_row(row, command))
    balance_ledger(connection, row.spacecraft_id)
    reason = f"new commands went on board {row.spacecraft_id}"
    supersede_for_spacecraft(connection, row.spacecraft_id, actor, reason)


def area_row(row: SetRow, command: AreaCommand) -> AreaRow:
    return AreaRow(
        spacecraft_id=row.spacecraft_id,
        command_set_id=row.id,
        command_id=command.id,
        start=command.start,
        area_m2=command.area_m2,
    )


def _calibration(command: BurnCommand) -> BurnCalibration | None:
    if command.expected == command.burn:
        return None
    return BurnCalibration(efficiency=command.efficiency, direction_rtn=command.expected.direction_rtn)
