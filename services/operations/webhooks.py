"""Webhooks, signed as Standard Webhooks specifies. An event is delivered at least once, in no promised order."""

import base64
import hmac
import json
import logging
import secrets
import time
from datetime import timedelta

import httpx
from sqlalchemy import Connection, Engine, func

from db import events as outbox
from db import rows, tables
from db.rows import Record
from services.errors import InvalidInputError
from services.operations import audit, clock, events, outbound, records
from services.operations.records import Document, Paging
from services.operations.settings import Settings

log = logging.getLogger(__name__)

_PREFIX = "whsec_"
RETRY_AFTER_S = (2, 10, 60, 300, 1800, 7200, 18000, 36000, 36000)
_TIMEOUT_S, _LEASE_S, _ROUND_S = 5.0, 30.0, 10.0


def create(connection: Connection, request: Document, settings: Settings, actor: str) -> Document:
    outbound.check_allowed(request["url"], settings)
    secret = _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    row = rows.insert(connection, tables.webhooks, url=request["url"], topics=request["topics"], secret=secret)
    audit.append(connection, audit.SERVICE, (actor, "webhook_created", _view(row)))
    return _view(row) | {"secret": secret}


def delete(connection: Connection, id: str, actor: str) -> None:
    row = records.find(connection, tables.webhooks, id)
    rows.delete(connection, tables.webhooks, id=id)
    audit.append(connection, audit.SERVICE, (actor, "webhook_deleted", _view(row)))


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, tables.webhooks, paging, _view)


def deliveries(connection: Connection, id: str, paging: Paging) -> Document:
    def view(row: Record) -> Document:
        times = {"due_at": clock.text(row.due_at), "delivered_at": clock.text(row.delivered_at)}
        return {"event_id": row.event_id, "attempts": row.attempts, "error": row.error, **times}

    return records.listing(
        connection, tables.deliveries, paging, view, webhook_id=records.find(connection, tables.webhooks, id).id
    )


def _view(row: Record) -> Document:
    return {"id": row.id, "url": outbound.without_secrets(row.url), "topics": row.topics}


def signed_headers(secret: str, id: str, timestamp: int, body: bytes) -> dict[str, str]:
    signature = hmac.digest(
        base64.b64decode(secret.removeprefix(_PREFIX)), f"{id}.{timestamp}.".encode() + body, "sha256"
    )
    return {
        "webhook-id": id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }


def deliver_due(engine: Engine, settings: Settings) -> None:
    """One round at a time in the whole installation, so that a dead receiver holds up one process at most."""
    deadline, failing = time.monotonic() + _ROUND_S, set[str]()
    with engine.begin() as guard:
        if not rows.try_lock_name(guard, "webhook round"):
            return
        while time.monotonic() < deadline:
            with engine.begin() as connection:
                if (delivery := outbox.take_delivery(connection, _LEASE_S, failing)) is None:
                    return
                hook = records.find(connection, tables.webhooks, delivery.webhook_id)
                event = records.find(connection, tables.events, delivery.event_id)
            error, now = _post(hook, event, settings), func.clock_timestamp()
            outcome: Document = {"error": error, "due_at": None, "delivered_at": None if error else now}
            if error:
                failing.add(hook.id)
                log.warning("webhook %s: attempt %d failed: %s", hook.id, delivery.attempts, error)
                if delivery.attempts <= len(RETRY_AFTER_S):
                    outcome["due_at"] = now + timedelta(seconds=RETRY_AFTER_S[delivery.attempts - 1])
            with engine.begin() as connection:
                connection.execute(
                    tables.deliveries.update().where(tables.deliveries.c.serial == delivery.serial).values(outcome)
                )


def _post(hook: Record, event: Record, settings: Settings) -> str | None:
    """What went wrong, if anything. The answer's body is never read."""
    body = json.dumps(events.payload(event)).encode()
    headers = signed_headers(hook.secret, event.id, int(time.time()), body) | {"Content-Type": "application/json"}
    try:
        with (
            outbound.client(hook.url, settings, _TIMEOUT_S) as client,
            client.stream("POST", hook.url, content=body, headers=headers) as answer,
        ):
            return None if answer.is_success else f"it answered {answer.status_code}"
    except InvalidInputError as error:
        return str(error)
    except httpx.HTTPError as error:
        return type(error).__name__
