"""The hash chain of an audit trail."""

from collections.abc import Mapping, Sequence
from typing import Any

from services.commands.digest import digest_of

FIRST_LINK = "0" * 64
FIELDS = ("sequence", "time", "actor", "action", "details")


def entry_hash(chain: str, previous_hash: str, entry: Mapping[str, Any]) -> str:
    return digest_of({"chain": chain, "previous_hash": previous_hash, **{name: entry[name] for name in FIELDS}})


def first_fault(chain: str, entries: Sequence[Mapping[str, Any]]) -> str | None:
    link = FIRST_LINK
    for number, entry in enumerate(entries, 1):
        if entry["sequence"] != number:
            return f"entry {number} is missing"
        if entry["hash"] != entry_hash(chain, link, entry):
            return f"entry {number} does not match its hash: it was changed or moved"
        link = entry["hash"]
    return None if entries else "the trail has no entries"
