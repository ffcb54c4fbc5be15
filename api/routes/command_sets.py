"""Command sets: review, approval, and the uplink protocol."""

from typing import Literal

from fastapi import APIRouter, Response

from api.access import Guarded
from api.calls import TEXT_ANSWERS, IdFilter, Paged, Plain, Post, download
from api.models import command_sets as models
from api.models.command_sets import CommandSet
from api.models.common import Page
from services.operations import command_export, command_sets
from services.operations.records import Document

router = APIRouter(tags=["command sets"], route_class=Guarded)


@router.get("/command-sets", response_model=Page[CommandSet])
async def list_command_sets(
    call: Plain,
    paging: Paged,
    status: models.Status | None = None,
    spacecraft_id: IdFilter = None,
    group_id: IdFilter = None,
) -> Document:
    filters = {"status": status, "spacecraft_id": spacecraft_id, "group_id": group_id}
    return await call.read(lambda db: command_sets.listing(db, paging, **filters))


@router.get("/command-sets/{id}", response_model=CommandSet, responses=TEXT_ANSWERS)
async def get_command_set(
    id: str, call: Plain, format: Literal["json", "opm", "opm-xml", "csv"] = "json"
) -> Document | Response:
    if format == "json":
        return await call.run(lambda db: command_sets.view(command_sets.find(db, id)))
    return download(await call.run(lambda db: command_export.export(db, id, format)), id, format)


@router.post("/command-sets/{id}/approve", response_model=CommandSet)
async def approve(id: str, body: models.Approval, call: Post) -> Document:
    return await call.run(
        lambda db: command_sets.approve(db, id, body.digest, call.actor, call.backend.settings.second_approver)
    )


@router.post("/command-sets/{id}/reject", response_model=CommandSet)
async def reject(id: str, body: models.Rejection, call: Post) -> Document:
    return await call.run(lambda db: command_sets.reject(db, id, body.reason, call.actor))


@router.post("/uplink/claims", response_model=models.Claim, responses={204: {"description": "Nothing to uplink"}})
async def claim(call: Post, body: models.ClaimRequest | None = None) -> Document | Response:
    """Take the most urgent approved set. Report it as uplinked within the lease, or it becomes in_doubt."""
    ask = body or models.ClaimRequest()
    claimed = await call.run(
        lambda db: command_sets.claim(db, ask.spacecraft_id, ask.group_id, ask.lease_s, call.actor)
    )
    return claimed or Response(status_code=204)


@router.post("/command-sets/{id}/uplinked", response_model=CommandSet)
async def report_uplinked(id: str, body: models.Uplinked, call: Post) -> Document:
    return await call.run(lambda db: command_sets.uplinked(db, id, body.claim_id, call.actor))


@router.post("/command-sets/{id}/in-doubt", response_model=CommandSet)
async def report_in_doubt(id: str, body: models.Doubt, call: Post) -> Document:
    """The claimant could not send the whole set, or does not know whether it did."""
    return await call.run(lambda db: command_sets.in_doubt(db, id, body.claim_id, body.reason, call.actor))


@router.post("/command-sets/{id}/executed", response_model=CommandSet)
async def report_executed(id: str, call: Post, body: models.Execution | None = None) -> Document:
    reports = body.document().get("commands", []) if body else []
    return await call.run(lambda db: command_sets.executed(db, id, reports, call.actor))


@router.post("/command-sets/{id}/resolve", response_model=CommandSet)
async def resolve(id: str, body: models.Resolution, call: Post) -> Document:
    """Say what became of an in_doubt set: it becomes uplinked or rejected."""
    return await call.run(lambda db: command_sets.resolve(db, id, body.uplinked, body.reason, call.actor))
