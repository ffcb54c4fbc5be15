"""The whole audit trail, replays, and metrics."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, CollectorRegistry, Gauge, generate_latest

from api.access import READERS, Guarded, allow
from api.calls import Paged, Plain, Post, Wait
from services.operations import platform
from services.operations.cycles import REPLAYS, Replay, request_replay
from services.operations.overview import gauges
from services.operations.platform import ChainEntry, Job, Page

router = APIRouter(tags=["record"], route_class=Guarded)
unversioned = APIRouter(tags=["health"], route_class=Guarded)


@router.get("/audit")
@allow(*READERS)
async def list_audit_entries(call: Plain, paging: Paged, chain: str | None = None) -> Page[ChainEntry]:
    """By chain and sequence. Chains are cycles' ids, spacecraft:ID, group:ID and service."""
    return await call.read(lambda db: platform.list_audit_entries(db, paging, chain))


@router.post("/cycles/{id}/replays", status_code=202)
@allow("operator")
async def replay_cycle(id: str, call: Post, wait: Wait) -> Job:
    """Compute a cycle again from its recorded inputs, and compare the commands."""
    return await wait.started(call, lambda db: request_replay(db, id, call.actor))


@router.get("/replays/{id}")
@allow(*READERS)
async def get_replay(id: str, call: Plain) -> Replay:
    return await call.read(lambda db: REPLAYS.get(db, id))


@unversioned.get("/metrics", response_class=PlainTextResponse)
@allow(*READERS)
async def get_metrics(request: Request, call: Plain) -> Response:
    """For Prometheus: this process's requests, and the whole installation's state."""
    state = CollectorRegistry()
    for name, description, label, values in await call.run(gauges):
        gauge = Gauge(f"stationkeeper_{name}", description, [label] if label else [], registry=state)
        for key, value in values.items():
            (gauge.labels(key) if label else gauge).set(value)
    return Response(
        generate_latest(request.app.state.registry) + generate_latest(state), media_type=CONTENT_TYPE_PLAIN_0_0_4
    )
