"""What a simulated run is judged by, measured on its true trajectories."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np

from services.astro import elements
from services.astro.approach import closest_approach
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY
from services.astro.propagator import propagate
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.cycle.run import Outcome
from services.estimation.relative import observable
from services.formation.keeping import Formation, station_offsets
from services.formation.relative_motion import RelativeMotion
from services.geo.slot import Slot
from services.simulation.plots import Plot, line_plot
from services.simulation.scenario import Scenario

Figures = dict[str, float]
_MOST_REASONS = 5


class Record(ABC):
    """The figures that every strategy has. Subclasses add their own, and their plots."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.ids = scenario, scenario.group.strategy.member_ids
        self.statuses, self.reasons, self.warnings = Counter[str](), list[str](), dict[str, None]()
        self.members = {id: defaultdict[str, float](float, delta_v_m_s=0, propellant_kg=0, burns=0) for id in self.ids}
        self.series: dict[tuple[str, str], list[Floats]] = defaultdict(list)
        self.closest_m = np.inf

    def add(self, outcome: Outcome, burns: Mapping[str, list[Firing]], flown: Mapping[str, Trajectory]) -> None:
        start, end = flown[self.ids[0]].start, flown[self.ids[0]].end
        self.statuses[outcome.status] += 1
        self.statuses["recovery"] += bool(outcome.plan and outcome.plan.back_by)
        self.warnings |= dict.fromkeys(flown[self.ids[0]].warnings)
        if outcome.reason and len(self.reasons) < _MOST_REASONS:
            self.reasons.append(f"{start}: {outcome.reason}")
        for id in self.ids:
            figures = self.members[id]
            for firing in burns.get(id, ()):
                delta_v = firing.burn.delta_v_rtn(flown[id].dynamics.mass_at(firing.burn.start))
                figures["delta_v_m_s"] += float(norm(delta_v))
                figures["delta_v_by_axes_m_s"] += float(np.abs(delta_v).sum())
                figures[f"{firing.purpose.removeprefix('recovery_').removeprefix('evasion_')}_m_s"] += float(
                    norm(delta_v)
                )
                figures["propellant_kg"] += firing.burn.propellant_kg
                figures["burns"] += 1
            if outcome.plan and outcome.status != "rejected":
                for name in ("altitude_spent_m", "altitude_spent_on_control_m"):
                    if name in outcome.plan.details.get(id, {}):
                        figures[name] += outcome.plan.details[id][name]
            self._note("delta_v", id, self._days(np.array([end.ns])), figures["delta_v_m_s"])
        for one, other in combinations(self.ids, 2):
            self.closest_m = min(self.closest_m, closest_approach(flown[one], flown[other], start, end).distance_m)
        self._measure(flown, start, end)

    @abstractmethod
    def _measure(self, flown: Mapping[str, Trajectory], start: Epoch, end: Epoch) -> None: ...

    def _days(self, epochs: Ints) -> Floats:
        return self.scenario.start.until(epochs) / DAY

    def _note(self, name: str, id: str, *columns: Floats | float) -> None:
        self.series[name, id].append(np.column_stack(columns))

    def _table(self, name: str) -> dict[str, Floats]:
        return {id: np.vstack(parts) for (kind, id), parts in self.series.items() if kind == name}

    def _plot(
        self, name: str, title: str, x: str, y: str, columns: tuple[int, int] = (0, 1), square: bool = False
    ) -> Plot:
        return line_plot(title, x, y, {id: table[:, columns] for id, table in self._table(name).items()}, square)

    def figures(self) -> dict[str, Figures]:
        """By spacecraft, and under the empty name those of the group."""
        group: Figures = {
            f"cycles_{name}": self.statuses[name] for name in ("planned", "no_action", "rejected", "failed", "recovery")
        }
        if len(self.ids) > 1:
            group["least_separation_m"] = float(self.closest_m)
        return {"": group, **{id: dict(figures) for id, figures in self.members.items()}}

    def plots(self) -> list[Plot]:
        return [self._plot("delta_v", "Delta-v spent", "days", "m/s")]

    def document(self, with_plots: bool) -> dict[str, Any]:
        figures = self.figures()
        notes = {"reasons": self.reasons, "warnings": list(self.warnings), "plots": self.plots() if with_plots else []}
        return {"group": figures.pop(""), "members": figures, **notes}


