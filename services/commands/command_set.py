"""Verified firings as the commands that are uplinked."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from services.astro.arrays import Vector, as_vector, norm, unit
from services.astro.dynamics import AreaChange, Burn, Dynamics
from services.astro.time import Epoch
from services.commands.firing import Firing
from services.commands.spacecraft import Spacecraft
from services.errors import InvalidInputError
from services.shapes import Answer, JsonObject, about, dump

# A command gets its id when its set is proposed.
UNNUMBERED = ""


class SlewCommand(Answer):
    id: str
    kind: Literal["slew"]
    start: Epoch
    duration_s: float
    direction_rtn: Vector


class BurnCommand(Answer):
    id: str
    kind: Literal["burn"]
    start: Epoch
    duration_s: float
    thruster_id: str
    thrust_n: float
    isp_s: float
    direction_rtn: Vector
    delta_v_rtn_m_s: Annotated[Vector, about("At the rated thrust and direction")]
    expected_delta_v_rtn_m_s: Annotated[Vector, about("With the thruster's calibration")]
    propellant_kg: float
    purpose: str

    @property
    def burn(self) -> Burn:
        """At the rated thrust and direction."""
        return Burn(self.start, self.duration_s, self.thrust_n, self.isp_s, self.direction_rtn)

    @property
    def efficiency(self) -> float:
        return float(norm(self.expected_delta_v_rtn_m_s) / norm(self.delta_v_rtn_m_s))

    @property
    def expected(self) -> Burn:
        """With the calibration that it was planned with."""
        if self.expected_delta_v_rtn_m_s == self.delta_v_rtn_m_s:
            return self.burn
        share, direction = self.efficiency, as_vector(unit(self.expected_delta_v_rtn_m_s))
        return replace(self.burn, thrust_n=self.thrust_n * share, isp_s=self.isp_s * share, direction_rtn=direction)

    def firing_by(self, spacecraft: Spacecraft) -> Firing:
        """Raises InvalidInputError if the thruster is no longer the one that the command was made for."""
        for thruster in spacecraft.thrusters:
            rated = thruster.rated
            same_thrust = rated.blowdown_ratio > 1 or rated.thrust_n == self.thrust_n
            if rated.id == self.thruster_id and same_thrust and rated.direction_rtn in (None, self.direction_rtn):
                return Firing(thruster, self.expected, self.purpose)
        raise InvalidInputError(f"thruster {self.thruster_id} has changed since command {self.id} was made")


class AreaCommand(Answer):
    id: str
    kind: Literal["drag_area"]
    start: Epoch
    area_m2: float


Command = Annotated[SlewCommand | BurnCommand | AreaCommand, Field(discriminator="kind")]


def burn_commands(commands: Iterable[Command]) -> list[BurnCommand]:
    return [command for command in commands if isinstance(command, BurnCommand)]


def area_changes(commands: Iterable[Command]) -> list[AreaChange]:
    return [AreaChange(command.start, command.area_m2) for command in commands if isinstance(command, AreaCommand)]


def effects(commands: Sequence[Command]) -> tuple[Burn | AreaChange, ...]:
    """What the commands do to the orbit, in order."""
    burns = (command.expected for command in burn_commands(commands))
    return tuple(sorted([*burns, *area_changes(commands)], key=lambda one: one.start))


def delta_v_m_s(commands: Iterable[Command]) -> float:
    return sum(math.hypot(*command.delta_v_rtn_m_s) for command in burn_commands(commands))


def as_planned(commands: Mapping[str, list[Command]]) -> dict[str, list[JsonObject]]:
    """As JSON without ids: what the audit trail keeps, and a replay compares."""
    return {
        id: [{name: value for name, value in dump(command).items() if name != "id"} for command in listed]
        for id, listed in commands.items()
    }


def commands_for(firings: list[Firing], areas: list[AreaChange], dynamics: Dynamics) -> list[Command]:
    """In order of time. `dynamics` is that of the flown plan, so that it knows the mass at each burn."""
    commands: list[Command] = [
        AreaCommand(id=UNNUMBERED, kind="drag_area", start=change.start, area_m2=change.area_m2) for change in areas
    ]
    for firing in sorted(firings, key=lambda firing: firing.start):
        burn, slew_s = firing.commanded, firing.thruster.preparation_s
        if slew_s:
            commands.append(
                SlewCommand(
                    id=UNNUMBERED, kind="slew", start=firing.start, duration_s=slew_s, direction_rtn=burn.direction_rtn
                )
            )
        commands.append(
            BurnCommand(
                id=UNNUMBERED,
                kind="burn",
                start=burn.start,
                duration_s=burn.duration_s,
                thruster_id=firing.thruster.id,
                thrust_n=burn.thrust_n,
                isp_s=burn.isp_s,
                direction_rtn=burn.direction_rtn,
                delta_v_rtn_m_s=as_vector(burn.delta_v_rtn(dynamics.mass_at(burn.start))),
                expected_delta_v_rtn_m_s=as_vector(firing.burn.delta_v_rtn(dynamics.mass_at(burn.start))),
                propellant_kg=burn.propellant_kg,
                purpose=firing.purpose,
            )
        )
    return commands
