"""CCSDS Orbit Parameter Messages: a state and the burns that follow it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Vector
from services.astro.dynamics import Body
from services.astro.state import State
from services.astro.time import Epoch
from services.formats import ccsds
from services.formats.oem import STATE_UNITS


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
    name: str, state: State, body: Body, maneuvers: Sequence[Maneuver], created: Epoch, comments: list[str]
) -> str:
    pairs: list[tuple[str, object]] = [
        *ccsds.header("OPM", created, comments),
        *ccsds.metadata(name, state.frame),
        ("EPOCH", ccsds.epoch_text(state.epoch)),
        *(
            (key, f"{value / 1e3:.10f} [{unit}]")
            for (key, unit), value in zip(STATE_UNITS.items(), state.array, strict=True)
        ),
        ("MASS", f"{body.mass_kg:.6f} [kg]"),
        ("SOLAR_RAD_AREA", f"{body.srp_area_m2:.6f} [m**2]"),
        ("SOLAR_RAD_COEFF", f"{body.cr:.6f}"),
        ("DRAG_AREA", f"{body.drag_area_m2:.6f} [m**2]"),
        ("DRAG_COEFF", f"{body.cd:.6f}"),
    ]
    for maneuver in maneuvers:
        pairs += [
            ("COMMENT", maneuver.comment),
            ("MAN_EPOCH_IGNITION", ccsds.epoch_text(maneuver.start)),
            ("MAN_DURATION", f"{maneuver.duration_s:.3f} [s]"),
            ("MAN_DELTA_MASS", f"{-maneuver.propellant_kg:.12f} [kg]"),
            ("MAN_REF_FRAME", "RTN"),
            *((f"MAN_DV_{i}", f"{dv / 1e3:.13f} [km/s]") for i, dv in enumerate(maneuver.delta_v_rtn_m_s, 1)),
        ]
    return "\n".join(ccsds.kvn(pairs)) + "\n"
