"""Which roles may use which route, and how large a body it takes. Both are checked before the body is read."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.types import Message

_READERS = ("viewer", "operator", "approver")
_EXCEPTIONS = {
    ("telemetry", "operator"): "post_telemetry post_telemetry_file post_tracking post_relative_measurements",
    ("approver",): "approve",
    ("approver", "operator"): "reject",
    ("uplink",): "claim report_uplinked report_in_doubt",
    ("uplink", "operator"): "report_executed put_contacts",
    (*_READERS, "uplink"): "list_command_sets get_command_set stream_events get_contacts",
    (*_READERS, "uplink", "telemetry"): "whoami",
    ("admin",): "create_token list_tokens revoke_token create_webhook list_webhooks delete_webhook list_deliveries",
}
_ROLES = {name: roles for roles, names in _EXCEPTIONS.items() for name in names.split()}
_BULK = {*_EXCEPTIONS["telemetry", "operator"].split(), "upload_environment_file"}
SMALL_BODY_BYTES = 2**20


class Guarded(APIRoute):
    """Reading is for viewers, operators and approvers, and changing for operators, but for the exceptions."""

    def __init__(self, path: str, endpoint: Callable[..., Any], **more: Any) -> None:
        self.roles = _ROLES.get(endpoint.__name__, _READERS if "GET" in more["methods"] else ("operator",))
        more["openapi_extra"] = {**(more.get("openapi_extra") or {}), "x-roles": list(self.roles)}
        super().__init__(path, endpoint, **more)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def guarded(request: Request) -> Response:
            if not request.state.bearer.roles.intersection(self.roles):
                raise HTTPException(403, f"this needs the role {' or '.join(self.roles)}")
            most = request.app.state.backend.settings.max_body_bytes
            return await handle(_limited(request, most if self.name in _BULK else min(most, SMALL_BODY_BYTES)))

        return guarded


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
