"""What consoles draw."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import JSONResponse

from api.access import READERS, Guarded, allow
from api.calls import Paged, Plain
from services.operations.cycles import CycleTracks, Tracks, tracks_of_cycle, tracks_of_group
from services.operations.overview import GroupStatus, fleet_status
from services.operations.platform import Page
from services.operations.studies import Example, example_scenarios

router = APIRouter(tags=["overview"], route_class=Guarded)
Points = Annotated[int, Query(ge=50, le=20000, description="About the most in each series")]


@router.get("/fleet")
@allow(*READERS)
async def get_fleet(call: Plain, paging: Paged) -> Page[GroupStatus]:
    """Each group's margins, age of telemetry, next burn, open command sets, propellant and alerts."""
    return await call.run(lambda db: fleet_status(db, paging))


@router.get("/groups/{id}/tracks", response_model=Tracks)
@allow(*READERS)
async def get_tracks(
    id: str, call: Plain, days: Annotated[float, Query(ge=0, le=3700)] = 30, points: Points = 1500
) -> Response:
    """The cycles' predictions, each from its fitted orbits until the next cycle, back from the latest as_of."""
    return await call.run(lambda db: JSONResponse(tracks_of_group(db, id, days, points)))


@router.get("/cycles/{id}/prediction", response_model=CycleTracks)
@allow(*READERS)
async def get_prediction(id: str, call: Plain, points: Points = 1500) -> Response:
    return await call.run(lambda db: JSONResponse(tracks_of_cycle(db, id, points)))


@router.get("/example-scenarios")
@allow(*READERS)
def list_example_scenarios() -> Page[Example]:
    """Bodies for POST /v1/simulations."""
    return example_scenarios()
