"""Append-only, hash-chained audit trails. A cycle's chain is named by its id."""

from typing import Annotated

from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection, select, tuple_

from db import rows, tables
from services.commands.chain import FIRST_LINK, entry_hash, first_fault
from services.errors import InvalidInputError
from services.operations.platform import clock
from services.operations.platform.store import Page, Paging, Store
from services.shapes import Answer, JsonObject, about, dump, values_of

SYSTEM, SCHEDULER, AUTO_APPROVER = OWN_ACTORS = "system", "scheduler", "auto-approval"
SERVICE = "service"


class ChainEntry(Answer):
    chain: str
    sequence: int
    time: str
    actor: str
    action: str
    details: JsonObject
    hash: str


class AuditEntry(Answer):
    chain: SkipJsonSchema[str]
    sequence: int
    time: str
    actor: str
    action: str
    details: JsonObject
    previous_hash: str
    hash: str


class AuditTrail(Answer):
    items: list[AuditEntry]
    next_cursor: str | None
    chain: str
    verified: Annotated[bool, about("Whether every hash was found right just now")]
    fault: str | None


_ENTRIES = Store(tables.audit_entries, ChainEntry)


def append_to_trail(connection: Connection, chain: str, *entries: tuple[str, str, object]) -> None:
    """Each entry is an actor, an action, and details that `dump` makes an object of."""
    table = _ENTRIES.table
    rows.lock_name(connection, f"audit {chain}")
    query = select(table.c.sequence, table.c.hash).where(table.c.chain == chain)
    last = connection.execute(query.order_by(table.c.sequence.desc()).limit(1)).first()
    sequence, link = (last.sequence, last.hash) if last else (0, FIRST_LINK)
    time, new = str(clock.now()), []
    for number, (actor, action, details) in enumerate(entries, sequence + 1):
        entry = {"sequence": number, "time": time, "actor": actor, "action": action, "details": dump(details)}
        link = entry_hash(chain, link, entry)
        new.append({"chain": chain, "hash": link, **entry})
    connection.execute(table.insert(), new)


def read_trail(connection: Connection, chain: str) -> AuditTrail:
    entries = [values_of(entry) for entry in _ENTRIES.every(connection, chain=chain)]
    links, fault = [FIRST_LINK, *(entry["hash"] for entry in entries)], first_fault(chain, entries)
    items = [AuditEntry(**entry, previous_hash=link) for entry, link in zip(entries, links, strict=False)]
    return AuditTrail(items=items, next_cursor=None, chain=chain, verified=fault is None, fault=fault)


def list_audit_entries(connection: Connection, paging: Paging, chain: str | None) -> Page[ChainEntry]:
    table = _ENTRIES.table
    sequence, _, after = (paging.cursor or "0 ").partition(" ")
    if not (sequence.isdecimal() and len(sequence) < 10 and (after + (chain or "")).isprintable()):
        raise InvalidInputError("the cursor or the chain is not one that this list gave")
    query = select(table).where(tuple_(table.c.chain, table.c.sequence) > (after, int(sequence)))
    query = query.where(table.c.chain == chain) if chain else query
    found = _ENTRIES.read_all(connection.execute(query.order_by(*table.primary_key).limit(paging.limit)))
    full = len(found) == paging.limit
    return Page(items=found, next_cursor=f"{found[-1].sequence} {found[-1].chain}" if full else None)
