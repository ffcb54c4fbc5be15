"""Writing a computed cycle down: its solutions, its command sets and the start of its audit trail."""

import logging
from dataclasses import asdict, replace

from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.time import Epoch
from services.commands.command_set import commands_for
from services.commands.contacts import last_chance
from services.commands.cycle import Outcome
from services.commands.digest import digest_of
from services.commands.planning import Check
from services.operations import alerts, audit, clock, command_sets, documents, events, logs, orbits, reviews
from services.operations.records import Document
from services.operations.reviews import Reviewed

log = logging.getLogger(__name__)

# A set must be claimed this long before its first command, or half the lead time if that is less.
_UPLINK_MARGIN_S = 60.0


def commands_of(outcome: Outcome) -> dict[str, list[Document]]:
    if not (outcome.plan and outcome.verdict):
        return {}
    flown = outcome.verdict.flown
    plan = outcome.plan
    return {
        id: commands_for(plan.firings.get(id, []), plan.areas.get(id, []), flown[id].dynamics) for id in plan.commanded
    }


def store(connection: Connection, job: Record, inputs: Document, outcome: Outcome, reviewed: list[Reviewed]) -> Record:
    """The caller holds the group's lock. Unless it came at the wrong time, a cycle supersedes the unclaimed sets."""
    config, as_of, commands = inputs["group"], Epoch.parse(inputs["as_of"]), commands_of(outcome)
    margin = min(_UPLINK_MARGIN_S, config["lead_time_s"] / 2)
    deadlines = {id: Epoch.parse(listed[0]["start"]) + -margin for id, listed in commands.items()}
    for id, windows in outcome.situation.contacts.items() if outcome.situation else ():
        if id in deadlines:
            deadlines[id] = last_chance(windows, deadlines[id])
    if config["clock"] == "wall" and outcome.status == "planned":
        outcome = _still_in_time(outcome, deadlines)

    outcome = replace(outcome, doubts=[*outcome.doubts, *(doubt for one in reviewed for doubt in one.review.doubts)])
    warnings = [*outcome.warnings, *filter(None, (one.review.warning for one in reviewed))]
    looked_back = [reviews.store(connection, one) for one in reviewed]
    pinned = {"environment": inputs["environment"]}
    solutions = {
        id: orbits.store(connection, id, solution, inputs["members"][id] | pinned)
        for id, solution in outcome.solutions.items()
    }
    checks = [asdict(check) for check in outcome.verdict.checks] if outcome.verdict else []
    result = {
        "reason": outcome.reason,
        "next_as_of": str(as_of + documents.group_from(config).strategy.cycle_s),
        "recovery": bool(outcome.plan and outcome.plan.back_by),
        "checks": checks,
        "warnings": warnings,
        "orbit_determination_ids": {id: row.id for id, row in solutions.items()},
        "reviews": looked_back,
        "plan": outcome.plan.details if outcome.plan else None,
    }
    cycle = rows.insert(
        connection,
        tables.cycles,
        group_id=inputs["group_id"],
        requested_by=job.actor,
        status=outcome.status,
        as_of_ns=as_of.ns,
        result=result,
    )

    asked = {"job_id": job.id, "requested_at": clock.text(job.created_at), **job.request}
    steps = [("inputs", inputs), *(("orbit_determined", orbits.view(row)) for row in solutions.values())]
    if looked_back:
        steps.append(("reviewed", {"reviews": looked_back}))
    if outcome.plan:
        steps += [("planned", {"commands": commands, "details": result["plan"]}), ("checked", {"checks": checks})]
    steps.append(("concluded", {"status": outcome.status, "reason": outcome.reason, "warnings": warnings}))
    audit.append(connection, cycle.id, (job.actor, "requested", asked), *((audit.SYSTEM, *step) for step in steps))

    with logs.about(cycle_id=cycle.id):
        log.info("cycle concluded", extra={"fields": {"group_id": cycle.group_id, "status": cycle.status}})
    summary = {name: result[name] for name in ("reason", "next_as_of", "recovery")}
    events.emit(
        connection,
        f"cycle.{cycle.status}",
        {"id": cycle.id, "group_id": cycle.group_id, "status": cycle.status, "as_of": str(as_of), **summary},
    )
    alerts.of_cycle(connection, cycle, inputs, outcome)
    for review in (one.review for one in reviewed):
        alerts.of_maneuvers(connection, review.member_id, review.maneuvers, group_id=cycle.group_id, cycle_id=cycle.id)
    if not (inputs["obstacle"] or outcome.premature):
        command_sets.supersede(connection, cycle.group_id, audit.SYSTEM, f"cycle {cycle.id} replaces it")
        rows.update(connection, tables.groups, cycle.group_id, latest_as_of_ns=as_of.ns)
    if outcome.status == "planned" and outcome.verdict:
        sets = [_propose(connection, cycle, config, id, commands[id], deadlines[id], outcome) for id in commands]
        _approve_by_rule(connection, cycle, config["approval"], sets, outcome.doubts)
    return cycle


