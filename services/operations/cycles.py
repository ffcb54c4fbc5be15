"""Cycles: asking for one, gathering its inputs, and reading it back."""

from dataclasses import dataclass, replace
from importlib.metadata import version

from sqlalchemy import Connection

from db import rows, tables
from db.rows import Record
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.cycle import Evidence, Outcome, run_cycle
from services.errors import InvalidInputError
from services.operations import (
    audit,
    clock,
    command_sets,
    cycle_record,
    documents,
    environments,
    evidence,
    groups,
    records,
    reviews,
    schedules,
    stations,
    tracks,
)
from services.operations.command_sets import ON_BOARD, UNCERTAIN
from services.operations.jobs import Commit, InputsChangedError, Work
from services.operations.records import Document, Paging
from services.simulation.prediction import predict

JOB = schedules.CYCLE_JOB
SOFTWARE_VERSION = version("stationkeeper")
_CLOCK_SKEW_S = 60.0


def request(connection: Connection, group_id: str, as_of: str | None, actor: str) -> Document:
    group = groups.find(connection, group_id)
    if as_of and group.config["clock"] == "wall" and Epoch.parse(as_of) - clock.now() > _CLOCK_SKEW_S:
        raise InvalidInputError("as_of is in the future; only a group with the simulated clock can go there")
    return schedules.submit_cycle(connection, {"group_id": group_id, "as_of": as_of}, actor)


@dataclass(frozen=True)
class Gathered:
    group: Record
    inputs: Document
    obstacle: str | None
    evidence: dict[str, Evidence]
    environment: Environment


def gather(work: Work) -> Gathered:
    environment = environments.pinned(work)
    with work.snapshot() as connection:
        group = groups.find(connection, work.request["group_id"])
        inputs = _inputs(connection, group, documents.optional_epoch(work.request["as_of"]), environment)
        inputs["line_of_sight"] = work.request.get("line_of_sight")
        inputs["obstacle"] = _obstacle(connection, group, inputs)
        return Gathered(group, inputs, inputs["obstacle"], load_evidence(connection, inputs, environment), environment)


def load_evidence(connection: Connection, inputs: Document, environment: Environment) -> dict[str, Evidence]:
    return {id: evidence.load(connection, id, chosen, environment) for id, chosen in inputs["members"].items()}


def outcome_of(inputs: Document, known: dict[str, Evidence], environment: Environment) -> Outcome:
    group = replace(documents.group_from(inputs["group"]), contacts=documents.contacts_from(inputs["contacts"]))
    if chosen := inputs["line_of_sight"]:
        group = replace(group, strategy=documents.restoration_from(group.strategy, chosen))
    return run_cycle(group, Epoch.parse(inputs["as_of"]), known, environment)


def compute(work: Work) -> Commit:
    gathered = gather(work)
    group, inputs, obstacle = gathered.group, gathered.inputs, gathered.obstacle
    outcome = Outcome("rejected", obstacle) if obstacle else outcome_of(inputs, gathered.evidence, gathered.environment)
    prediction = predict(documents.group_from(group.config).strategy, outcome)
    reviewed = reviews.compute(work, inputs, outcome, gathered.environment)

    def commit(connection: Connection) -> str:
        now = command_sets.lock_group(connection, group.id)
        if now.revision != group.revision or _members_changed(connection, inputs):
            raise InputsChangedError
        if bool(_obstacle(connection, now, inputs)) != bool(obstacle):
            raise InputsChangedError
        cycle = cycle_record.store(connection, work.job, inputs, outcome, reviewed)
        if prediction:
            tracks.store(connection, cycle, prediction)
        return f"/v1/cycles/{cycle.id}"

    return commit


def _inputs(connection: Connection, group: Record, as_of: Epoch | None, environment: Environment) -> Document:
    """Everything that the cycle's commands depend on, for the record."""
    members = documents.group_from(group.config).strategy.member_ids
    if as_of is None and group.config["clock"] == "simulated":
        ends = [evidence.last_epoch(connection, id) for id in members]
        present = None if group.latest_as_of_ns is None else Epoch(group.latest_as_of_ns)
        as_of = max(filter(None, [*ends, present]), default=None)
    as_of = as_of or clock.now()
    return {
        "group_id": group.id,
        "as_of": str(as_of),
        "group": group.config,
        "group_revision": group.revision,
        "members": {id: evidence.select(connection, id, None, as_of) for id in members},
        "contacts": _contacts(connection, group.config.get("contacts", {}), members, as_of),
        "environment": environment.versions,
        "software_version": SOFTWARE_VERSION,
    }


def _contacts(connection: Connection, wanted: Document, members: tuple[str, ...], as_of: Epoch) -> Document:
    given = {row.id: row.contacts for row in rows.every(connection, tables.spacecraft, id=members) if row.contacts}
    # If all of a spacecraft's windows are past, the last is kept to show that it has some.
    ahead = {id: [w for w in windows if Epoch.parse(w["end"]) > as_of] or windows[-1:] for id, windows in given.items()}
    sites = [stations.get(connection, id) for id in wanted.get("stations", ())]
    return {"given": ahead, "stations": sites, **{name: wanted[name] for name in wanted.keys() & {"uplink_s"}}}


def _obstacle(connection: Connection, group: Record, inputs: Document) -> str | None:
    """Why nothing may be planned now, whatever the orbits are."""
    sets, as_of, members = tables.command_sets, Epoch.parse(inputs["as_of"]), tuple(inputs["members"])
    if row := rows.newest(connection, sets, spacecraft_id=members, status=UNCERTAIN):
        return (
            f"command set {row.id} of {row.spacecraft_id} is {row.status}, so it is not known whether its burns "
            "will fly: report it as uplinked or, once it is in_doubt, resolve it"
        )
    commanded = documents.group_from(group.config).strategy.commanded_ids
    if row := rows.newest(connection, sets, as_of_ns=rows.above(as_of.ns), spacecraft_id=commanded, status=ON_BOARD):
        return f"as_of is before that of command set {row.id}, {Epoch(row.as_of_ns)}, which is already on board"
    if group.config["clock"] == "wall" and group.latest_as_of_ns is not None and as_of.ns < group.latest_as_of_ns:
        return f"as_of is before that of the group's latest cycle, {Epoch(group.latest_as_of_ns)}"
    return None


def _members_changed(connection: Connection, inputs: Document) -> bool:
    for id, chosen in inputs["members"].items():
        spacecraft = records.find(connection, tables.spacecraft, id)
        now = evidence.hardware(connection, spacecraft, Epoch.parse(chosen["burns_from"]))
        if any(chosen[name] != value for name, value in now.items()) or evidence.is_withdrawn(connection, chosen):
            return True
    return False


def view(connection: Connection, row: Record) -> Document:
    sets = rows.every(connection, tables.command_sets, cycle_id=row.id)
    return {
        "id": row.id,
        "group_id": row.group_id,
        "status": row.status,
        "as_of": str(Epoch(row.as_of_ns)),
        "requested_by": row.requested_by,
        "created_at": clock.text(row.created_at),
        **row.result,
        "command_sets": [command_sets.view(one) for one in sets],
    }


def get(connection: Connection, id: str) -> Document:
    return view(connection, records.find(connection, tables.cycles, id))


def listing(connection: Connection, group_id: str, paging: Paging) -> Document:
    records.find(connection, tables.groups, group_id)
    return records.listing(connection, tables.cycles, paging, lambda row: view(connection, row), group_id=group_id)


def trail(connection: Connection, id: str) -> Document:
    return audit.trail(connection, records.find(connection, tables.cycles, id).id)
