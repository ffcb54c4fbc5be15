"""The FastAPI application and its OpenAPI description."""

from importlib.metadata import version
from typing import Any

import yaml
from fastapi import Depends, FastAPI
from fastapi.security import HTTPBearer

from api import problems
from api.calls import Backend
from api.gate import Gate
from api.models.common import Problem
from api.routes import command_sets, ground, groups, health, jobs, orbits, spacecraft, studies, telemetry
from db import engine
from services.operations.settings import Settings
from workers import queue

_ROUTES = (spacecraft, telemetry, orbits, ground, groups, command_sets, studies, jobs)
_PROBLEM = {"content": {problems.MEDIA_TYPE: {"schema": Problem.model_json_schema()}}, "description": "A problem"}


def _routed() -> FastAPI:
    app = FastAPI(
        title="Stationkeeper",
        summary="Telemetry in, verified stationkeeping commands out",
        version=version("stationkeeper"),
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        redoc_url=None,
    )
    app.include_router(health.router)
    # The gate checks the token; this only declares it.
    bearer = Depends(HTTPBearer(auto_error=False))
    for module in _ROUTES:
        app.include_router(module.router, prefix="/v1", dependencies=[bearer], responses={"default": {}})
    described = app.openapi

    def with_problems() -> dict[str, Any]:
        schema = described()
        schema["components"]["responses"] = {"Problem": _PROBLEM}
        for path in schema["paths"].values():
            for operation in path.values():
                operation["responses"]["default"] = {"$ref": "#/components/responses/Problem"}
        return schema

    app.openapi = with_problems  # type: ignore[method-assign]
    return app


def create_app(settings: Settings) -> FastAPI:
    app = _routed()
    app.state.backend = backend = Backend(settings, engine.connect(settings.database_url), queue.make_celery(settings))
    app.add_middleware(Gate, engine=backend.engine, max_body_bytes=settings.max_body_bytes)
    problems.install(app)
    return app


def openapi_yaml() -> str:
    return yaml.safe_dump(_routed().openapi(), sort_keys=False, width=110, allow_unicode=True)
