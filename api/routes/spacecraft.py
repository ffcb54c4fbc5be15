"""Spacecraft and their burns."""

from typing import Annotated

from fastapi import APIRouter, Query

from api.access import Guarded
from api.calls import NewId, Paged, Plain, Post
from api.models.common import Page
from api.models.service import Contacts
from api.models.spacecraft import Calibration, Ledger, OutsideBurn, Spacecraft, StoredBurn, StoredSpacecraft
from services.operations import burns, command_sets, spacecraft, thrusters
from services.operations.records import Document

router = APIRouter(tags=["spacecraft"], route_class=Guarded)


@router.put("/spacecraft/{id}", response_model=StoredSpacecraft)
async def put_spacecraft(id: NewId, body: Spacecraft, call: Plain) -> Document:
    """Register or replace a spacecraft. A change supersedes the unclaimed command sets of its groups."""
    return await call.run(lambda db: spacecraft.put(db, id, body.document(), call.actor))


@router.get("/spacecraft", response_model=Page[StoredSpacecraft])
async def list_spacecraft(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: spacecraft.listing(db, paging))


@router.get("/spacecraft/{id}", response_model=StoredSpacecraft)
async def get_spacecraft(id: str, call: Plain) -> Document:
    return await call.read(lambda db: spacecraft.get(db, id))


@router.post("/spacecraft/{id}/burns", response_model=StoredBurn)
async def report_burn(id: NewId, body: OutsideBurn, call: Post) -> Document:
    """Report a burn that this service did not command, so that fits and predictions include it."""
    return await call.run(lambda db: command_sets.report_outside_burn(db, id, body.document(), call.actor))


@router.get("/spacecraft/{id}/burns", response_model=Page[StoredBurn])
async def list_burns(id: str, call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: burns.listing(db, id, paging))


@router.get("/spacecraft/{id}/calibrations", response_model=Page[Calibration])
async def list_calibrations(id: str, call: Plain) -> Document:
    return await call.read(lambda db: thrusters.calibration_list(db, id))


@router.get("/spacecraft/{id}/propellant", response_model=Ledger)
async def get_propellant_ledger(id: str, call: Plain, limit: Annotated[int, Query(ge=1, le=10000)] = 1000) -> Document:
    """The latest burns, oldest first, each with the mass that it leaves."""
    return await call.read(lambda db: thrusters.ledger(db, id, limit))


@router.put("/spacecraft/{id}/contacts", response_model=Contacts)
async def put_contacts(id: str, body: Contacts, call: Plain) -> Document:
    """Replace the times at which the spacecraft can be uplinked to."""
    return await call.run(lambda db: spacecraft.put_contacts(db, id, body.document()["windows"]))


@router.get("/spacecraft/{id}/contacts", response_model=Contacts)
async def get_contacts(id: str, call: Plain) -> Document:
    return await call.read(lambda db: spacecraft.contacts(db, id))
