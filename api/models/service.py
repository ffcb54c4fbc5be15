"""Tokens, webhooks, alerts, contacts and replays."""

from typing import Any, Literal

from pydantic import Field

from api.models.common import Answer, Id, Request, Text
from api.models.groups import Window
from services.operations.alerts import Kind
from services.operations.tokens import Role

_ONCE = "Shown once; null when an Idempotency-Key repeats the answer"


class NewToken(Request):
    name: Id
    roles: list[Role] = Field(min_length=1, max_length=6)


class Bearer(Answer):
    name: str
    roles: list[Role]


class Token(Bearer):
    created_at: str
    revoked_at: str | None


class TokenWithSecret(Token):
    secret: str | None = Field(description=_ONCE)


class NewWebhook(Request):
    url: Text = Field(description="Its host must be in STATIONKEEPER_ALLOWED_HOSTS")
    topics: list[Literal["cycle", "command_set", "alert"]] = Field([], max_length=3, description="All by default")


class Webhook(Answer):
    id: str
    url: str
    topics: list[str]


class WebhookWithSecret(Webhook):
    secret: str | None = Field(description=_ONCE)


class Delivery(Answer):
    event_id: str
    attempts: int
    error: str | None
    due_at: str | None = Field(description="Of the next attempt; null once delivered or given up")
    delivered_at: str | None


class Alert(Answer):
    id: str
    kind: Kind
    message: str
    group_id: str | None
    spacecraft_id: str | None
    cycle_id: str | None
    open: bool
    acknowledged_by: str | None
    created_at: str


class Contacts(Request):
    windows: list[Window] = Field(max_length=2000, description="With none, the spacecraft is always in contact")


class ChainEntry(Answer):
    chain: str
    sequence: int
    time: str
    actor: str
    action: str
    details: dict[str, Any]
    hash: str


class Replay(Answer):
    id: str
    cycle_id: str
    same: bool = Field(description="To a tick of on-time and a ten-thousandth of each size")
    bit_for_bit: bool
    differences: list[str]
    commands: dict[str, list[dict[str, Any]]]
    software_versions: dict[str, str]
