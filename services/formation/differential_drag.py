"""Strategy differential_drag: along-track keeping by drag area alone.

Law `pi` is that of Wedekind, "Characterizing and controlling the effects of differential drag on satellite
formations": the deputy's area answers the difference of orbital energy and its integral. Law `predictive`
chooses the areas of all members, the chief too, by bounded least squares over some days: it restores the
separation, and otherwise keeps every area, and so the loss of altitude, low.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
from scipy.optimize import lsq_linear

from services.astro import elements
from services.astro.arrays import Floats
from services.astro.constants import DAY, MU_EARTH
from services.astro.dynamics import AreaChange
from services.astro.mean_elements import SHARES, WEIGHTS
from services.astro.propagator import propagate
from services.astro.time import Epoch
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Member, Plan, Situation
from services.errors import PlanningError
from services.formation.keeping import Formation, Reference
from services.formation.mean_state import WINDOW_ORBITS, gain_within_window
from services.formation.relative_motion import ALONG, RADIUS
from services.shapes import Number, Positive, about

_STEPS_A_CYCLE, _LATER_STEPS = 4, 40
_SHORTEST_LOOK_S, _LONGEST_LOOK_S = 3 * DAY, 120 * DAY
# Later cycles are planned with this share of the range, which leaves room for thinner air.
_LATER_SHARE = 0.6
# Against an error of one tolerance: the weight of a full range of area.
_AREA_WEIGHT = 0.3
_DENSITY_ERROR = 0.3
_SMALLEST_CHANGE = 1e-3


class DifferentialDrag(Formation):
    """The PI gains are m2 of area for each km2/s2 of energy, and for each second of that, as in the paper."""

    horizon_s: Annotated[Number, about("Length of a cycle", ge=7200, le=30 * 86400)] = 43200.0
    kind: Literal["differential_drag"]
    law: Literal["predictive", "pi"] = "predictive"
    proportional_gain: Annotated[Positive | None, about("Of the pi law: m2 for each km2/s2")] = None
    integral_gain: Positive | None = None

    @property
    def commanded_ids(self) -> tuple[str, ...]:
        return self.member_ids if self.law == "predictive" else super().commanded_ids

    @property
    def gap_keepers(self) -> tuple[str, ...]:
        """Drag cannot steer a gap."""
        return ()

    def plan(self, situation: Situation) -> Plan:
        drag = _DragResponse(self, situation)
        reference = drag.reference
        wanted = self._predictive(drag) if self.law == "predictive" else self._pi(drag)
        areas = {id: drag.commands(id, schedule) for id, schedule in wanted.items()}
        details = {id: drag.altitude_spent(id, areas.get(id, [])) for id in self.member_ids}
        return Plan({}, reference.end, reference.look_until, details, areas=areas)

    def progress_checks(self, situation: Situation, plan: Plan, flown: Mapping[str, Trajectory]) -> list[Check]:
        """Drag steers only the along-track centre: it must end in tolerance, or nearer in time to it."""
        reference, drag, checks = (
            Reference(self, situation, given_chief=flown[self.chief]),
            _DragResponse(self, situation),
            [],
        )
        for k, deputy in enumerate(self.deputies):
            error = reference.error(deputy, flown[deputy.id], reference.end)
            detail = f"{deputy.id} ends the cycle {error[ALONG]:+.1f} m along-track from its station"
            check = Check.at_most("geometry", (deputy.id,), abs(error[ALONG]), self.tolerance_m, "m", detail)
            if not check.passed:
                now, before = (drag.time_to_station(deputy.id, e) for e in (error, drag.errors[0][k]))
                coasting = drag.time_to_station(deputy.id, drag.errors[1][k])
                detail += f", {now / 3600:.1f} h of full drag away against {before / 3600:.1f} h at the start"
                check = Check.at_most("geometry", (deputy.id,), now, max(before, coasting), "s", detail)
            checks.append(check)
        return checks

    def off_station_m(self, reference: Reference, error: Floats) -> float:
        return abs(float(error[ALONG]))

    def _pi(self, drag: "_DragResponse") -> dict[str, Floats]:
        """The integral of the energy difference is the along-track error, so the law needs no memory."""
        motion, schedules = drag.reference.motion, {}
        energy = MU_EARTH / (2 * motion.a**2) / 1e6
        for k, deputy in enumerate(self.deputies):
            sink, error, (low, high) = drag.sinking[deputy.id], drag.errors[0][k][:2].copy(), drag.range(deputy.id)
            # Unless given, the gains damp the loop critically, with a time constant of two cycles.
            proportional = self.proportional_gain or 1 / (self.horizon_s * sink * energy)
            integral = self.integral_gain or 1 / (4 * self.horizon_s**2 * sink * energy)
            areas, nominal = [], drag.member(deputy.id).spacecraft.drag_area_m2
            for _ in drag.starts:
                middle = error[ALONG] + motion.drift_rate * error[RADIUS] * drag.step_s / 2
                change = energy * (proportional * error[RADIUS] + integral * middle / motion.drift_rate)
                areas.append(float(np.clip(nominal + change, low, high)))
                climb = (drag.natural[k] - sink * (areas[-1] - drag.base(deputy.id))) * drag.step_s
                error += [climb, motion.drift_rate * (error[RADIUS] + climb / 2) * drag.step_s]
            schedules[deputy.id] = np.array(areas)
        return schedules

    def _predictive(self, drag: "_DragResponse") -> dict[str, Floats]:
        ids = [id for id in self.member_ids if drag.range(id)[0] < drag.range(id)[1]]
        slowest = max(drag.time_to_station(deputy.id, drag.errors[0][k]) for k, deputy in enumerate(self.deputies))
        look_s = float(
            np.clip(2 * slowest, max(_SHORTEST_LOOK_S, 4 * self.horizon_s), _LONGEST_LOOK_S + self.horizon_s)
        )
        edges = np.append(
            drag.step_s * np.arange(len(drag.starts)), np.linspace(self.horizon_s, look_s, _LATER_STEPS + 1)
        )
        times, spans, drift = edges[1:], np.diff(edges), drag.reference.motion.drift_rate
        since = np.maximum(times[:, None] - edges, 0)
        # The along-track distance at each time for a sinking of 1 m/s during each step.
        slip = -drift * (since[:, :-1] ** 2 - since[:, 1:] ** 2) / 2
        weights = np.sqrt(spans / self.horizon_s)

        rows, goals = [], []
        for k, deputy in enumerate(self.deputies):
            radius, along = drag.errors[0][k][:2]
            signs = [(id == deputy.id) - (id == self.chief) for id in ids]
            blocks = [sign * drag.sinking[id] * slip for id, sign in zip(ids, signs, strict=True)]
            free = along + drift * (radius * times + drag.natural[k] * times**2 / 2)
            free -= sum(block.sum(axis=1) * drag.base(id) for id, block in zip(ids, blocks, strict=True))
            scale = weights / max(self.tolerance_m, abs(along) / 20)
            rows.append(np.hstack(blocks) * scale[:, None])
            goals.append(-free * scale)
            # Each difference of drag is uncertain, and so is the distance that it makes before the next cycle.
            doubt = (
                _DENSITY_ERROR
                * abs(drift)
                * self.horizon_s
                * np.sqrt(spans * self.horizon_s)
                / 2
                * scale[0]
                / weights[0]
            )
            rates = [sign * drag.sinking[id] for id, sign in zip(ids, signs, strict=True)]
            rows.append(np.hstack([rate * np.diag(doubt) for rate in rates]))
            goals.append(
                doubt * (drag.natural[k] + sum(rate * drag.base(id) for id, rate in zip(ids, rates, strict=True)))
            )
        low, high = (np.repeat(limits, len(spans)) for limits in zip(*map(drag.range, ids), strict=True))
        thrift = _AREA_WEIGHT * np.tile(weights, len(ids)) / (high - low)
        later = np.tile(edges[:-1] >= self.horizon_s, len(ids)) & (len(ids) > len(self.deputies))
        bounds = low, np.where(later, low + _LATER_SHARE * (high - low), high)
        answer = lsq_linear(np.vstack([*rows, np.diag(thrift)]), np.concatenate([*goals, thrift * low]), bounds, "bvls")
        return {id: areas[: len(drag.starts)] for id, areas in zip(ids, answer.x.reshape(len(ids), -1), strict=True)}


class _DragResponse:
    """What drag does to each member over the cycle, measured in the full force model."""

    def __init__(self, formation: DifferentialDrag, given: Situation) -> None:
        """The coast that it measures from has each area that can be changed at its base from the start."""
        self.formation, self.given = formation, given
        situation = given.with_members(self._at_base(member) for member in given.members.values())
        self.reference = reference = Reference(formation, situation)
        # Areas change at whole orbits, which leaves the eccentricity alone.
        count = int(np.clip(formation.horizon_s // reference.motion.period_s, 1, _STEPS_A_CYCLE))
        self.step_s = max(formation.horizon_s // count // reference.motion.period_s, 1) * reference.motion.period_s
        self.starts = [(situation.start + k * self.step_s).rounded_up(1) for k in range(count)]
        self.coasts = {
            id: reference.chief if id == formation.chief else reference.coast(id) for id in formation.member_ids
        }
        self.errors = [
            [reference.error(d, self.coasts[d.id], at) for d in formation.deputies]
            for at in (situation.start, reference.end)
        ]
        self.natural = [
            (last[RADIUS] - first[RADIUS]) / formation.horizon_s for first, last in zip(*self.errors, strict=True)
        ]
        for errors in self.errors:
            for error, rate in zip(errors, self.natural, strict=True):
                error -= gain_within_window(reference.motion, rate * np.eye(6)[RADIUS])
        self.sinking = {id: self._sinking(id) for id in formation.member_ids}
        for deputy in formation.deputies:
            if min(self.authority(deputy.id)) <= 0:
                raise PlanningError(
                    f"drag cannot move {deputy.id} both ways against {formation.chief}: check drag_area_range_m2, "
                    "their masses, and that the force model has drag"
                )

    def _at_base(self, member: Member) -> Member:
        """A commanded member's changes on board are left out, since its new commands undo them."""
        start, commanded = self.given.start, member.id in self.formation.commanded_ids
        kept = (change for change in member.dynamics.areas if change.start <= start or not commanded)
        return replace(
            member, dynamics=replace(member.dynamics, areas=(*kept, AreaChange(start, self.base(member.id))))
        )

    def member(self, id: str) -> Member:
        return self.reference.situation.members[id]

    def present(self, id: str) -> float:
        return self.given.members[id].dynamics.area_at(self.given.start)

    def range(self, id: str) -> tuple[float, float]:
        free = id in self.formation.commanded_ids and self.given.members[id].spacecraft.drag_area_range_m2
        return free or (self.present(id), self.present(id))

    def base(self, id: str) -> float:
        return self.range(id)[0]

    def _size(self, flown: Trajectory, at: Epoch) -> float:
        epochs = at.plus(SHARES * WINDOW_ORBITS * self.reference.motion.period_s)
        return float(WEIGHTS @ elements.semi_major_axis(flown.states(epochs)))

    def _sinking(self, id: str) -> float:
        """Metres a second for each square metre."""
        member, reference = self.member(id), self.reference
        more = replace(
            member.dynamics, areas=(*member.dynamics.areas, AreaChange(reference.situation.start, self.base(id) + 1))
        )
        flown = propagate(member.state, more, reference.situation.environment, reference.look_until)
        span = reference.formation.horizon_s + WINDOW_ORBITS / 2 * reference.motion.period_s
        return (self._size(self.coasts[id], reference.end) - self._size(flown, reference.end)) / span

    def authority(self, id: str) -> tuple[float, float]:
        """How fast the deputy can be made to climb, and to sink, against the chief."""
        chief = self.reference.formation.chief
        (low, high), (chief_low, chief_high) = (self.sinking[one] * np.array(self.range(one)) for one in (id, chief))
        return chief_high - low, high - chief_low

    def time_to_station(self, id: str, error: Floats) -> float:
        """The least time, at full authority one way and then the other."""
        drift = self.reference.motion.drift_rate
        push, speed = abs(drift) * min(self.authority(id)), drift * error[RADIUS]
        side = 1.0 if error[ALONG] + speed * abs(speed) / (2 * push) > 0 else -1.0
        return float((side * speed + 2 * np.sqrt(max(side * error[ALONG] * push + speed**2 / 2, 0))) / push)

    def commands(self, id: str, areas: Floats) -> list[AreaChange]:
        (low, high), loaded, changes = self.range(id), self.given.members[id].dynamics, list[AreaChange]()
        wanted = dict(zip(self.starts, np.clip(areas.round(6), low, high).tolist(), strict=True))
        overruled = (one.start + 1 for one in loaded.areas if self.starts[0] < one.start < self.reference.end)
        for start in sorted({*self.starts, *overruled}):
            area = wanted[max(at for at in self.starts if at <= start)]
            if abs(area - loaded.with_areas(changes).area_at(start)) > _SMALLEST_CHANGE * (high - low):
                changes.append(AreaChange(start, area))
        return changes

    def altitude_spent(self, id: str, changes: list[AreaChange]) -> dict[str, float]:
        dynamics, start = self.member(id).dynamics.with_areas(changes), self.reference.situation.start
        horizon_s = self.reference.formation.horizon_s
        area = float(np.mean([dynamics.area_at(start + share * horizon_s) for share in SHARES]))
        rate = self.sinking[id] * horizon_s
        return {"altitude_spent_m": rate * area, "altitude_spent_on_control_m": rate * (area - self.range(id)[0])}
