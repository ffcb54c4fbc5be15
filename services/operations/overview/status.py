"""Each group at a glance: what needs a person."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from sqlalchemy import Connection

from services.astro.time import Epoch
from services.commands.checks import Check
from services.commands.command_set import burn_commands
from services.cycle.group import ApprovalRule
from services.cycle.neighbours import kept_ids
from services.cycle.run import Status
from services.operations.commanding import SETS, UNCERTAIN, UNCLAIMED, SetStatus
from services.operations.cycles import Cycle, latest_cycle
from services.operations.fleet import (
    GROUPS,
    SPACECRAFT,
    GroupRow,
    Hold,
    PendingApproval,
    SpacecraftRow,
    mass_after_all_burns,
)
from services.operations.outlook import Outlook, get_outlook
from services.operations.platform import Page, Paging, now
from services.operations.telemetry import last_epoch
from services.operations.watch import Alert, list_alerts
from services.shapes import Answer, about, values_of

_OPEN = (*UNCLAIMED, *UNCERTAIN, "uplinked")
_LIMITS = ("longitude_box", "latitude_box", "geometry", "separation")
_MOST_ALERTS = 20


class CycleSummary(Answer):
    id: str
    status: Status
    as_of: Epoch
    next_as_of: Epoch
    reason: str | None
    margins: Annotated[list[Check], about("The tightest check of each of the group's limits")]


class MemberSummary(Answer):
    id: str
    telemetry_end: Epoch | None
    telemetry_age_s: Annotated[float | None, about("At the group's present")]
    propellant_left_kg: float | None


class NextBurn(Answer):
    spacecraft_id: str
    start: Epoch
    status: SetStatus


class SetSummary(Answer):
    id: str
    cycle_id: str
    spacecraft_id: str
    status: SetStatus
    uplink_by: Epoch
    withheld: str | None


class GroupStatus(Answer):
    id: str
    name: str | None
    kind: str
    clock: str
    present: Epoch
    cycle: CycleSummary | None
    members: list[MemberSummary]
    next_burn: NextBurn | None
    open_sets: list[SetSummary]
    alerts: Annotated[list[Alert], about("The latest 20 that are open")]
    outlook: Annotated[Outlook, about("With only the tightest check of each limit")]
    hold: Hold | None
    approval: ApprovalRule
    pending_approval: PendingApproval | None


def fleet_status(connection: Connection, paging: Paging) -> Page[GroupStatus]:
    return GROUPS.page(connection, paging, retired=False).viewed(lambda row: _status(connection, row))


def _status(connection: Connection, group: GroupRow) -> GroupStatus:
    ids = group.config.strategy.member_ids
    ends, present = {id: last_epoch(connection, id) for id in ids}, now()
    if group.config.simulated:
        present = group.latest_as_of or max(
            filter(None, map(ends.get, kept_ids(group.config.strategy))), default=present
        )
    sets = SETS.every(connection, group_id=group.id, status=_OPEN)
    burns = [
        NextBurn(spacecraft_id=row.spacecraft_id, start=command.start, status=row.status)
        for row in sets
        for command in burn_commands(row.commands)
        if command.start >= present and command.id not in {report.id for report in row.execution or ()}
    ]
    cycle = latest_cycle(connection, group.id)
    outlook = get_outlook(connection, group.id)
    return GroupStatus(
        id=group.id,
        name=group.config.name,
        kind=group.config.strategy.kind,
        clock=group.config.clock,
        present=present,
        cycle=_summary(cycle.cycle([])) if cycle else None,
        members=[_member(connection, row, ends[row.id], present) for row in SPACECRAFT.every(connection, id=ids)],
        next_burn=min(burns, key=lambda burn: burn.start, default=None),
        open_sets=[SetSummary(**values_of(row, SetSummary)) for row in sets],
        alerts=list_alerts(connection, Paging(limit=_MOST_ALERTS), True, group.id).items,
        outlook=replace(outlook, checks=tuple(_tightest(outlook.checks))),
        hold=group.hold,
        approval=group.config.approval,
        pending_approval=group.pending_approval,
    )


def _tightest(checks: Sequence[Check]) -> list[Check]:
    ordered = sorted(checks, key=lambda check: check.margin / (abs(check.limit) or 1), reverse=True)
    return list({check.name: check for check in ordered if check.name in _LIMITS}.values())


def _summary(cycle: Cycle) -> CycleSummary:
    return CycleSummary(
        id=cycle.id,
        status=cycle.status,
        as_of=cycle.as_of,
        next_as_of=cycle.next_as_of,
        reason=cycle.reason,
        margins=_tightest(cycle.checks),
    )


def _member(connection: Connection, row: SpacecraftRow, end: Epoch | None, present: Epoch) -> MemberSummary:
    dry = row.config.dry_mass_kg
    return MemberSummary(
        id=row.id,
        telemetry_end=end,
        telemetry_age_s=present - end if end else None,
        propellant_left_kg=dry and mass_after_all_burns(connection, row) - dry,
    )
