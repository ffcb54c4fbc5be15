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

from api.access import READERS, Guarded, allow
from api.calls import IdFilter, Paged, Plain, Post
from services.operations import watch
from services.operations.platform import Page
from services.operations.watch import Alert, Delivery, NewWebhook, Webhook, WebhookWithSecret, events_since

router = APIRouter(tags=["events"], route_class=Guarded)
_POLL_S = 0.5


@router.get("/alerts")
@allow(*READERS)
async def list_alerts(
    call: Plain, paging: Paged, open: bool | None = None, group_id: IdFilter = None, spacecraft_id: IdFilter = None
) -> Page[Alert]:
    return await call.read(lambda db: watch.list_alerts(db, paging, open, group_id, spacecraft_id))


@router.post("/alerts/{id}/acknowledge")
@allow("operator")
async def acknowledge_alert(id: str, call: Post) -> Alert:
    return await call.run(lambda db: watch.acknowledge_alert(db, id, call.actor))


@router.post("/webhooks")
@allow("admin")
async def create_webhook(body: NewWebhook, call: Post) -> WebhookWithSecret:
    return await call.run(lambda db: watch.create_webhook(db, body, call.backend.settings, call.actor))


@router.get("/webhooks")
@allow("admin")
async def list_webhooks(call: Plain, paging: Paged) -> Page[Webhook]:
    return await call.read(lambda db: watch.list_webhooks(db, paging))


@router.delete("/webhooks/{id}", status_code=204)
@allow("admin")
async def delete_webhook(id: str, call: Plain) -> None:
    await call.run(lambda db: watch.delete_webhook(db, id, call.actor))


@router.get("/webhooks/{id}/deliveries")
@allow("admin")
async def list_deliveries(id: str, call: Plain, paging: Paged) -> Page[Delivery]:
    return await call.read(lambda db: watch.list_deliveries(db, id, paging))


@router.get("/events", response_class=StreamingResponse, responses={200: {"content": {"text/event-stream": {}}}})
@allow(*READERS, "uplink")
async def stream_events(
    call: Plain,
    last_event_id: Annotated[
        int | None, Header(ge=0, le=2**62, description="Resume after this; 0 is the start")
    ] = None,
    seconds: Annotated[float, Query(ge=0, le=300, description="Then it ends, so the token is checked anew")] = 60,
) -> StreamingResponse:
    """Server-sent events: those that webhooks get, in order. Without Last-Event-ID it starts now."""
    first = last_event_id if last_event_id is not None else (await call.run(partial(events_since, position=None)))[0]

    async def stream() -> AsyncIterator[str]:
        position, deadline = first, time.monotonic() + seconds
        yield f"retry: 1000\nid: {position}\n\n"
        with suppress(OperationalError):
            while True:
                position, found = await call.run(partial(events_since, position=position))
                for event in found:
                    yield f"id: {event.position}\nevent: {event.type}\ndata: {json.dumps(event.payload)}\n\n"
                if not found and time.monotonic() >= deadline:
                    return
                await asyncio.sleep(0 if found else _POLL_S)

    headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
    return StreamingResponse(stream(), media_type="text/event-stream", headers=headers)
