"""The FastAPI application and its OpenAPI description."""

from importlib.metadata import version

import yaml
from fastapi import Depends, FastAPI
from fastapi.security import HTTPBearer
from prometheus_client import CollectorRegistry

from api import console, description, problems
from api.access import all_guarded
from api.calls import Backend
from api.gate import Gate, Observer
from api.readers import Readers
from api.routes import (
    command_sets,
    events,
    ground,
    groups,
    health,
    jobs,
    orbits,
    overview,
    record,
    spacecraft,
    studies,
    telemetry,
    tokens,
)
from db import engine
from services.operations.platform import Settings
from workers import queue

_ROUTES = (spacecraft, telemetry, orbits, ground, groups, command_sets, overview, studies, jobs, events, record, tokens)


def _routed() -> FastAPI:
    app = FastAPI(
        title="Stationkeeper",
        summary="Telemetry in, verified stationkeeping commands out",
        version=version("stationkeeper"),
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        docs_url=None,
        redoc_url=None,
    )
    app.include_router(health.router)
    app.include_router(console.router)
    # The gate checks the token; this only declares it.
    bearer = Depends(HTTPBearer(auto_error=False))
    for module in _ROUTES:
        app.include_router(all_guarded(module.router), prefix="/v1", dependencies=[bearer], responses={"default": {}})
    app.include_router(all_guarded(record.unversioned), dependencies=[bearer])
    generated = app.openapi
    app.openapi = lambda: description.completed(generated())  # type: ignore[method-assign]
    return app


def create_app(settings: Settings) -> FastAPI:
    app = _routed()
    url = settings.database_url
    app.state.backend = Backend(settings, engine.connect(url), queue.make_celery(settings), Readers(url))
    # The gate has readers of its own, so that a claim never waits for someone's long list.
    app.add_middleware(Gate, readers=Readers(url), requests_a_second=settings.max_requests_a_second)
    app.state.registry = CollectorRegistry()
    app.add_middleware(Observer, registry=app.state.registry)
    problems.install(app)
    return app


def openapi_yaml() -> str:
    return yaml.safe_dump(_routed().openapi(), sort_keys=False, width=110, allow_unicode=True)
