"""Bearer tokens. Only their hashes are stored."""

import hashlib
import secrets

from sqlalchemy import Connection

from db import rows, tables

ADMIN = "admin"


def generate() -> str:
    return "sk_" + secrets.token_urlsafe(32)


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def ensure_admin(connection: Connection, token: str | None) -> str | None:
    """Make `token` the first token. Without one, make one up unless it exists, and return it."""
    rows.lock_name(connection, "first token")
    if token is None and rows.one(connection, tables.tokens, name=ADMIN):
        return None
    chosen = token or generate()
    rows.upsert(connection, tables.tokens, name=ADMIN, sha256=_hash(chosen))
    return None if token else chosen


def authenticate(connection: Connection, token: str) -> str | None:
    """The token's name."""
    row = rows.one(connection, tables.tokens, sha256=_hash(token))
    return row.name if row else None
