"""Named, revocable bearer tokens with roles. Only their hashes are stored."""

import hashlib
import secrets
from typing import Literal, NamedTuple, get_args

from sqlalchemy import Connection, func

from db import rows, tables
from db.rows import Record
from services.errors import ConflictError
from services.operations import audit, clock, records
from services.operations.records import Document, Paging

Role = Literal["viewer", "telemetry", "operator", "approver", "uplink", "admin"]
ROLES: tuple[Role, ...] = get_args(Role)
ADMIN = "admin"


class Bearer(NamedTuple):
    name: str
    roles: frozenset[str]


def generate() -> str:
    return "sk_" + secrets.token_urlsafe(32)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def ensure_admin(connection: Connection, token: str | None) -> str | None:
    """Make `token` the first token. Without one, make one up unless it exists, and return it.

    A first token that was revoked stays so until it is set to another value.
    """
    rows.lock_name(connection, "tokens")
    known = rows.one(connection, tables.tokens, name=ADMIN)
    if known and (token is None or known.sha256 == _hash(token)):
        return None
    chosen = token or generate()
    if rows.one(connection, tables.tokens, sha256=_hash(chosen)):
        raise ConflictError("the admin token is already another token's secret")
    rows.upsert(connection, tables.tokens, name=ADMIN, sha256=_hash(chosen), roles=list(ROLES), revoked_at=None)
    audit.append(connection, audit.SERVICE, (audit.SYSTEM, "token_created", {"name": ADMIN, "roles": ROLES}))
    return None if token else chosen


def authenticate(connection: Connection, token: str) -> Bearer | None:
    row = rows.one(connection, tables.tokens, sha256=_hash(token))
    if row is None or row.revoked_at:
        return None
    return Bearer(row.name, frozenset(ROLES if ADMIN in row.roles else row.roles))


def create(connection: Connection, name: str, roles: list[Role], actor: str) -> Document:
    """A name is never used twice, so that the audit trail's actors stay unambiguous."""
    rows.lock_name(connection, "tokens")
    if name in audit.OWN_ACTORS or rows.one(connection, tables.tokens, name=name):
        raise ConflictError(f"the name {name!r} is taken")
    secret = generate()
    row = rows.insert(connection, tables.tokens, name=name, sha256=_hash(secret), roles=sorted(set(roles)))
    audit.append(connection, audit.SERVICE, (actor, "token_created", {"name": name, "roles": row.roles}))
    return _view(row) | {"secret": secret}


def revoke(connection: Connection, name: str, actor: str) -> Document:
    rows.lock_name(connection, "tokens")
    row = records.find(connection, tables.tokens, name)
    if row.revoked_at:
        return _view(row)
    if not any(
        ADMIN in other.roles and other.name != name for other in rows.every(connection, tables.tokens, revoked_at=None)
    ):
        raise ConflictError("this is the last admin token: make another first")
    audit.append(connection, audit.SERVICE, (actor, "token_revoked", {"name": name}))
    return _view(rows.update(connection, tables.tokens, name, revoked_at=func.now()))


def listing(connection: Connection, paging: Paging) -> Document:
    return records.listing(connection, tables.tokens, paging, _view)


def _view(row: Record) -> Document:
    return {
        "name": row.name,
        "roles": row.roles,
        "created_at": clock.text(row.created_at),
        "revoked_at": clock.text(row.revoked_at),
    }
