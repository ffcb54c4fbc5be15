"""Webhooks, signed as Standard Webhooks specifies. An event is delivered at least once, in no promised order."""

import base64
import hmac
import json
import logging
import secrets
import time
from datetime import timedelta
from typing import Annotated, Literal

import httpx
from sqlalchemy import Connection, Engine, func

from db import events as outbox
from db import rows, tables
from services.errors import InvalidInputError
from services.operations.platform import (
    SERVICE,
    Numbered,
    Page,
    Paging,
    Secret,
    Settings,
    Store,
    append_to_trail,
    check_allowed,
    outbound_client,
    without_secrets,
)
from services.operations.watch.events import EVENTS, Event
from services.shapes import Answer, Moment, Request, Text, about, values_of

log = logging.getLogger(__name__)

_PREFIX = "whsec_"
RETRY_AFTER_S = (2, 10, 60, 300, 1800, 7200, 18000, 36000, 36000)
_TIMEOUT_S, _LEASE_S, _ROUND_S = 5.0, 30.0, 10.0


class NewWebhook(Request):
    url: Annotated[Text, about("Its host must be in STATIONKEEPER_ALLOWED_HOSTS")]
    topics: Annotated[
        tuple[Literal["cycle", "command_set", "alert", "outlook"], ...], about("All by default", max_length=4)
    ] = ()


class Webhook(Answer):
    id: str
    url: str
    topics: list[str]


class WebhookWithSecret(Webhook):
    secret: Secret


class Delivery(Answer):
    event_id: str
    attempts: int
    error: str | None
    due_at: Annotated[Moment | None, about("Of the next attempt; null once delivered or given up")]
    delivered_at: Moment | None


class _Hook(Numbered):
    url: str
    topics: list[str]
    secret: str

    @property
    def answer(self) -> Webhook:
        return Webhook(id=self.id, url=without_secrets(self.url), topics=self.topics)


class _Attempt(Delivery):
    serial: int
    webhook_id: str


_HOOKS = Store(tables.webhooks, _Hook)
_DELIVERIES, _ATTEMPTS = Store(tables.deliveries, Delivery), Store(tables.deliveries, _Attempt)


def create_webhook(connection: Connection, wanted: NewWebhook, settings: Settings, actor: str) -> WebhookWithSecret:
    check_allowed(wanted.url, settings)
    secret = _PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    hook = _HOOKS.insert(connection, _Hook(url=wanted.url, topics=list(wanted.topics), secret=secret)).answer
    append_to_trail(connection, SERVICE, (actor, "webhook_created", hook))
    return WebhookWithSecret(**values_of(hook), secret=secret)


def delete_webhook(connection: Connection, id: str, actor: str) -> None:
    hook = _HOOKS.find(connection, id).answer
    _HOOKS.delete(connection, id=id)
    append_to_trail(connection, SERVICE, (actor, "webhook_deleted", hook))


def list_webhooks(connection: Connection, paging: Paging) -> Page[Webhook]:
    return _HOOKS.page(connection, paging).viewed(lambda hook: hook.answer)


def list_deliveries(connection: Connection, id: str, paging: Paging) -> Page[Delivery]:
    return _DELIVERIES.page(connection, paging, webhook_id=_HOOKS.find(connection, id).id)


def has_deliveries(engine: Engine) -> bool:
    with engine.connect() as connection:
        return outbox.any_delivery_due(connection)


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
                if (taken := outbox.take_delivery(connection, _LEASE_S, failing)) is None:
                    return
                delivery = _ATTEMPTS.read(taken)
                hook, event = _HOOKS.find(connection, delivery.webhook_id), EVENTS.find(connection, delivery.event_id)
            error, now, due_at = _post(hook, event, settings), func.clock_timestamp(), None
            if error:
                failing.add(hook.id)
                log.warning("webhook %s: attempt %d failed: %s", hook.id, delivery.attempts, error)
                if delivery.attempts <= len(RETRY_AFTER_S):
                    due_at = now + timedelta(seconds=RETRY_AFTER_S[delivery.attempts - 1])
            outcome = {"error": error, "due_at": due_at, "delivered_at": None if error else now}
            with engine.begin() as connection:
                connection.execute(
                    tables.deliveries.update().where(tables.deliveries.c.serial == delivery.serial).values(outcome)
                )


def _post(hook: _Hook, event: Event, settings: Settings) -> str | None:
    """What went wrong, if anything. The answer's body is never read."""
    body = json.dumps(event.payload).encode()
    headers = signed_headers(hook.secret, event.id, int(time.time()), body) | {"Content-Type": "application/json"}
    try:
        with (
            outbound_client(hook.url, settings, _TIMEOUT_S) as client,
            client.stream("POST", hook.url, content=body, headers=headers) as answer,
        ):
            return None if answer.is_success else f"it answered {answer.status_code}"
    except InvalidInputError as error:
        return str(error)
    except httpx.HTTPError as error:
        return type(error).__name__
