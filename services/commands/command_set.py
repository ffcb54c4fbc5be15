"""Verified firings as the commands that are uplinked."""

from typing import Any

from services.astro.arrays import as_vector
from services.astro.dynamics import AreaChange, Dynamics
from services.commands.firing import Firing

Command = dict[str, Any]


def commands_for(firings: list[Firing], areas: list[AreaChange], dynamics: Dynamics) -> list[Command]:
    """In order of time. `dynamics` is that of the flown plan, so that it knows the mass at each burn."""
    commands: list[Command] = [{"kind": "drag_area", "start": str(a.start), "area_m2": a.area_m2} for a in areas]
    for firing in sorted(firings, key=lambda firing: firing.start):
        burn, slew_s = firing.commanded, firing.thruster.preparation_s
        direction = list(burn.direction_rtn)
        if slew_s:
            commands.append(
                {"kind": "slew", "start": str(firing.start), "duration_s": slew_s, "direction_rtn": direction}
            )
        commands.append(
            {
                "kind": "burn",
                "start": str(burn.start),
                "duration_s": burn.duration_s,
                "thruster_id": firing.thruster.id,
                "thrust_n": burn.thrust_n,
                "isp_s": burn.isp_s,
                "direction_rtn": direction,
                "delta_v_rtn_m_s": list(as_vector(burn.delta_v_rtn(dynamics.mass_at(burn.start)))),
                "expected_delta_v_rtn_m_s": list(as_vector(firing.burn.delta_v_rtn(dynamics.mass_at(burn.start)))),
                "propellant_kg": burn.propellant_kg,
                "purpose": firing.purpose,
            }
        )
    return commands
