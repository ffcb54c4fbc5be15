"""Command sets: review, approval, and the uplink protocol."""

from typing import Annotated, Literal

from fastapi import APIRouter, Response

from api.access import READERS, Guarded, allow
from api.bodies import Reason
from api.calls import TEXT_ANSWERS, IdFilter, Paged, Plain, Post, Wait, download
from services.operations import commanding, outlook
from services.operations.commanding import Claim, ClaimRequest, CommandReport, CommandSet, SetStatus
from services.operations.platform import Page
from services.shapes import Flag, Id, Request, Text, about

router = APIRouter(tags=["command sets"], route_class=Guarded)


class Approval(Request):
    digest: Text


class Uplinked(Request):
    claim_id: Text


class Doubt(Uplinked):
    reason: Text


class Resolution(Request):
    uplinked: Annotated[Flag, about("Whether the commands reached the spacecraft")]
    reason: Text


class ExecutionReport(Request):
    commands: Annotated[list[CommandReport] | None, about("A command that is not listed ran as planned")] = None
    partial: Annotated[Flag, about("Say nothing of the commands that are not listed")] = False


class Cancellation(Request):
    command_ids: Annotated[list[Id] | None, about("By default, all whose time has not come", min_length=1)] = None
    reason: Text


@router.get("/command-sets")
@allow(*READERS, "uplink")
async def list_command_sets(
    call: Plain,
    paging: Paged,
    status: SetStatus | None = None,
    spacecraft_id: IdFilter = None,
    group_id: IdFilter = None,
) -> Page[CommandSet]:
    return await call.read(lambda db: commanding.list_sets(db, paging, status, spacecraft_id, group_id))


@router.get("/command-sets/{id}", response_model=CommandSet, responses=TEXT_ANSWERS)
@allow(*READERS, "uplink")
async def get_command_set(
    id: str, call: Plain, format: Literal["json", "opm", "opm-xml", "csv", "canonical"] = "json"
) -> CommandSet | Response:
    """`canonical` gives the bytes whose SHA-256 is the digest."""
    if format == "json":
        return await call.run(lambda db: commanding.find_set(db, id).answer)
    return download(await call.run(lambda db: commanding.export_set(db, id, format)), id, format)


@router.post("/command-sets/{id}/approve")
@allow("approver")
async def approve(id: str, body: Approval, call: Post) -> CommandSet:
    second_approver = call.backend.settings.second_approver
    return await call.run(lambda db: commanding.approve(db, id, body.digest, call.actor, second_approver))


@router.post("/command-sets/{id}/reject")
@allow("approver", "operator")
async def reject(id: str, body: Reason, call: Post) -> CommandSet:
    return await call.run(lambda db: commanding.reject(db, id, body.reason, call.actor))


@router.post(
    "/uplink/claims",
    response_model=Claim,
    responses={204: {"description": "Nothing to uplink; with Retry-After, not yet"}},
)
@allow("uplink")
async def claim(call: Post, wait: Wait, body: ClaimRequest | None = None) -> Claim | Response:
    """Take the most urgent approved set. Report it as uplinked within the lease, or it becomes in_doubt.

    If things have changed since a set was judged, it is judged again first. Prefer: wait waits for that.
    """
    async for _ in wait.turns():
        try:
            claimed = await call.run(lambda db: outlook.claim(db, body or ClaimRequest(), call.actor))
            return claimed or Response(status_code=204)
        except outlook.JudgementPendingError as pending:
            for group_id in pending.group_ids:
                await wait.hurry_outlook(group_id)
    return Response(status_code=204, headers={"Retry-After": "1"})


@router.post("/command-sets/{id}/uplinked")
@allow("uplink")
async def report_uplinked(id: str, body: Uplinked, call: Post) -> CommandSet:
    return await call.run(lambda db: commanding.report_uplinked(db, id, body.claim_id, call.actor))


@router.post("/command-sets/{id}/in-doubt")
@allow("uplink")
async def report_in_doubt(id: str, body: Doubt, call: Post) -> CommandSet:
    """The claimant could not send the whole set, or does not know whether it did."""
    return await call.run(lambda db: commanding.report_in_doubt(db, id, body.claim_id, body.reason, call.actor))


@router.post("/command-sets/{id}/executed")
@allow("uplink", "operator")
async def report_executed(id: str, call: Post, body: ExecutionReport | None = None) -> CommandSet:
    told = body or ExecutionReport()
    return await call.run(lambda db: commanding.report_executed(db, id, told.commands or [], call.actor, told.partial))


@router.post("/command-sets/{id}/cancelled")
@allow("uplink", "operator")
async def report_cancelled(id: str, body: Cancellation, call: Post) -> CommandSet:
    """The commands have been taken off the on-board queue."""
    return await call.run(lambda db: commanding.report_cancelled(db, id, body.command_ids, body.reason, call.actor))


@router.post("/command-sets/{id}/resolve")
@allow("operator")
async def resolve(id: str, body: Resolution, call: Post) -> CommandSet:
    """Say what became of an in_doubt set: it becomes uplinked or rejected."""
    return await call.run(lambda db: commanding.resolve_doubt(db, id, body.uplinked, body.reason, call.actor))
