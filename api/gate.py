"""What a request must pass before its body is read: a token on /v1, and the size limit."""

from sqlalchemy import Engine
from sqlalchemy.exc import OperationalError, TimeoutError
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.problems import problem, unavailable
from services.operations import tokens


class Gate:
    def __init__(self, app: ASGIApp, engine: Engine, max_body_bytes: int) -> None:
        self.app, self.engine, self.max_body_bytes = app, engine, max_body_bytes
        self.too_large = f"the body is too large: the size limit is {max_body_bytes} bytes; send it in parts"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not scope["path"].startswith("/v1"):
            return await self.app(scope, receive, send)
        if refusal := await self._refusal(scope):
            return await refusal(scope, receive, send)
        received = 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self.max_body_bytes:
                raise HTTPException(413, self.too_large)
            return message

        return await self.app(scope, counted, send)

    async def _refusal(self, scope: Scope) -> Response | None:
        headers = Headers(scope=scope)
        scheme, _, token = headers.get("authorization", "").partition(" ")
        challenge = {"WWW-Authenticate": "Bearer"}
        if scheme.lower() != "bearer" or not token.strip():
            return problem(401, "a token is needed: send Authorization: Bearer TOKEN", challenge)
        try:
            actor = await run_in_threadpool(self._authenticate, token.strip())
        except (OperationalError, TimeoutError):
            return unavailable()
        if actor is None:
            return problem(401, "the token is not known", challenge)
        scope.setdefault("state", {})["actor"] = actor
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length) > self.max_body_bytes:
            return problem(413, self.too_large)
        return None

    def _authenticate(self, token: str) -> str | None:
        with self.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            return tokens.authenticate(connection, token)
