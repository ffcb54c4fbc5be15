"""The open routes that say whether the service works."""

from contextlib import suppress

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from sqlalchemy.exc import SQLAlchemyError

from api.calls import Backend
from api.problems import problem
from services.operations.platform import live_workers
from workers import queue

router = APIRouter(tags=["health"])


@router.get("/healthz")
async def alive() -> dict[str, str]:
    return {"status": "alive"}


@router.get("/readyz")
def ready(request: Request) -> Response:
    """200 when the database, the broker and a worker all answer; otherwise 503, naming what does not."""
    backend: Backend = request.app.state.backend
    parts = {"database": False, "broker": queue.is_reachable(backend.celery), "worker": False}
    with suppress(SQLAlchemyError), backend.engine.connect() as connection:
        parts.update(worker=live_workers(connection) > 0, database=True)
    if missing := [name for name, there in parts.items() if not there]:
        return problem(503, f"not ready: no {', no '.join(missing)}", None, **parts)
    return JSONResponse({"status": "ready", **parts})
