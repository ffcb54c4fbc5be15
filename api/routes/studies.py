"""Designs, line-of-sight options and simulations."""

from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from api.access import Guarded
from api.calls import Plain, Post, Wait
from api.models import studies as models
from api.models.common import Job
from services.operations import designs, jobs, sight, simulations, studies
from services.operations.records import Document

router = APIRouter(tags=["studies"], route_class=Guarded)


@router.post("/slot-designs", response_model=models.SlotDesign)
async def design_slot(body: models.SlotWish, call: Post) -> Document:
    """Answers at once. A slot that cannot fit is refused with the reason."""
    return await call.run(lambda _: designs.slot(body.document()))


@router.post("/formation-designs", response_model=Job, status_code=202)
async def design_formation(body: models.FormationWish, call: Post, wait: Wait) -> Document:
    return await wait.started(call, lambda db: jobs.submit(db, designs.JOB, body.document(), call.actor))


@router.get("/formation-designs/{id}", response_model=models.FormationDesign)
async def get_formation_design(id: str, call: Plain) -> Document:
    return await call.read(lambda db: studies.get(db, "formation-designs", id))


@router.post("/groups/{id}/line-of-sight", response_model=Job, status_code=202)
async def study_line_of_sight(id: str, call: Post, wait: Wait, body: models.SightRequest | None = None) -> Document:
    """Predict violations, and find the front of recovery options."""
    options = body.document() if body else {}
    return await wait.started(call, lambda db: sight.request(db, id, options, call.actor))


@router.get("/line-of-sight/{id}", response_model=models.SightStudy)
async def get_line_of_sight(id: str, call: Plain) -> Document:
    return await call.read(lambda db: studies.get(db, sight.KIND, id))


@router.post("/line-of-sight/{id}/choose", response_model=Job, status_code=202)
async def choose_line_of_sight_option(id: str, body: models.SightChoice, call: Post, wait: Wait) -> Document:
    """Runs a cycle that verifies the option and proposes its command set."""
    return await wait.started(call, lambda db: sight.choose(db, id, body.option, call.actor))


@router.post("/simulations", response_model=Job, status_code=202)
async def start_simulation(body: models.Scenario, call: Post, wait: Wait) -> Document:
    settings = call.backend.settings
    return await wait.started(call, lambda db: simulations.request(db, body.document(), settings, call.actor))


@router.get("/simulations/{id}", response_model=models.Simulation, responses={200: {"content": {"text/html": {}}}})
async def get_simulation(id: str, call: Plain, format: Literal["json", "html"] = "json") -> Document | Response:
    """As HTML, the report is one file with its plots that opens offline."""
    if format == "json":
        return await call.run(lambda db: studies.get(db, "simulations", id))
    headers = {"Content-Disposition": 'attachment; filename="simulation.html"'}
    return HTMLResponse(await call.run(lambda db: simulations.report(db, id)), headers=headers)
