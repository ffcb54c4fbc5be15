"""Designs, line-of-sight options and simulations."""

from typing import Annotated, Literal

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse
from pydantic import Field

from api.access import READERS, Guarded, allow
from api.calls import Plain, Post, Wait
from services.geo.design import SlotDesignRequest
from services.operations import studies
from services.operations.platform import Job
from services.operations.studies import (
    FormationDesign,
    FormationDesignRequest,
    LineOfSightRequest,
    LineOfSightStudy,
    Simulation,
    SlotDesign,
)
from services.shapes import Request, Whole
from services.simulation.scenario import Scenario

router = APIRouter(tags=["studies"], route_class=Guarded)


class OptionChoice(Request):
    option: Annotated[Whole, Field(ge=1, le=10000)]


@router.post("/slot-designs")
@allow("operator")
async def design_slot(body: SlotDesignRequest, call: Post) -> SlotDesign:
    """Answers at once. A slot that cannot fit is refused with the reason."""
    return await call.run(lambda _: studies.design_slot(body))


@router.post("/formation-designs", status_code=202)
@allow("operator")
async def design_formation(body: FormationDesignRequest, call: Post, wait: Wait) -> Job:
    return await wait.started(call, lambda db: studies.FORMATION_DESIGN.submit(db, body, call.actor))


@router.get("/formation-designs/{id}")
@allow(*READERS)
async def get_formation_design(id: str, call: Plain) -> FormationDesign:
    return await call.read(lambda db: studies.FORMATION_DESIGNS.get(db, id))


@router.post("/groups/{id}/line-of-sight", status_code=202)
@allow("operator")
async def study_line_of_sight(id: str, call: Post, wait: Wait, body: LineOfSightRequest | None = None) -> Job:
    """Predict violations, and find the front of recovery options."""
    asked = body or LineOfSightRequest()
    return await wait.started(call, lambda db: studies.request_line_of_sight(db, id, asked, call.actor))


@router.get("/line-of-sight/{id}")
@allow(*READERS)
async def get_line_of_sight(id: str, call: Plain) -> LineOfSightStudy:
    return await call.read(lambda db: studies.LINE_OF_SIGHT_STUDIES.get(db, id))


@router.post("/line-of-sight/{id}/choose", status_code=202)
@allow("operator")
async def choose_line_of_sight_option(id: str, body: OptionChoice, call: Post, wait: Wait) -> Job:
    """Runs a cycle that verifies the option and proposes its command set."""
    return await wait.started(call, lambda db: studies.choose_option(db, id, body.option, call.actor))


@router.post("/simulations", status_code=202)
@allow("operator")
async def start_simulation(body: Scenario, call: Post, wait: Wait) -> Job:
    return await wait.started(call, lambda db: studies.request_simulation(db, body, call.backend.settings, call.actor))


@router.get("/simulations/{id}", response_model=Simulation, responses={200: {"content": {"text/html": {}}}})
@allow(*READERS)
async def get_simulation(id: str, call: Plain, format: Literal["json", "html"] = "json") -> Simulation | Response:
    """As HTML, the report is one file with its plots that opens offline."""
    if format == "json":
        return await call.run(lambda db: studies.SIMULATIONS.get(db, id))
    headers = {"Content-Disposition": 'attachment; filename="simulation.html"'}
    return HTMLResponse(await call.run(lambda db: studies.simulation_report(db, id)), headers=headers)