def _still_in_time(outcome: Outcome, deadlines: dict[str, Epoch]) -> Outcome:
    """The one check that needs the wall clock."""
    id = min(deadlines, key=deadlines.__getitem__)
    left = deadlines[id] - clock.now()
    if left > 0 or outcome.verdict is None:
        return outcome
    detail = (
        f"{id}'s commands had to be uplinked by {deadlines[id]}, which has passed: give a later as_of or a longer "
        "lead_time_s, or the simulated clock for past data"
    )
    late = Check("lead_time", (id,), False, left, 0.0, left, "s", detail)
    verdict = replace(outcome.verdict, checks=[*outcome.verdict.checks, late])
    return replace(outcome, status="rejected", reason=verdict.failure, verdict=verdict)


def _propose(
    connection: Connection,
    cycle: Record,
    config: Document,
    spacecraft_id: str,
    planned: list[Document],
    uplink_by: Epoch,
    outcome: Outcome,
) -> Record:
    assert outcome.verdict and outcome.situation
    id, flown = rows.new_id(), outcome.verdict.flown[spacecraft_id]
    commands = [{"id": f"{id[:8]}-{number:03}", **command} for number, command in enumerate(planned, 1)]
    digest = digest_of({"id": id, "spacecraft_id": spacecraft_id, "uplink_by": str(uplink_by), "commands": commands})
    before = max(uplink_by, flown.start, *(b.end for b in flown.dynamics.burns if b.start < uplink_by))
    body = replace(flown.dynamics.body, mass_kg=flown.dynamics.mass_at(before))
    details = {"command_set_id": id, "spacecraft_id": spacecraft_id, "digest": digest}
    audit.append(connection, cycle.id, (audit.SYSTEM, "proposed", details))
    row = rows.insert(
        connection,
        tables.command_sets,
        id=id,
        cycle_id=cycle.id,
        group_id=cycle.group_id,
        spacecraft_id=spacecraft_id,
        simulated=config["clock"] == "simulated",
        status="proposed",
        as_of_ns=cycle.as_of_ns,
        uplink_by_ns=uplink_by.ns,
        digest=digest,
        commands=commands,
        orbit=documents.state_document(flown.state(before)) | {"body": asdict(body)},
        if_lost={
            "distances_m": outcome.verdict.if_lost_m[spacecraft_id],
            "limit_m": outcome.situation.min_separation_m,
        },
    )
    command_sets.announce(connection, row)
    return row


def _approve_by_rule(
    connection: Connection, cycle: Record, approval: Document, sets: list[Record], doubts: list[str]
) -> None:
    """All of a cycle's sets or none, since they were verified together."""
    if approval["mode"] != "auto":
        return
    limit = approval["max_delta_v_m_s"]
    reasons = doubts + [
        f"{row.spacecraft_id}'s {delta_v:.4g} m/s is over max_delta_v_m_s = {limit:g}"
        for row in sets
        if (delta_v := command_sets.view(row)["delta_v_m_s"]) > limit
    ]
    if reasons:
        audit.append(connection, cycle.id, (audit.AUTO_APPROVER, "left_for_operator", {"reasons": reasons}))
        return
    for row in sets:
        command_sets.approve(connection, row.id, row.digest, audit.AUTO_APPROVER)
