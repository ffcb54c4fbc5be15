"""Append-only, hash-chained audit trails. A cycle's chain is named by its id."""

from sqlalchemy import Connection, select, tuple_

from db import rows, tables
from services.commands.chain import FIRST_LINK, entry_hash, first_fault
from services.errors import InvalidInputError
from services.operations import clock
from services.operations.records import Document, Paging

SYSTEM, SCHEDULER, AUTO_APPROVER = OWN_ACTORS = "system", "scheduler", "auto-approval"
SERVICE = "service"


def append(connection: Connection, chain: str, *entries: tuple[str, str, Document]) -> None:
    """Each entry is an actor, an action and its details."""
    table = tables.audit_entries
    rows.lock_name(connection, f"audit {chain}")
    query = select(table.c.sequence, table.c.hash).where(table.c.chain == chain)
    last = connection.execute(query.order_by(table.c.sequence.desc()).limit(1)).first()
    sequence, link = (last.sequence, last.hash) if last else (0, FIRST_LINK)
    time, new = str(clock.now()), []
    for number, (actor, action, details) in enumerate(entries, sequence + 1):
        entry = {"sequence": number, "time": time, "actor": actor, "action": action, "details": details}
        link = entry_hash(chain, link, entry)
        new.append({"chain": chain, "hash": link, **entry})
    connection.execute(table.insert(), new)


def trail(connection: Connection, chain: str) -> Document:
    entries = [dict(row._mapping) for row in rows.every(connection, tables.audit_entries, chain=chain)]
    links, fault = [FIRST_LINK, *(entry["hash"] for entry in entries)], first_fault(chain, entries)
    items = [entry | {"previous_hash": link} for entry, link in zip(entries, links, strict=False)]
    return {"items": items, "next_cursor": None, "chain": chain, "verified": fault is None, "fault": fault}


def listing(connection: Connection, paging: Paging, chain: str | None) -> Document:
    table = tables.audit_entries
    sequence, _, after = (paging.cursor or "0 ").partition(" ")
    if not (sequence.isdecimal() and len(sequence) < 10 and (after + (chain or "")).isprintable()):
        raise InvalidInputError("the cursor or the chain is not one that this list gave")
    query = select(table).where(tuple_(table.c.chain, table.c.sequence) > (after, int(sequence)))
    query = query.where(table.c.chain == chain) if chain else query
    found = [dict(row._mapping) for row in connection.execute(query.order_by(*table.primary_key).limit(paging.limit))]
    full = len(found) == paging.limit
    return {"items": found, "next_cursor": f"{found[-1]['sequence']} {found[-1]['chain']}" if full else None}
