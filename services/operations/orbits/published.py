"""Choosing, among the ephemerides that a neighbour's operator has sent, those that its path follows."""

import hashlib

from sqlalchemy import Connection

from db import rows
from services.astro.constants import DAY
from services.astro.ephemeris import LONGEST_GAP_S
from services.astro.time import Epoch
from services.operations.fleet import SPACECRAFT, is_foreign
from services.operations.orbits.evidence import hardware_of
from services.operations.orbits.selection import Selection, TelemetryArc
from services.operations.telemetry import BATCHES, EPHEMERIS, BatchRow, last_chunks, last_of
from services.shapes import values_of

# An ephemeris may start this long after the present, and is followed for so long at most: past the longest cycle.
_LATEST_START_S, _LONGEST_S = 3 * DAY, 70 * DAY


def select_ephemerides(connection: Connection, spacecraft_id: str, as_of: Epoch) -> Selection | None:
    """None unless no group commands the spacecraft, and no other telemetry of it is newer."""
    if not (is_foreign(connection, spacecraft_id) and (chosen := _chosen(connection, spacecraft_id, as_of))):
        return None
    arc = TelemetryArc(
        start=max(chosen[0].first, min(as_of, chosen[0].last) + -LONGEST_GAP_S),
        end=min(chosen[-1].last, as_of + _LONGEST_S),
        batches=tuple(one.id for one in chosen),
        count=sum(one.accepted for one in chosen),
        sha256=hashlib.sha256("".join(one.sha256 for one in chosen).encode()).hexdigest(),
    )
    hardware = hardware_of(connection, SPACECRAFT.find(connection, spacecraft_id), as_of)
    return Selection(
        **values_of(hardware), telemetry=arc, stations={}, earlier_orbit=None, calibrations={}, burns_from=as_of,
        followed_from=as_of,
    )  # fmt: skip


def _chosen(connection: Connection, spacecraft_id: str, as_of: Epoch) -> list[BatchRow]:
    """The newest that covers the present, and those that take over from it, in order of their starts."""
    seen = last_of(last_chunks(connection, spacecraft_id, as_of), as_of)
    found = BATCHES.every(connection, spacecraft_id=spacecraft_id, format=EPHEMERIS, last=rows.at_least(seen or as_of))
    kept = sorted((one for one in found if not one.withdrawal), key=lambda one: one.serial)
    ahead = sorted((one for one in kept if one.first > as_of), key=lambda one: (one.first, one.serial))
    covering = [one for one in kept if one.first <= as_of < one.last]
    soon = [one for one in ahead[:1] if one.first - as_of < _LATEST_START_S]
    chosen = covering[-1:] or soon or [one for one in kept if one.last <= as_of][-1:]
    for one in ahead if chosen else ():
        newer, later = one.serial > chosen[-1].serial, one.first >= chosen[-1].last
        if (newer or later) and one.first - chosen[-1].last <= LONGEST_GAP_S:
            chosen.append(one)
    return chosen
