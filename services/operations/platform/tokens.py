"""Named, revocable bearer tokens with roles. Only their hashes are stored."""

import hashlib
import secrets
from typing import Annotated, Literal, get_args

from pydantic import Field
from sqlalchemy import Connection, func

from db import rows, tables
from services.errors import ConflictError
from services.operations.platform.audit import OWN_ACTORS, SERVICE, SYSTEM, append_to_trail
from services.operations.platform.store import NOT_YET, Page, Paging, Store
from services.shapes import Answer, Id, Moment, Request, about, values_of

Role = Literal["viewer", "telemetry", "operator", "approver", "uplink", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
ADMIN: Role = "admin"
Secret = Annotated[str | None, about("Shown once; null when an Idempotency-Key repeats the answer")]


class NewToken(Request):
    name: Id
    roles: Annotated[list[Role], Field(min_length=1, max_length=6)]


class Bearer(Answer):
    name: str
    roles: list[Role]


class Token(Bearer):
    created_at: Moment
    revoked_at: Moment | None


class TokenWithSecret(Token):
    secret: Secret


_TOKENS = Store(tables.tokens, Token)


def generate_token() -> str:
    return "sk_" + secrets.token_urlsafe(32)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _put(connection: Connection, name: str, roles: list[Role], secret: str, actor: str) -> Token:
    append_to_trail(connection, SERVICE, (actor, "token_created", {"name": name, "roles": roles}))
    token = Token(name=name, roles=roles, created_at=NOT_YET, revoked_at=None)
    return _TOKENS.upsert(connection, token, sha256=_hash(secret))


def ensure_admin(connection: Connection, token: str | None) -> str | None:
    """Make `token` the first token. Without one, make one up unless it exists, and return it.

    A first token that was revoked stays so until it is set to another value.
    """
    rows.lock_name(connection, "tokens")
    chosen = token or generate_token()
    owner = _TOKENS.one(connection, sha256=_hash(chosen))
    if (owner and owner.name == ADMIN) or (token is None and _TOKENS.one(connection, name=ADMIN)):
        return None
    if owner:
        raise ConflictError("the admin token is already another token's secret")
    _put(connection, ADMIN, list(ROLES), chosen, SYSTEM)
    return None if token else chosen


def authenticate(connection: Connection, token: str) -> Bearer | None:
    row = _TOKENS.one(connection, sha256=_hash(token))
    if row is None or row.revoked_at:
        return None
    return Bearer(name=row.name, roles=sorted(ROLES if ADMIN in row.roles else row.roles))


def create_token(connection: Connection, wanted: NewToken, actor: str) -> TokenWithSecret:
    """A name is never used twice, so that the audit trail's actors stay unambiguous."""
    rows.lock_name(connection, "tokens")
    if wanted.name in OWN_ACTORS or _TOKENS.one(connection, name=wanted.name):
        raise ConflictError(f"the name {wanted.name!r} is taken")
    secret = generate_token()
    token = _put(connection, wanted.name, sorted(set(wanted.roles)), secret, actor)
    return TokenWithSecret(**values_of(token), secret=secret)


def revoke_token(connection: Connection, name: str, actor: str) -> Token:
    rows.lock_name(connection, "tokens")
    row = _TOKENS.find(connection, name)
    if row.revoked_at:
        return row
    if not any(ADMIN in other.roles and other.name != name for other in _TOKENS.every(connection, revoked_at=None)):
        raise ConflictError("this is the last admin token: make another first")
    append_to_trail(connection, SERVICE, (actor, "token_revoked", {"name": name}))
    return _TOKENS.update(connection, name, revoked_at=func.now())


def list_tokens(connection: Connection, paging: Paging) -> Page[Token]:
    return _TOKENS.page(connection, paging)
