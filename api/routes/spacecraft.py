"""Spacecraft and their burns."""

from typing import Annotated

from fastapi import APIRouter, Query

from api.access import READERS, Guarded, allow
from api.calls import NewId, Paged, Plain, Post
from services.commands.spacecraft import Spacecraft
from services.operations import commanding, configuration, fleet
from services.operations.fleet import (
    ContactWindows,
    Ledger,
    OutsideBurn,
    StoredBurn,
    StoredSpacecraft,
    ThrusterCalibration,
)
from services.operations.platform import Page

router = APIRouter(tags=["spacecraft"], route_class=Guarded)


@router.put("/spacecraft/{id}")
@allow("operator")
async def put_spacecraft(id: NewId, body: Spacecraft, call: Plain) -> StoredSpacecraft:
    """Register or replace a spacecraft. A change supersedes the unclaimed command sets of its groups."""
    return await call.run(lambda db: configuration.put_spacecraft(db, id, body, call.actor))


@router.get("/spacecraft")
@allow(*READERS)
async def list_spacecraft(call: Plain, paging: Paged) -> Page[StoredSpacecraft]:
    return await call.read(lambda db: fleet.list_spacecraft(db, paging))


@router.get("/spacecraft/{id}")
@allow(*READERS)
async def get_spacecraft(id: str, call: Plain) -> StoredSpacecraft:
    return await call.read(lambda db: fleet.get_spacecraft(db, id))


@router.post("/spacecraft/{id}/burns")
@allow("operator")
async def report_burn(id: NewId, body: OutsideBurn, call: Post) -> StoredBurn:
    """Report a burn that this service did not command, so that fits and predictions include it."""
    return await call.run(lambda db: commanding.report_outside_burn(db, id, body, call.actor))


@router.get("/spacecraft/{id}/burns")
@allow(*READERS)
async def list_burns(id: str, call: Plain, paging: Paged) -> Page[StoredBurn]:
    return await call.read(lambda db: fleet.list_burns(db, id, paging))


@router.get("/spacecraft/{id}/calibrations")
@allow(*READERS)
async def list_calibrations(id: str, call: Plain) -> Page[ThrusterCalibration]:
    return await call.read(lambda db: fleet.list_calibrations(db, id))


@router.get("/spacecraft/{id}/propellant")
@allow(*READERS)
async def get_propellant_ledger(id: str, call: Plain, limit: Annotated[int, Query(ge=1, le=10000)] = 1000) -> Ledger:
    """The latest burns, oldest first, each with the mass that it leaves."""
    return await call.read(lambda db: fleet.propellant_ledger(db, id, limit))


@router.put("/spacecraft/{id}/contacts")
@allow("uplink", "operator")
async def put_contacts(id: str, body: ContactWindows, call: Plain) -> ContactWindows:
    """Replace the times at which the spacecraft can be uplinked to."""
    return await call.run(lambda db: fleet.put_contacts(db, id, body))


@router.get("/spacecraft/{id}/contacts")
@allow(*READERS, "uplink")
async def get_contacts(id: str, call: Plain) -> ContactWindows:
    return await call.read(lambda db: fleet.get_contacts(db, id))
