"""What consoles draw."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from api.access import Guarded
from api.calls import Paged, Plain
from api.models import overview as models
from api.models.common import Page
from services.operations import examples, fleet, tracks
from services.operations.records import Document

router = APIRouter(tags=["overview"], route_class=Guarded)
Points = Annotated[int, Query(ge=50, le=20000, description="About the most in each series")]


@router.get("/fleet", response_model=Page[models.GroupStatus])
async def get_fleet(call: Plain, paging: Paged) -> Document:
    """Each group's margins, age of telemetry, next burn, open command sets, propellant and alerts."""
    return await call.run(lambda db: fleet.listing(db, paging))


@router.get("/groups/{id}/tracks", response_model=models.Tracks)
async def get_tracks(
    id: str, call: Plain, days: Annotated[float, Query(ge=0, le=3700)] = 30, points: Points = 1500
) -> Response:
    """The cycles' predictions, each from its fitted orbits until the next cycle, back from the latest as_of."""
    return await call.run(lambda db: JSONResponse(tracks.of_group(db, id, days, points)))


@router.get("/cycles/{id}/prediction", response_model=models.Prediction)
async def get_prediction(id: str, call: Plain, points: Points = 1500) -> Response:
    return await call.run(lambda db: JSONResponse(tracks.of_cycle(db, id, points)))


@router.get("/example-scenarios", response_model=Page[models.Example])
def list_example_scenarios() -> Document:
    """Bodies for POST /v1/simulations."""
    return examples.scenarios()