class SlotRecord(Record):
    def _measure(self, flown: Mapping[str, Trajectory], start: Epoch, end: Epoch) -> None:
        slot, epochs, noons = (
            self.scenario.group.strategy,
            spaced(start, end, 900),
            start.plus(np.arange(DAY / 2, end - start - DAY / 2 + 1, DAY)),
        )
        assert isinstance(slot, Slot)
        for id in self.ids:
            track = slot.track(flown[id])
            self._note("box", id, self._days(epochs), *np.degrees(track.box_angles(epochs)))
            if len(noons):
                _, eccentricity, inclination = track.daily_means(noons)
                self._note("vectors", id, eccentricity, np.degrees(inclination))
        states = {id: flown[id].states(epochs) for id in self.ids}
        apart = [observable("relative_curvilinear", states[a], states[b][:, :3]) for a, b in combinations(self.ids, 2)]
        if apart:
            self._note("apart", "nearest pair", self._days(epochs), norm(np.array(apart)[..., ::2]).min(axis=0) / 1e3)

    def figures(self) -> dict[str, Figures]:
        figures, slot = super().figures(), self.scenario.group.strategy
        assert isinstance(slot, Slot)
        for id, table in self._table("box").items():
            reach = np.abs(table[:, 1:])
            outside = (reach[:, 0] > slot.longitude_half_width_deg) | (
                slot.north_south & (reach[:, 1] > slot.latitude_half_width_deg)
            )
            figures[id] = {"east_west_m_s": 0.0, "north_south_m_s": 0.0} | figures[id]
            figures[id] |= {
                "widest_longitude_deg": float(reach[:, 0].max()),
                "widest_latitude_deg": float(reach[:, 1].max()),
            }
            figures[id]["share_outside_box"] = float(outside.mean())
        for table in self._table("apart").values():
            figures[""]["least_radial_normal_separation_m"] = float(table[:, 1].min() * 1e3)
        return figures

    def plots(self) -> list[Plot]:
        return [
            self._plot("box", "Longitude in the box", "days", "deg"),
            self._plot("box", "Latitude", "days", "deg", (0, 2)),
            self._plot("vectors", "Mean eccentricity vector", "ex (1)", "ey (1)", square=True),
            self._plot("vectors", "Mean inclination vector", "ix (deg)", "iy (deg)", (2, 3), square=True),
            *([self._plot("apart", "Radial-normal separation", "days", "km")] if len(self.ids) > 1 else []),
            *super().plots(),
        ]


class FormationRecord(Record):
    """The error is the deputy's true curvilinear offset from where its geometry puts it at that instant."""

    def _measure(self, flown: Mapping[str, Trajectory], start: Epoch, end: Epoch) -> None:
        formation, epochs = self.scenario.group.strategy, _on_grid(self.scenario.start, start, end, 60)
        assert isinstance(formation, Formation)
        chief = flown[formation.chief]
        if start == self.scenario.start:
            first = chief.state(start)
            self.motion = RelativeMotion.along(
                propagate(first, chief.dynamics, chief.environment, start + 2.1 * elements.period(first.array)), start
            )
        for deputy in formation.deputies:
            offset, station = station_offsets(
                chief, flown[deputy.id], self.motion, deputy.geometry.shape(self.motion), epochs
            )
            self._note("relative", deputy.id, self._days(epochs), norm(offset - station), offset, norm(offset[:, 1:]))

    def figures(self) -> dict[str, Figures]:
        figures, formation = super().figures(), self.scenario.group.strategy
        assert isinstance(formation, Formation)
        for id, table in self._table("relative").items():
            days, error = table[:, 0], table[:, 1]
            outside = np.flatnonzero(error > formation.tolerance_m)
            settled = outside[-1] + 1 if len(outside) else 0
            spent, span = self._table("delta_v")[id], self.scenario.span_s / DAY
            figures[id] |= {
                "share_within_tolerance": 1 - len(outside) / len(error),
                "largest_error_m": float(error.max()),
                "final_error_m": float(error[-100:].max()),
                "delta_v_a_day_m_s": figures[id]["delta_v_m_s"] / span,
                "least_projected_radius_m": float(table[:, 5].min()),
                "largest_projected_radius_m": float(table[:, 5].max()),
            }
            if settled < len(error):
                figures[id] |= {
                    "settled_after_days": float(days[settled]),
                    "largest_error_once_settled_m": float(error[settled:].max()),
                }
                figures[id]["delta_v_to_settle_m_s"] = float(
                    spent[np.searchsorted(spent[:, 0], days[settled]), 1]
                ) * bool(settled)
        return figures

    def plots(self) -> list[Plot]:
        return [
            self._plot("relative", "Distance from station", "days", "m"),
            self._plot("relative", "Along-track offset", "days", "m", (0, 3)),
            self._plot("relative", "In the orbit's plane", "along-track (m)", "radial (m)", (3, 2)),
            self._plot("relative", "Seen from above", "along-track (m)", "cross-track (m)", (3, 4)),
            *super().plots(),
        ]


def _on_grid(origin: Epoch, start: Epoch, end: Epoch, step_s: float) -> Ints:
    return origin.plus(step_s * np.arange(np.ceil((start - origin) / step_s), np.ceil((end - origin) / step_s)))


def record_for(scenario: Scenario) -> Record:
    return (SlotRecord if isinstance(scenario.group.strategy, Slot) else FormationRecord)(scenario)


def summary(runs: list[dict[str, Any]]) -> dict[str, Any]:
    """The mean, least and greatest of each figure over the runs that have it."""

    def spread(each: list[Figures]) -> dict[str, Figures]:
        names = dict.fromkeys(name for figures in each for name in figures)
        values = {name: [figures[name] for figures in each if name in figures] for name in names}
        return {
            name: {"mean": float(np.mean(v)), "min": min(v), "max": max(v), "runs": len(v)}
            for name, v in values.items()
        }

    return {
        "group": spread([run["group"] for run in runs]),
        "members": {id: spread([run["members"][id] for run in runs]) for id in runs[0]["members"]},
    }
