"""An outlook's first step: read how things stand, in one snapshot, and find which orbits need a fit."""

from dataclasses import dataclass

from sqlalchemy import Connection

from db import outlooks as queries
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.planning import KeepClear
from services.cycle.evidence import Evidence, arc_s_of
from services.cycle.neighbours import kept_ids
from services.operations.commanding import SETS, UNCLAIMED, Basis, SetRow, basis_now
from services.operations.cycles import CYCLES, CycleRow, latest_cycle, standing_cycle
from services.operations.fleet import SPACECRAFT, GroupRow, neighbours_of
from services.operations.orbits import (
    Hardware,
    Selection,
    TrackedOrbit,
    hardware_of,
    load_evidence,
    new_telemetry_agrees,
    select_ephemerides,
    select_evidence,
    tracked_orbits,
)

OPEN = (*UNCLAIMED, "claimed")
# An orbit is fitted again once the telemetry has run on for this share of an arc, however well it agrees.
_REFIT_ARCS = 0.5


@dataclass(frozen=True)
class CycleWithSets:
    cycle: CycleRow
    sets: list[SetRow]


@dataclass(frozen=True)
class Gathered:
    """`offering` is the cycle that has open sets. `orbits` still serve; the other spacecraft are `to_fit`.

    Among those are the neighbours with an ephemeris, which is read each time instead.
    """

    group: GroupRow
    as_of: Epoch
    changes: list[int]
    basis: Basis
    keep_clear: tuple[KeepClear, ...]
    latest: CycleRow | None
    standing: CycleWithSets | None
    offering: CycleWithSets | None
    stored: dict[str, TrackedOrbit]
    orbits: dict[str, tuple[TrackedOrbit, Hardware]]
    to_fit: dict[str, tuple[Selection, Evidence]]
    environment: Environment


def gather_outlook(connection: Connection, group: GroupRow, environment: Environment, wall_clock: Epoch) -> Gathered:
    latest = latest_cycle(connection, group.id)
    standing = _with_sets(
        connection, latest if latest is None or latest.stands else standing_cycle(connection, group.id)
    )
    offering = standing if standing and any(one.status in OPEN for one in standing.sets) else None
    if not offering and (other := SETS.newest(connection, group_id=group.id, status=OPEN)):
        offering = _with_sets(connection, CYCLES.find(connection, other.cycle_id))
    counted_on = offering.cycle.id if offering else None
    basis, stored = basis_now(connection, group.id, counted_on), tracked_orbits(connection, group.id)
    newest = [last for id in kept_ids(group.config.strategy) if (last := basis.telemetry[id].last)]
    as_of = max(newest if group.config.simulated and newest else [wall_clock, *newest])
    published = {
        id: (chosen, load_evidence(connection, id, chosen, environment))
        for id, mark in basis.telemetry.items()
        if mark.last is None and (chosen := select_ephemerides(connection, id, as_of))
    }
    fitted = {id: orbit for id, orbit in stored.items() if id not in published}
    orbits = orbits_that_serve(connection, group, basis, fitted, counted_on, environment)
    orbits = {id: known for id, known in orbits.items() if not _wants_a_fit(stored[id], known[0])}
    to_fit = {
        id: published.get(id) or _evidence(connection, id, counted_on, environment, None if mark.last else as_of)
        for id, mark in basis.telemetry.items()
        if id not in orbits
    }
    observers = {one.source for _, evidence in to_fit.values() for one in evidence.observations.sightings}
    to_fit |= {id: _evidence(connection, id, counted_on, environment) for id in observers & orbits.keys()}
    return Gathered(
        group=group,
        as_of=as_of,
        changes=queries.unseen_changes(connection, group.id),
        basis=basis,
        keep_clear=neighbours_of(connection, group.id),
        latest=latest,
        standing=standing,
        offering=offering,
        stored=stored,
        orbits={id: known for id, known in orbits.items() if id not in to_fit},
        to_fit=to_fit,
        environment=environment,
    )


def orbits_that_serve(
    connection: Connection,
    group: GroupRow,
    basis: Basis,
    stored: dict[str, TrackedOrbit],
    counted_on: str | None,
    environment: Environment,
) -> dict[str, tuple[TrackedOrbit, Hardware]]:
    """Those whose past is as it was, and with which all new telemetry agrees; each as having seen it."""
    known = {
        row.id: (stored[row.id], hardware_of(connection, row, stored[row.id].burns_from, counted_on))
        for row in SPACECRAFT.every(connection, id=tuple(basis.telemetry.keys() & stored.keys()))
    }
    members = {id: orbit.member(id, hardware) for id, (orbit, hardware) in known.items()}
    serving = {}
    for id, (orbit, hardware) in known.items():
        mark = basis.telemetry[id]
        if not orbit.rests_on_the_same(mark, hardware, group.config):
            continue
        if mark == orbit.seen:
            serving[id] = orbit, hardware
        elif new_telemetry_agrees(connection, id, orbit, mark, members, group.config, environment):
            serving[id] = orbit.having_seen(mark, hardware, group.config), hardware
    return serving


def _wants_a_fit(before: TrackedOrbit, now: TrackedOrbit) -> bool:
    """More data may also clear a suspicion."""
    aged = now.last_seen - now.state.epoch > _REFIT_ARCS * arc_s_of(now.state)
    return now.seen != before.seen and (aged or bool(now.doubts) or now.outdated)


def _with_sets(connection: Connection, cycle: CycleRow | None) -> CycleWithSets | None:
    return CycleWithSets(cycle, SETS.every(connection, cycle_id=cycle.id)) if cycle else None


def _evidence(
    connection: Connection, id: str, counted_on: str | None, environment: Environment, end: Epoch | None = None
) -> tuple[Selection, Evidence]:
    selection = select_evidence(connection, id, None, end, counted_on)
    return selection, load_evidence(connection, id, selection, environment)
