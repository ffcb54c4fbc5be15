"""The orbit that a group flies each spacecraft from between fits. New measurements that agree with it cost no fit."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from sqlalchemy import Connection

from db import rows, tables
from services.astro.dynamics import Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.process_noise import Disturbances
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.commands.command_set import effects
from services.commands.digest import digest_of
from services.commands.planning import Member
from services.cycle.evidence import arc_s_of
from services.cycle.group import Group
from services.errors import InvalidInputError, PropagationError
from services.estimation import ground, relative
from services.estimation.agreement import Slack, agrees
from services.estimation.measurements import Series
from services.estimation.solution import Solution
from services.operations.commanding import TelemetryMark
from services.operations.fleet import STATIONS
from services.operations.orbits.evidence import observations_of, streams_within
from services.operations.orbits.selection import Hardware, Selection
from services.operations.orbits.solutions import FittedDynamics, SeriesSummary
from services.operations.platform import Store
from services.operations.telemetry import chunks_since_batch
from services.shapes import Shape, dump

# An error of position is let pass up to so many metres, or this share of the group's finest limit if that is less;
# and it may grow by this share of that limit over a cycle.
_SLACK_M, _SLACK_SHARE, _GROWTH_SHARE = 10.0, 0.1, 0.05


class TrackedOrbit(Shape):
    """`seen` is the telemetry that it was fitted to or has agreed with, and `past` a digest of what else it took.

    `doubts` make it suspect. `outdated` says that it does not fit the newest measurements.
    """

    id: str
    state: State
    covariance: list[list[float]]
    forces: ForceModel
    fitted: FittedDynamics
    series: tuple[SeriesSummary, ...]
    doubts: tuple[str, ...]
    outdated: bool
    arc_start: Epoch
    burns_from: Epoch
    seen: TelemetryMark
    disturbances: Disturbances
    past: str = ""

    @classmethod
    def of(cls, solution: Solution, selection: Selection, mark: TelemetryMark, group: Group) -> "TrackedOrbit":
        orbit = cls(
            id=rows.new_id(),
            state=solution.state,
            covariance=solution.covariance.tolist(),
            forces=solution.dynamics.forces,
            fitted=FittedDynamics.of(solution),
            series=tuple(map(SeriesSummary.of, solution.residuals)),
            doubts=tuple(solution.doubts),
            outdated=solution.outdated,
            arc_start=Epoch(int(solution.epochs[0])),
            burns_from=selection.burns_from,
            seen=mark,
            disturbances=solution.disturbances(selection.track_record.noise_scales),
        )
        return orbit.having_seen(mark, selection, group)

    @property
    def last_seen(self) -> Epoch:
        return self.seen.last or self.state.epoch

    def having_seen(self, mark: TelemetryMark, hardware: Hardware, group: Group) -> "TrackedOrbit":
        orbit = replace(self, seen=mark)
        return replace(orbit, past=orbit._past(mark.setting, hardware, group))

    def rests_on_the_same(self, mark: TelemetryMark, hardware: Hardware, group: Group) -> bool:
        """Burns that are still to come do not matter to a fit."""
        return self.past == self._past(mark.setting, hardware, group)

    def _past(self, setting: str, hardware: Hardware, group: Group) -> str:
        body = hardware.spacecraft.body(round(hardware.mass_before_burns_kg, 6))
        burns = [known.burn for known in hardware.burns if known.start < self.last_seen]
        areas = [area for area in hardware.areas if area[0] < self.last_seen]
        return digest_of(dump([setting, body, burns, areas, group.estimation, hardware.spacecraft.momentum_dumps]))

    def member(self, id: str, hardware: Hardware) -> Member:
        body = replace(self.fitted.body, mass_kg=hardware.mass_before_burns_kg)
        burns = tuple(known.burn for known in hardware.burns)
        dynamics = Dynamics(self.forces, body, burns, self.fitted.pushes, hardware.area_changes, self.fitted.dumps)
        covariance = np.array(self.covariance)
        return Member(
            id,
            hardware.spacecraft,
            self.state,
            dynamics,
            covariance,
            effects(hardware.in_doubt),
            disturbances=self.disturbances,
        )


class _Row(Shape):
    group_id: str
    spacecraft_id: str
    orbit: TrackedOrbit


_TRACKED = Store(tables.tracked_orbits, _Row)


def tracked_orbits(connection: Connection, group_id: str) -> dict[str, TrackedOrbit]:
    return {row.spacecraft_id: row.orbit for row in _TRACKED.every(connection, group_id=group_id)}


def track_orbits(connection: Connection, group_id: str, orbits: Mapping[str, TrackedOrbit]) -> None:
    for id, orbit in orbits.items():
        _TRACKED.upsert(connection, _Row(group_id=group_id, spacecraft_id=id, orbit=orbit))


def new_telemetry_agrees(
    connection: Connection,
    id: str,
    orbit: TrackedOrbit,
    mark: TelemetryMark,
    members: Mapping[str, Member],
    group: Group,
    environment: Environment,
) -> bool:
    """With the prediction, for all that has come since the orbit last looked. `members` has it and its observers."""
    if mark.last is None or mark.last - orbit.state.epoch > arc_s_of(orbit.state):
        return False
    chunks = chunks_since_batch(connection, id, orbit.seen.batch, orbit.arc_start)
    if not chunks:
        return True
    sites = tuple({chunk.source for chunk in chunks if chunk.kind in ground.KINDS})
    stations = {row.id: row.config for row in STATIONS.every(connection, id=sites)} if sites else {}
    first, last = max(min(chunk.first for chunk in chunks), orbit.arc_start), max(chunk.last for chunk in chunks)
    new = observations_of(streams_within(connection, chunks, first, last), stations, environment)
    if len(new.sets):  # a burn shows in a set as a jump of metres, which only a fit looks for
        return False
    fits = {(one.kind, one.source): one for one in orbit.series}
    finest = min(group.strategy.room_m, (len(group.strategy.member_ids) > 1 and group.separation_m) or np.inf)
    slack = Slack(min(_SLACK_M, _SLACK_SHARE * finest), _GROWTH_SHARE * finest / group.strategy.cycle_s)
    try:
        flown = {
            name: propagate(members[name].state, members[name].dynamics, environment, last, first)
            for name in {id, *(one.source for one in new.sightings)} & members.keys()
        }
    except (PropagationError, InvalidInputError):
        return False
    sightings = (relative.against(one, flown[one.source]) for one in new.sightings if one.source in flown)
    series: list[Series] = [*new.fixes.series(), *new.tracking, *sightings]
    return all(
        (fit := fits.get((one.kind, one.source)))
        and agrees(one, fit.rms, fit.bias or 0.0, flown[id], orbit.state.epoch, slack)
        for one in series
    )
