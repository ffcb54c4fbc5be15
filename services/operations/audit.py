"""Append-only, hash-chained audit trails. A cycle's chain is named by its id."""

from collections.abc import Sequence

from sqlalchemy import Connection, select

from db import rows, tables
from db.rows import Record
from services.commands.command_set import digest_of
from services.operations import clock
from services.operations.records import Document

SYSTEM = "system"
_FIRST_LINK = "0" * 64
_FIELDS = ("sequence", "time", "actor", "action", "details")


def _hash(chain: str, previous_hash: str, entry: Document) -> str:
    return digest_of({"chain": chain, "previous_hash": previous_hash, **{name: entry[name] for name in _FIELDS}})


def append(connection: Connection, chain: str, *entries: tuple[str, str, Document]) -> None:
    """Each entry is an actor, an action and its details."""
    table = tables.audit_entries
    rows.lock_name(connection, f"audit {chain}")
    query = select(table.c.sequence, table.c.hash).where(table.c.chain == chain)
    last = connection.execute(query.order_by(table.c.sequence.desc()).limit(1)).first()
    sequence, link = (last.sequence, last.hash) if last else (0, _FIRST_LINK)
    time, new = str(clock.now()), []
    for number, (actor, action, details) in enumerate(entries, sequence + 1):
        entry = {"sequence": number, "time": time, "actor": actor, "action": action, "details": details}
        link = _hash(chain, link, entry)
        new.append({"chain": chain, "hash": link, **entry})
    connection.execute(table.insert(), new)


def trail(connection: Connection, chain: str) -> Document:
    return _checked(chain, rows.every(connection, tables.audit_entries, chain=chain))


def _checked(chain: str, stored: Sequence[Record]) -> Document:
    items, link, fault = [], _FIRST_LINK, None if stored else "the trail has no entries"
    for number, row in enumerate(stored, 1):
        entry = {name: row._mapping[name] for name in _FIELDS}
        if fault is None and row.sequence != number:
            fault = f"entry {number} is missing"
        if fault is None and row.hash != _hash(chain, link, entry):
            fault = f"entry {number} does not match its hash: it was changed or moved"
        items.append({**entry, "previous_hash": link, "hash": row.hash})
        link = row.hash
    return {"items": items, "next_cursor": None, "chain": chain, "verified": fault is None, "fault": fault}
