"""What every request passes: an id, a log line and a timing; and under /v1 a token and its rate limit."""

import logging
import math
import re
import time
import uuid

from prometheus_client import CollectorRegistry, Histogram
from sqlalchemy.exc import OperationalError, TimeoutError
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.problems import problem, unavailable
from api.readers import Readers
from services.operations.platform import authenticate, logging_about

log = logging.getLogger(__name__)

_BURST_S = 5.0


class Observer:
    def __init__(self, app: ASGIApp, registry: CollectorRegistry) -> None:
        self.app = app
        self.seconds = Histogram(
            "stationkeeper_request_seconds", "Time to answer", ("route", "status"), registry=registry
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        given, started = Headers(scope=scope).get("x-request-id", ""), time.perf_counter()
        id = given if re.fullmatch(r"[\w.-]{1,64}", given, re.ASCII) else uuid.uuid4().hex

        async def observed(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update({"X-Request-ID": id, "X-Content-Type-Options": "nosniff"})
                route, seconds = getattr(scope.get("route"), "name", "none"), time.perf_counter() - started
                self.seconds.labels(route, message["status"]).observe(seconds)
                actor = getattr(scope.get("state", {}).get("bearer"), "name", None)
                fields = {"route": route, "status": message["status"], "seconds": round(seconds, 4), "actor": actor}
                log.log(
                    logging.INFO if actor or message["status"] >= 400 else logging.DEBUG,
                    "request",
                    extra={"fields": fields},
                )
            await send(message)

        with logging_about(request_id=id):
            return await self.app(scope, receive, observed)


class Gate:
    def __init__(self, app: ASGIApp, readers: Readers, requests_a_second: float) -> None:
        self.app, self.readers, self.rate = app, readers, requests_a_second
        self.paid_until: dict[str, float] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        guarded = scope["type"] == "http" and scope["path"].startswith(("/v1", "/metrics"))
        refusal = await self._refusal(scope) if guarded else None
        await (refusal or self.app)(scope, receive, send)

    async def _refusal(self, scope: Scope) -> Response | None:
        scheme, _, token = Headers(scope=scope).get("authorization", "").partition(" ")
        challenge = {"WWW-Authenticate": "Bearer"}
        if scheme.lower() != "bearer" or not token.strip():
            return problem(401, "a token is needed: send Authorization: Bearer TOKEN", challenge)
        try:
            bearer = await self.readers.read(lambda connection: authenticate(connection, token.strip()))
        except (OperationalError, TimeoutError):
            return unavailable()
        if bearer is None:
            return problem(401, "the token is not known, or was revoked", challenge)
        scope.setdefault("state", {})["bearer"] = bearer
        now = time.monotonic()
        due = max(self.paid_until.get(bearer.name, now), now) + 1 / self.rate
        if due - now > _BURST_S:
            wait = {"Retry-After": str(math.ceil(due - now - _BURST_S))}
            return problem(429, f"this token is over the rate limit of {self.rate:g} requests a second", wait)
        self.paid_until[bearer.name] = due
        return None
