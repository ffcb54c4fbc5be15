"""The whole audit trail, replays, and metrics."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, CollectorRegistry, Gauge, generate_latest

from api.access import Guarded
from api.calls import Paged, Plain, Post, Wait
from api.models.common import Job, Page
from api.models.service import ChainEntry, Replay
from services.operations import audit, metrics, replay, studies
from services.operations.records import Document

router = APIRouter(tags=["record"], route_class=Guarded)
unversioned = APIRouter(tags=["health"], route_class=Guarded)


@router.get("/audit", response_model=Page[ChainEntry])
async def list_audit_entries(call: Plain, paging: Paged, chain: str | None = None) -> Document:
    """By chain and sequence. Chains are cycles' ids, spacecraft:ID, group:ID and service."""
    return await call.read(lambda db: audit.listing(db, paging, chain))


@router.post("/cycles/{id}/replays", response_model=Job, status_code=202)
async def replay_cycle(id: str, call: Post, wait: Wait) -> Document:
    """Compute a cycle again from its recorded inputs, and compare the commands."""
    return await wait.started(call, lambda db: replay.request(db, id, call.actor))


@router.get("/replays/{id}", response_model=Replay)
async def get_replay(id: str, call: Plain) -> Document:
    return await call.read(lambda db: studies.get(db, replay.KIND, id))


@unversioned.get("/metrics", response_class=PlainTextResponse)
async def get_metrics(request: Request, call: Plain) -> Response:
    """For Prometheus: this process's requests, and the whole installation's state."""
    state = CollectorRegistry()
    for name, description, label, values in await call.run(metrics.gauges):
        gauge = Gauge(f"stationkeeper_{name}", description, [label] if label else [], registry=state)
        for key, value in values.items():
            (gauge.labels(key) if label else gauge).set(value)
    return Response(
        generate_latest(request.app.state.registry) + generate_latest(state), media_type=CONTENT_TYPE_PLAIN_0_0_4
    )
