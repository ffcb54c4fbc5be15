"""A cycle's last step: write down its solutions, its command sets and the start of its audit trail."""

import logging
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import Connection

from db import rows
from services.commands.command_set import Command, as_planned
from services.cycle.group import Auto
from services.cycle.run import Outcome
from services.operations.commanding import Basis, SetRow, approve_by_rule, lock_group, propose, supersede
from services.operations.cycles.alerts import alert_of_cycle
from services.operations.cycles.compute import Computed
from services.operations.cycles.drafts import draft_sets, in_time
from services.operations.cycles.gather import inputs_hold
from services.operations.cycles.history import BestEffort, Cycle, store_cycle
from services.operations.cycles.inputs import CycleInputs
from services.operations.cycles.reviews import record_review
from services.operations.cycles.tracks import store_prediction
from services.operations.cycles.waivers import waive_by_rule
from services.operations.fleet import GROUPS, make_due
from services.operations.orbits import Orbit, TrackedOrbit, store_scored, track_orbits
from services.operations.platform import (
    NOT_YET,
    SYSTEM,
    InputsChangedError,
    JobRow,
    append_to_trail,
    logging_about,
    now,
)
from services.operations.watch import emit

log = logging.getLogger(__name__)


def record(connection: Connection, job: JobRow, inputs: CycleInputs, basis: Basis, computed: Computed) -> str:
    """Returns the cycle's id. A dry run leaves nothing but itself."""
    if not inputs_hold(connection, lock_group(connection, inputs.group_id), inputs):
        raise InputsChangedError
    id, reviewed = rows.new_id(), [one.review for one in computed.reviewed]
    outcome, drafts = in_time(inputs, computed.outcome, draft_sets(id, inputs, computed.outcome))
    outcome = replace(outcome, doubts=[*outcome.doubts, *(doubt for one in reviewed for doubt in one.doubts)])
    basis = basis if inputs.dry_run else _track(connection, inputs, basis, outcome, drafts)
    drafts = tuple(replace(one, basis=basis) for one in drafts)

    reviews = tuple(record_review(connection, one) for one in computed.reviewed)
    orbits = [
        store_scored(connection, name, solution, inputs.members[name].pinned(inputs.environment), computed.scores[name])
        for name, solution in outcome.solutions.items()
        if name in inputs.members and not inputs.dry_run
    ]
    cycle = replace(
        _cycle(id, job, inputs, outcome, drafts),
        warnings=[*outcome.warnings, *filter(None, (one.warning for one in reviewed))],
        orbit_determination_ids={orbit.spacecraft_id: orbit.id for orbit in orbits},
        reviews=reviews,
    )
    passed = outcome.status in ("planned", "no_action") and not inputs.dry_run
    waivable = drafts if outcome.best_effort and not inputs.dry_run else ()
    row = store_cycle(connection, cycle, passed and not inputs.line_of_sight, outcome.terms, basis, waivable)
    if computed.prediction:
        store_prediction(connection, row, computed.prediction)
    _start_trail(connection, job, inputs, cycle, orbits, outcome.commands)
    if inputs.dry_run:
        return id

    _announce(connection, cycle)
    alert_of_cycle(connection, cycle, inputs, outcome, reviewed)
    if not inputs.obstacle:
        GROUPS.update(connection, cycle.group_id, latest_as_of=cycle.as_of)
    if passed and inputs.group.schedule and not inputs.group.simulated and _ends_early(inputs, cycle):
        make_due(connection, cycle.group_id, timedelta(seconds=cycle.next_as_of - now()), 0.0)
    # A cycle that comes to no plan leaves the open sets to the gate, since they may be all that the group has.
    rule, doubts = inputs.group.approval, outcome.doubts + ["it has burns that were given by hand"] * bool(inputs.burns)
    if passed:
        supersede(connection, cycle.group_id, SYSTEM, f"cycle {id} replaces it")
        sets = [propose(connection, draft) for draft in drafts]
        if sets and isinstance(rule, Auto):
            approve_by_rule(connection, rule, sets, doubts)
    elif outcome.best_effort and isinstance(rule, Auto) and rule.best_effort:
        waive_by_rule(connection, row, rule, [*doubts, *outcome.best_effort.objections])
    return id


