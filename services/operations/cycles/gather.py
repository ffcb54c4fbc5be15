"""A cycle's first step: read all that it needs, in one snapshot of the database."""

from dataclasses import dataclass
from importlib.metadata import version

from sqlalchemy import Connection

from db import rows
from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.contacts import Contacts
from services.cycle.evidence import Evidence
from services.cycle.group import ContactRule, Group
from services.cycle.neighbours import kept_ids
from services.operations.commanding import ON_BOARD, SETS, UNCERTAIN, why_held
from services.operations.cycles.inputs import CycleInputs, CycleJob
from services.operations.cycles.terms import standing_terms
from services.operations.fleet import SPACECRAFT, GroupRow, find_group, get_station, neighbours_of
from services.operations.orbits import (
    EarlierOrbit,
    Selection,
    load_evidence,
    orbits_to_score,
    select_ephemerides,
    select_evidence,
    still_holds,
)
from services.operations.platform import now
from services.operations.telemetry import last_epoch

SOFTWARE_VERSION = version("stationkeeper")


@dataclass(frozen=True)
class Gathered:
    inputs: CycleInputs
    evidence: dict[str, Evidence]
    environment: Environment


def gather_inputs(connection: Connection, asked: CycleJob, environment: Environment) -> Gathered:
    group = find_group(connection, asked.group_id)
    as_of = asked.as_of or _present(connection, group)
    members, keep_clear = group.config.strategy.member_ids, neighbours_of(connection, group.id)
    neighbours = sorted({one.neighbour_id for one in keep_clear} - set(members))
    inputs = CycleInputs(
        group_id=group.id,
        as_of=as_of,
        group=group.config,
        group_revision=group.revision,
        members={id: _select(connection, id, as_of, id in kept_ids(group.config.strategy)) for id in members},
        contacts=_contacts(connection, group.config, as_of),
        environment=environment.versions,
        software_version=SOFTWARE_VERSION,
        line_of_sight=asked.line_of_sight,
        obstacle=_obstacle(connection, group, as_of, asked.dry_run),
        dry_run=asked.dry_run,
        burns=asked.burns,
        only_given_burns=asked.only_given_burns,
        standing=None if asked.line_of_sight else standing_terms(connection, group),
        keep_clear=keep_clear,
        neighbours={id: _select(connection, id, as_of, ours=False) for id in neighbours},
    )
    return loaded(connection, inputs, environment)


def _select(connection: Connection, id: str, as_of: Epoch, ours: bool) -> Selection:
    published = None if ours else select_ephemerides(connection, id, as_of)
    return published or select_evidence(connection, id, None, as_of)


def gather_orbits_to_score(connection: Connection, inputs: CycleInputs) -> dict[str, list[EarlierOrbit]]:
    members = {} if inputs.dry_run or inputs.obstacle else inputs.members
    return {
        id: orbits_to_score(connection, id, chosen.telemetry.end)
        for id, chosen in members.items()
        if not chosen.followed_from
    }


def loaded(connection: Connection, inputs: CycleInputs, environment: Environment) -> Gathered:
    evidence = {id: load_evidence(connection, id, chosen, environment) for id, chosen in inputs.everyone.items()}
    return Gathered(inputs, evidence, environment)


def inputs_hold(connection: Connection, group: GroupRow, inputs: CycleInputs) -> bool:
    return (
        group.revision == inputs.group_revision
        and all(still_holds(connection, id, chosen) for id, chosen in inputs.everyone.items())
        and bool(_obstacle(connection, group, inputs.as_of, inputs.dry_run)) == bool(inputs.obstacle)
    )


def _present(connection: Connection, group: GroupRow) -> Epoch:
    """On the simulated clock, the end of the telemetry or the latest cycle's as_of."""
    if not group.config.simulated:
        return now()
    ends = [last_epoch(connection, id) for id in kept_ids(group.config.strategy)]
    return max(filter(None, [*ends, group.latest_as_of]), default=None) or now()


def _contacts(connection: Connection, group: Group, as_of: Epoch) -> Contacts:
    given = {row.id: row.contacts for row in SPACECRAFT.every(connection, id=group.strategy.member_ids) if row.contacts}
    # If all of a spacecraft's windows are past, the last is kept to show that it has some.
    ahead = {id: tuple(w for w in windows if w.end > as_of) or windows[-1:] for id, windows in given.items()}
    rule = group.contacts or ContactRule()
    return Contacts(ahead, tuple(get_station(connection, id) for id in rule.stations), rule.uplink_s)


def _obstacle(connection: Connection, group: GroupRow, as_of: Epoch, dry_run: bool) -> str | None:
    """Why nothing may be planned now, whatever the orbits are."""
    strategy = group.config.strategy
    if group.hold and not dry_run:
        return why_held(group)
    if row := SETS.newest(connection, spacecraft_id=strategy.member_ids, status=UNCERTAIN):
        return (
            f"command set {row.id} of {row.spacecraft_id} is {row.status}, so it is not known whether its burns "
            "will fly: report it as uplinked or, once it is in_doubt, resolve it"
        )
    if row := SETS.newest(connection, as_of=rows.above(as_of), spacecraft_id=strategy.commanded_ids, status=ON_BOARD):
        return f"as_of is before that of command set {row.id}, {row.as_of}, which is already on board"
    if not (group.config.simulated or dry_run) and group.latest_as_of and as_of < group.latest_as_of:
        return f"as_of is before that of the group's latest cycle, {group.latest_as_of}"
    return None
