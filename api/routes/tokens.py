"""Tokens."""

from fastapi import APIRouter, Request

from api.access import READERS, Guarded, allow
from api.calls import Paged, Plain, Post
from services.operations import platform
from services.operations.platform import Bearer, NewToken, Page, Token, TokenWithSecret

router = APIRouter(tags=["tokens"], route_class=Guarded)


@router.get("/me")
@allow(*READERS, "uplink", "telemetry")
async def whoami(request: Request) -> Bearer:
    return request.state.bearer


@router.post("/tokens")
@allow("admin")
async def create_token(body: NewToken, call: Post) -> TokenWithSecret:
    return await call.run(lambda db: platform.create_token(db, body, call.actor))


@router.get("/tokens")
@allow("admin")
async def list_tokens(call: Plain, paging: Paged) -> Page[Token]:
    return await call.read(lambda db: platform.list_tokens(db, paging))


@router.delete("/tokens/{name}")
@allow("admin")
async def revoke_token(name: str, call: Plain) -> Token:
    return await call.run(lambda db: platform.revoke_token(db, name, call.actor))
