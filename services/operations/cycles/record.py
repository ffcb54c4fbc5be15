"""A cycle's last step: write down its solutions, its command sets and the start of its audit trail."""

import logging
from dataclasses import replace

from sqlalchemy import Connection

from db import rows
from services.astro.time import Epoch
from services.commands.command_set import Command, as_planned
from services.commands.contacts import last_chance
from services.commands.digest import digest_of
from services.commands.planning import Check
from services.cycle.group import Auto
from services.cycle.run import Outcome
from services.operations.commanding import IfLost, OrbitBefore, SetRow, approve_by_rule, lock_group, propose, supersede
from services.operations.cycles.alerts import alert_of_cycle
from services.operations.cycles.compute import Computed
from services.operations.cycles.gather import inputs_hold
from services.operations.cycles.history import Cycle, store_cycle
from services.operations.cycles.inputs import CycleInputs
from services.operations.cycles.reviews import record_review
from services.operations.cycles.tracks import store_prediction
from services.operations.fleet import GROUPS
from services.operations.orbits import Orbit, store_solution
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
from services.shapes import dump, values_of

log = logging.getLogger(__name__)

# A set must be claimed this long before its first command, or half the lead time if that is less.
_UPLINK_MARGIN_S = 60.0


def record(connection: Connection, job: JobRow, inputs: CycleInputs, computed: Computed) -> str:
    """Returns the cycle's id. Unless it came at the wrong time, a cycle supersedes the unclaimed sets."""
    if not inputs_hold(connection, lock_group(connection, inputs.group_id), inputs):
        raise InputsChangedError
    outcome, reviewed, commands = computed.outcome, [one.review for one in computed.reviewed], computed.outcome.commands
    deadlines = _deadlines(inputs, outcome, commands)
    if not inputs.group.simulated and outcome.status == "planned":
        outcome = _still_in_time(outcome, deadlines)
    outcome = replace(outcome, doubts=[*outcome.doubts, *(doubt for one in reviewed for doubt in one.doubts)])

    reviews = tuple(record_review(connection, one) for one in computed.reviewed)
    orbits = [
        store_solution(connection, id, solution, inputs.members[id].pinned(inputs.environment))
        for id, solution in outcome.solutions.items()
    ]
    cycle = Cycle(
        id=rows.new_id(),
        group_id=inputs.group_id,
        status=outcome.status,
        reason=outcome.reason,
        as_of=inputs.as_of,
        next_as_of=inputs.as_of + inputs.group.strategy.cycle_s,
        requested_by=job.actor,
        created_at=NOT_YET,
        recovery=bool(outcome.plan and outcome.plan.back_by),
        checks=outcome.verdict.checks if outcome.verdict else [],
        warnings=[*outcome.warnings, *filter(None, (one.warning for one in reviewed))],
        orbit_determination_ids={orbit.spacecraft_id: orbit.id for orbit in orbits},
        reviews=reviews,
        plan=outcome.plan.details if outcome.plan else None,
        command_sets=[],
    )
    row = store_cycle(connection, cycle)
    if computed.prediction:
        store_prediction(connection, row, computed.prediction)
    _start_trail(connection, job, inputs, cycle, orbits, commands)
    _announce(connection, cycle)
    alert_of_cycle(connection, cycle, inputs, outcome, reviewed)

    if not (inputs.obstacle or outcome.premature):
        supersede(connection, cycle.group_id, SYSTEM, f"cycle {cycle.id} replaces it")
        GROUPS.update(connection, cycle.group_id, latest_as_of=cycle.as_of)
    if outcome.status == "planned":
        sets = [
            propose(connection, _set_of(cycle, inputs, outcome, id, commands[id], deadlines[id])) for id in commands
        ]
        if isinstance(inputs.group.approval, Auto):
            approve_by_rule(connection, inputs.group.approval, sets, outcome.doubts)
    return cycle.id


def _deadlines(inputs: CycleInputs, outcome: Outcome, commands: dict[str, list[Command]]) -> dict[str, Epoch]:
    margin = min(_UPLINK_MARGIN_S, inputs.group.lead_time_s / 2)
    contacts = outcome.situation.contacts if outcome.situation else {}
    return {id: last_chance(contacts.get(id, []), listed[0].start + -margin) for id, listed in commands.items()}


def _still_in_time(outcome: Outcome, deadlines: dict[str, Epoch]) -> Outcome:
    """The one check that needs the wall clock."""
    id = min(deadlines, key=deadlines.__getitem__)
    left = deadlines[id] - now()
    if left >= 0 or outcome.verdict is None:
        return outcome
    detail = (
        f"{id}'s commands had to be uplinked by {deadlines[id]}, which has passed: give a later as_of or a longer "
        "lead_time_s, or the simulated clock for past data"
    )
    late = Check.at_least("lead_time", (id,), left, 0.0, "s", detail)
    verdict = replace(outcome.verdict, checks=[*outcome.verdict.checks, late])
    return replace(outcome, status="rejected", reason=verdict.failure, verdict=verdict)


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
    steps.append(("concluded", {"status": cycle.status, "reason": cycle.reason, "warnings": cycle.warnings}))
    append_to_trail(connection, cycle.id, (job.actor, "requested", asked), *((SYSTEM, *step) for step in steps))


def _announce(connection: Connection, cycle: Cycle) -> None:
    with logging_about(cycle_id=cycle.id):
        log.info("cycle concluded", extra={"fields": {"group_id": cycle.group_id, "status": cycle.status}})
    names = ("id", "group_id", "status", "as_of", "reason", "next_as_of", "recovery")
    emit(connection, f"cycle.{cycle.status}", {name: getattr(cycle, name) for name in names})


def _set_of(
    cycle: Cycle, inputs: CycleInputs, outcome: Outcome, spacecraft_id: str, planned: list[Command], uplink_by: Epoch
) -> SetRow:
    assert outcome.verdict and outcome.situation
    id, flown = rows.new_id(), outcome.verdict.flown[spacecraft_id]
    commands = [replace(command, id=f"{id[:8]}-{number:03}") for number, command in enumerate(planned, 1)]
    before = max(uplink_by, flown.start, *(b.end for b in flown.dynamics.burns if b.start < uplink_by))
    body = replace(flown.dynamics.body, mass_kg=flown.dynamics.mass_at(before))
    return SetRow(
        id=id,
        cycle_id=cycle.id,
        group_id=cycle.group_id,
        spacecraft_id=spacecraft_id,
        simulated=inputs.group.simulated,
        as_of=cycle.as_of,
        uplink_by=uplink_by,
        digest=digest_of(
            dump({"id": id, "spacecraft_id": spacecraft_id, "uplink_by": uplink_by, "commands": commands})
        ),
        commands=commands,
        orbit=OrbitBefore(**values_of(flown.state(before)), body=body),
        if_lost=IfLost(
            distances_m=outcome.verdict.if_lost_m[spacecraft_id], limit_m=outcome.situation.min_separation_m
        ),
    )
