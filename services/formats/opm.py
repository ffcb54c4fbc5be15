"""CCSDS Orbit Parameter Messages: a state and the burns that follow it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Vector
from services.astro.dynamics import Body
from services.astro.state import State
from services.astro.time import Epoch
from services.formats import ccsds
from services.formats.ccsds_out import Item, Part, epoch_text, message, metadata
from services.formats.oem import STATE_UNITS, state_part


@dataclass(frozen=True)
class Maneuver:
    start: Epoch
    duration_s: float
    propellant_kg: float
    delta_v_rtn_m_s: Vector
    comment: str


def read_state(segment: ccsds.Segment) -> State:
    frame, values = segment.frame(), segment.values()
    epoch = Epoch.parse(values.require("EPOCH").value, segment.time_scale())
    return State.from_array(epoch, np.array([values.require(k).number(u) * 1e3 for k, u in STATE_UNITS.items()]), frame)


def write(
    name: str,
    state: State,
    body: Body,
    maneuvers: Sequence[Maneuver],
    created: Epoch,
    comments: list[str],
    xml: bool = False,
) -> str:
    spacecraft = [
        Item("MASS", f"{body.mass_kg:.6f}", "kg"),
        Item("SOLAR_RAD_AREA", f"{body.srp_area_m2:.6f}", "m**2"),
        Item("SOLAR_RAD_COEFF", f"{body.cr:.6f}"),
        Item("DRAG_AREA", f"{body.drag_area_m2:.6f}", "m**2"),
        Item("DRAG_COEFF", f"{body.cd:.6f}"),
    ]
    vector = state_part(epoch_text(state.epoch), state.array.tolist())._replace(line="")
    parts = [vector, Part("spacecraftParameters", spacecraft), *map(_maneuver_part, maneuvers)]
    return message("OPM", created, comments, [(metadata(name, state.frame), parts)], xml)


def _maneuver_part(maneuver: Maneuver) -> Part:
    items = [
        Item("COMMENT", maneuver.comment),
        Item("MAN_EPOCH_IGNITION", epoch_text(maneuver.start)),
        Item("MAN_DURATION", f"{maneuver.duration_s:.3f}", "s"),
        Item("MAN_DELTA_MASS", f"{-maneuver.propellant_kg:.12f}", "kg"),
        Item("MAN_REF_FRAME", "RTN"),
        *(Item(f"MAN_DV_{i}", f"{dv / 1e3:.13f}", "km/s") for i, dv in enumerate(maneuver.delta_v_rtn_m_s, 1)),
    ]
    return Part("maneuverParameters", items)
