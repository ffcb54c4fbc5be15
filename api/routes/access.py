"""Tokens."""

from fastapi import APIRouter, Request

from api.access import Guarded
from api.calls import Paged, Plain, Post
from api.models import service as models
from api.models.common import Page
from services.operations import tokens
from services.operations.records import Document

router = APIRouter(tags=["tokens"], route_class=Guarded)


@router.get("/me", response_model=models.Bearer)
async def whoami(request: Request) -> Document:
    return {"name": request.state.bearer.name, "roles": sorted(request.state.bearer.roles)}


@router.post("/tokens", response_model=models.TokenWithSecret)
async def create_token(body: models.NewToken, call: Post) -> Document:
    return await call.run(lambda db: tokens.create(db, body.name, body.roles, call.actor))


@router.get("/tokens", response_model=Page[models.Token])
async def list_tokens(call: Plain, paging: Paged) -> Document:
    return await call.read(lambda db: tokens.listing(db, paging))


@router.delete("/tokens/{name}", response_model=models.Token)
async def revoke_token(name: str, call: Plain) -> Document:
    return await call.run(lambda db: tokens.revoke(db, name, call.actor))
