"""Every error as an RFC 9457 problem document."""

import json
import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import OperationalError, TimeoutError
from starlette.exceptions import HTTPException

from services import errors
from services.operations.telemetry import NothingUsableError
from services.shapes import Answer, dump

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
_STATUS = {
    errors.TooLargeError: 413,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.ForbiddenError: 403,
    errors.PreconditionError: 412,
    errors.OverloadedError: 429,
}
_MOST_NAMED = 5
# In JSON's words, where pydantic would use Python's.
_EXPECTED = {"dataclass_type": "an object", "tuple_type": "a list"}


class Problem(Answer):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str


def problem(status: int, detail: str, headers: Mapping[str, str] | None = None, **more: Any) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail, **more}
    return Response(json.dumps(body), status, headers, MEDIA_TYPE)


def unavailable() -> Response:
    return problem(503, "the database cannot be reached or is overloaded; try again", {"Retry-After": "2"})


def install(app: FastAPI) -> None:
    @app.exception_handler(errors.StationkeeperError)
    async def refused(_: Request, error: errors.StationkeeperError) -> Response:
        status = next((code for kind, code in _STATUS.items() if isinstance(error, kind)), 422)
        if isinstance(error, NothingUsableError):
            return problem(status, str(error), rejected=dump(error.rejected))
        return problem(status, str(error), {"Retry-After": "10"} if status == 429 else None)

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, error: RequestValidationError) -> Response:
        found = error.errors()
        more = f"; and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
        status = 400 if found[0]["type"] == "json_invalid" else 422
        return problem(status, "; ".join(map(describe, found[:_MOST_NAMED])) + more)

    @app.exception_handler(HTTPException)
    async def http(request: Request, error: HTTPException) -> Response:
        said = {
            400: "the body is not valid JSON: it is not UTF-8, or is nested too deeply",
            404: f"there is no route {request.url.path[:200]}",
            405: f"this route does not take {request.method}",
        }
        return problem(error.status_code, said.get(error.status_code, error.detail), error.headers)

    @app.exception_handler(OperationalError)
    @app.exception_handler(TimeoutError)
    async def database(_: Request, error: Exception) -> Response:
        log.warning("a request failed in the database: %s", type(getattr(error, "orig", error)).__name__)
        return unavailable()

    @app.exception_handler(Exception)
    async def unexpected(_: Request, error: Exception) -> Response:
        return problem(500, f"internal error ({type(error).__name__}); the API's log has the details")


def describe(error: Mapping[str, Any]) -> str:
    """One of pydantic's findings, in a line."""
    kind, given = error["type"], error.get("input")
    if kind == "json_invalid":
        where = f" at character {error['loc'][-1]}" if error["loc"] else ""
        cause = error["ctx"]["error"].replace("recursion limit exceeded", "nested too deeply")
        return f"the body is not valid JSON: {cause}{where}"
    if isinstance(given, bytes):
        return "the body must be JSON, sent with Content-Type: application/json"
    parts = (f"[{part}]" if isinstance(part, int) else f".{part[:60]}" for part in error["loc"])
    where = "".join(parts).removeprefix(".body").lstrip(".") or "body"
    if kind in ("extra_forbidden", "unexpected_keyword_argument"):
        return f"{where}: unknown field"
    if kind == "finite_number":
        return f"{where}: must be a finite number, not NaN or infinity"
    if kind in _EXPECTED:
        return f"{where}: must be {_EXPECTED[kind]}"
    shown = f", not {str(given)[:60]!r}" if kind in ("literal_error", "string_pattern_mismatch") else ""
    return f"{where}: {error['msg'].removeprefix('Value error, ').replace('Tuple should', 'List should')}{shown}"
