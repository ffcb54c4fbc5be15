"""Alerts, webhooks and the event stream."""

import asyncio
import json
import time
from collections.abc import AsyncIterator
from contextlib import suppress
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Header, Query
from fastapi.responses import StreamingResponse
from sqlalchemy.exc import OperationalError

from api.access import Guarded
from api.calls import IdFilter, Paged, Plain, Post
from api.models import service as models
from api.models.common import Page
from services.operations import alerts, events, webhooks
from services.operations.records import Document

router = APIRouter(tags=["events"], route_class=Guarded)
_POLL_S = 0.5


@router.get("/alerts", response_model=Page[models.Alert])
async def list_alerts(
    call: Plain, paging: Paged, open: bool | None = None, group_id: IdFilter = None, spacecraft_id: IdFilter = None
) -> Document:
    return await call.read(
        lambda db: alerts.listing(db, paging, open=open, group_id=group_id, spacecraft_id=spacecraft_id)
    )


@router.post("/alerts/{id}/acknowledge", response_model=models.Alert)
async def acknowledge_alert(id: str, call: Post) -> Document:
    return await call.run(lambda db: alerts.acknowledge(db, id, call.actor))


@router.post("/webhooks", response_model=models.WebhookWithSecret)
async def create_webhook(body: models.NewWebhook, call: Post) -> Document:
    return await call.run(lambda db: webhooks.create(db, body.document(), call.backend.settings, call.actor))


@router.get("/webhooks", response_model=Page[models.Webhook])
async def list_webhooks(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: webhooks.listing(db, paging))


@router.delete("/webhooks/{id}", status_code=204)
async def delete_webhook(id: str, call: Plain) -> None:
    await call.run(lambda db: webhooks.delete(db, id, call.actor))


@router.get("/webhooks/{id}/deliveries", response_model=Page[models.Delivery])
async def list_deliveries(id: str, call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: webhooks.deliveries(db, id, paging))


@router.get("/events", response_class=StreamingResponse, responses={200: {"content": {"text/event-stream": {}}}})
async def stream_events(
    call: Plain,
    last_event_id: Annotated[
        int | None, Header(ge=0, le=2**62, description="Resume after this; 0 is the start")
    ] = None,
    seconds: Annotated[float, Query(ge=0, le=300, description="Then it ends, so the token is checked anew")] = 60,
) -> StreamingResponse:
    """Server-sent events: those that webhooks get, in order. Without Last-Event-ID it starts now."""
    first = last_event_id if last_event_id is not None else (await call.run(partial(events.since, position=None)))[0]

    async def stream() -> AsyncIterator[str]:
        position, deadline = first, time.monotonic() + seconds
        yield f"retry: 1000\nid: {position}\n\n"
        with suppress(OperationalError):
            while True:
                position, found = await call.run(partial(events.since, position=position))
                for place, event in found:
                    yield f"id: {place}\nevent: {event['type']}\ndata: {json.dumps(event)}\n\n"
                if not found and time.monotonic() >= deadline:
                    return
                await asyncio.sleep(0 if found else _POLL_S)

    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
    return StreamingResponse(stream(), media_type="text/event-stream", headers=headers)