def _ends_early(inputs: CycleInputs, cycle: Cycle) -> bool:
    return cycle.next_as_of - cycle.as_of < inputs.group.strategy.cycle_s - 1


def _cycle(id: str, job: JobRow, inputs: CycleInputs, outcome: Outcome, drafts: tuple[SetRow, ...]) -> Cycle:
    commands, effort = {one.spacecraft_id: one.commands for one in drafts}, outcome.best_effort
    return Cycle(
        id=id,
        group_id=inputs.group_id,
        status=outcome.status,
        reason=outcome.reason,
        as_of=inputs.as_of,
        next_as_of=outcome.terms.next_as_of if outcome.terms else inputs.as_of + inputs.group.strategy.cycle_s,
        requested_by=job.actor,
        created_at=NOT_YET,
        recovery=bool(outcome.plan and any(at > inputs.as_of for at in outcome.plan.back_by.values())),
        checks=outcome.verdict.checks if outcome.verdict else [],
        warnings=[],
        orbit_determination_ids={},
        plan=outcome.plan.details if outcome.plan else None,
        command_sets=[],
        dry_run=inputs.dry_run,
        commands=commands if inputs.dry_run and not effort else None,
        best_effort=BestEffort(checks=effort.checks, coasting_checks=effort.coasting_checks, commands=commands)
        if effort
        else None,
    )


def _track(
    connection: Connection, inputs: CycleInputs, basis: Basis, outcome: Outcome, drafts: tuple[SetRow, ...]
) -> Basis:
    """Hands the orbits on to the outlook, and returns what the cycle's sets rest on.

    Telemetry after as_of was left out, so the gate must look at it. The exception is a simulated group that is run
    over its history, where the telemetry is past the commands already.
    """
    marks, first = dict(basis.telemetry), min((one.commands[0].start for one in drafts), default=None)
    later = {id: mark.last for id, mark in marks.items() if mark.last and mark.last > inputs.as_of}
    if not (inputs.group.simulated and first and any(last > first for last in later.values())):
        marks |= {id: replace(marks[id], batch=0) for id in later}
    tracked = {
        id: TrackedOrbit.of(solution, inputs.everyone[id], marks[id], inputs.group)
        for id, solution in outcome.solutions.items()
        if id not in later
    }
    track_orbits(connection, inputs.group_id, tracked)
    suspect = tuple(id for id, solution in outcome.solutions.items() if solution.doubts)
    return replace(basis, telemetry=marks, orbits={id: orbit.id for id, orbit in tracked.items()}, suspect=suspect)


def _start_trail(
    connection: Connection,
    job: JobRow,
    inputs: CycleInputs,
    cycle: Cycle,
    orbits: list[Orbit],
    commands: dict[str, list[Command]],
) -> None:
    asked = {"job_id": job.id, "requested_at": job.created_at, "as_of": None, **job.request}
    steps: list[tuple[str, object]] = [("inputs", inputs), *(("orbit_determined", orbit) for orbit in orbits)]
    if cycle.reviews:
        steps.append(("reviewed", {"reviews": cycle.reviews}))
    if cycle.plan is not None:
        steps.append(("planned", {"commands": as_planned(commands), "details": cycle.plan}))
        steps.append(("checked", {"checks": cycle.checks}))
    if cycle.best_effort:
        steps.append(("best_effort", cycle.best_effort))
    steps.append(("concluded", {"status": cycle.status, "reason": cycle.reason, "warnings": cycle.warnings}))
    append_to_trail(connection, cycle.id, (job.actor, "requested", asked), *((SYSTEM, *step) for step in steps))


def _announce(connection: Connection, cycle: Cycle) -> None:
    with logging_about(cycle_id=cycle.id):
        log.info("cycle concluded", extra={"fields": {"group_id": cycle.group_id, "status": cycle.status}})
    names = ("id", "group_id", "status", "as_of", "reason", "next_as_of", "recovery")
    emit(connection, f"cycle.{cycle.status}", {name: getattr(cycle, name) for name in names})
