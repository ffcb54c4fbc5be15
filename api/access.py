"""Who may use a route, and how large a body it takes. Both are checked before the body is read."""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Any, TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.types import Message

from services.operations.platform import Role

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])
READERS: tuple[Role, ...] = ("viewer", "operator", "approver")
SMALL_BODY_BYTES = 2**20


class UnguardedRouteError(TypeError):
    def __init__(self, path: str) -> None:
        super().__init__(f"the route {path} declares no roles: put it on a Guarded router, with @allow under it")


@dataclass(frozen=True)
class Access:
    roles: tuple[Role, ...]
    bulk: bool


def allow(*roles: Role, bulk: bool = False) -> Callable[[Endpoint], Endpoint]:
    """Goes between a route's decorator and its function. Any one of the roles is enough."""

    def declared(endpoint: Endpoint) -> Endpoint:
        vars(endpoint)["access"] = Access(roles, bulk)
        return endpoint

    return declared


class Guarded(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **more: Any) -> None:
        if "access" not in vars(endpoint):
            raise UnguardedRouteError(path)
        self.access: Access = vars(endpoint)["access"]
        more["openapi_extra"] = {**(more.get("openapi_extra") or {}), "x-roles": list(self.access.roles)}
        super().__init__(path, endpoint, **more)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            if set(request.state.bearer.roles).isdisjoint(self.access.roles):
                raise HTTPException(403, f"this needs the role {' or '.join(self.access.roles)}")
            most = request.app.state.backend.settings.max_body_bytes
            return await handle(_limited(request, most if self.access.bulk else min(most, SMALL_BODY_BYTES)))

        return guarded


def all_guarded(router: APIRouter) -> APIRouter:
    for route in router.routes:
        if not isinstance(route, Guarded):
            raise UnguardedRouteError(getattr(route, "path", ""))
    return router


def _limited(request: Request, most: int) -> Request:
    refusal = HTTPException(413, f"the body is too large: the size limit here is {most} bytes")
    length, received = request.headers.get("content-length", ""), 0
    if length.isdecimal() and int(length) > most:
        raise refusal

    async def counted() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > most:
            raise refusal
        return message

    return Request(request.scope, counted)
