"""What a route needs of its request: who asks, a transaction, idempotency, and waiting for a job."""

import asyncio
import hashlib
import math
import re
import time
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, field, fields
from typing import Annotated, TypeVar

from celery import Celery
from fastapi import Depends, Header, Path, Query, Request, Response
from pydantic import BeforeValidator
from sqlalchemy import Connection, Engine
from sqlalchemy.exc import OperationalError
from starlette.concurrency import run_in_threadpool

from api.readers import Readers
from services.operations.platform import Job, Paging, Settings, check_room, get_job, once, tag_of
from services.shapes import ID_PATTERN, Json, JsonObject, values_of
from workers import queue

T = TypeVar("T")
LONGEST_WAIT_S, _HURRY_AGAIN_S = 600.0, 0.5
_MEDIA_TYPES = {"csv": "text/csv", "xml": "application/xml"}
_DEADLOCK, _DEADLOCK_RETRIES = "40P01", 2


@dataclass(frozen=True)
class Backend:
    settings: Settings
    engine: Engine
    celery: Celery
    readers: Readers


@dataclass(frozen=True)
class Call:
    """`answer_kind` is the route's shape, as which an answer that was kept for an Idempotency-Key is read."""

    backend: Backend
    actor: str
    key: str | None = None
    fingerprint: str = ""
    answer_kind: Json = None

    async def read(self, action: Callable[[Connection], T]) -> T:
        return await self.backend.readers.read(action)

    async def run(self, action: Callable[[Connection], T]) -> T:
        """In one transaction on a worker thread, and only once for an Idempotency-Key."""

        def transaction() -> T:
            with self.backend.engine.begin() as connection:
                if self.key is None:
                    return action(connection)
                return once(connection, self.actor, self.key, self.fingerprint, self.answer_kind, action)

        for _ in range(_DEADLOCK_RETRIES):
            try:
                return await run_in_threadpool(transaction)
            except OperationalError as error:
                if getattr(error.orig, "sqlstate", None) != _DEADLOCK:
                    raise
        return await run_in_threadpool(transaction)


async def _call(request: Request) -> Call:
    return Call(request.app.state.backend, request.state.bearer.name)


async def _post(
    request: Request,
    idempotency_key: Annotated[
        str | None,
        Header(min_length=1, max_length=255, description="The same key and request give the first answer again"),
    ] = None,
) -> Call:
    fingerprint = ""
    if idempotency_key:
        target = request.scope["raw_path"] + b"?" + request.scope["query_string"]
        # A form's boundary is new each time that it is sent.
        boundary = request.headers.get("content-type", "").partition("boundary=")[2].strip('"').encode()
        fingerprint = hashlib.sha256(target + b"\n" + (await request.body()).replace(boundary, b"")).hexdigest()
    answer_kind = request.scope["route"].response_model
    return Call(request.app.state.backend, request.state.bearer.name, idempotency_key, fingerprint, answer_kind)


Plain = Annotated[Call, Depends(_call)]
Post = Annotated[Call, Depends(_post)]


@dataclass(frozen=True)
class Waiter:
    call: Call
    response: Response
    wait_s: float
    hurried: dict[str, float] = field(default_factory=dict)

    async def started(self, call: Call, submit: Callable[[Connection], Job]) -> Job:
        """Submits a job, announces it once that is committed, and waits as the client prefers."""

        def if_there_is_room(connection: Connection) -> Job:
            job = submit(connection)
            check_room(connection, call.backend.settings)
            return job

        job = await call.run(if_there_is_room)
        await run_in_threadpool(queue.announce, self.call.backend.celery, job.id)
        self.response.headers["Location"] = f"/v1/jobs/{job.id}"
        return await self.waited(job.id)

    async def waited(self, id: str) -> Job:
        async for _ in self.turns():
            job = await self.call.read(lambda connection: get_job(connection, id))
            if job.status not in ("queued", "running"):
                break
        return job

    async def turns(self) -> AsyncIterator[float]:
        """The seconds waited: at once, and then now and again for as long as the client prefers."""
        started = time.monotonic()
        yield 0.0
        while (waited := time.monotonic() - started) < self.wait_s:
            await asyncio.sleep(min(0.02 + waited / 50, 0.5, self.wait_s - waited))
            yield waited

    async def hurry_outlook(self, group_id: str) -> None:
        """Wakes a worker for it, and again now and then, since a message may be lost."""
        if time.monotonic() - self.hurried.get(group_id, -math.inf) > _HURRY_AGAIN_S:
            self.hurried[group_id] = time.monotonic()
            await run_in_threadpool(queue.announce, self.call.backend.celery, group_id, task=queue.OUTLOOK_TASK)


async def _waiter(
    call: Plain,
    response: Response,
    prefer: Annotated[str, Header(description="wait=N holds the answer until the work is done or N seconds pass")] = "",
) -> Waiter:
    wanted = re.search(r'\bwait\s*=\s*"?([0-9]+(?:\.[0-9]+)?)', prefer, re.IGNORECASE)
    return Waiter(call, response, min(float(wanted[1]), LONGEST_WAIT_S) if wanted else 0.0)


async def _paging(
    cursor: Annotated[str | None, Query(max_length=200, description="next_cursor of the page before")] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> Paging:
    return Paging(cursor, limit)


Wait = Annotated[Waiter, Depends(_waiter)]
Paged = Annotated[Paging, Depends(_paging)]
NewId = Annotated[str, Path(pattern=ID_PATTERN)]
IfMatch = Annotated[str | None, Header(max_length=2000, description="The ETag of its GET; 412 if it has changed since")]
IdFilter = Annotated[str | None, Query(pattern=ID_PATTERN)]


def tagged(response: Response, answer: T, settings: type) -> T:
    """The ETag is that of the settings in the answer."""
    response.headers["ETag"] = tag_of(settings(**values_of(answer, settings)))
    return answer


def as_read(stored: type, settings: type) -> BeforeValidator:
    """For the body of a PUT, which may be what its GET gave: the fields that only the service sets are passed over."""
    added = {one.name for one in fields(stored)} - {one.name for one in fields(settings)}
    return BeforeValidator(
        lambda body: {k: v for k, v in body.items() if k not in added} if isinstance(body, dict) else body
    )


def download(text: str, name: str, format: str, file_name: str | None = None) -> Response:
    if format == "canonical":
        return Response(text, media_type="application/json")
    file_name = file_name or f"{name}.{format.replace('-', '.')}"
    headers = {"Content-Disposition": f'attachment; filename="{file_name}"'}
    return Response(text, headers=headers, media_type=_MEDIA_TYPES.get(format[-3:], "text/plain"))


TEXT_ANSWERS: dict[int | str, JsonObject] = {
    200: {"content": {kind: {"schema": {"type": "string"}} for kind in ("text/plain", *_MEDIA_TYPES.values())}}
}
