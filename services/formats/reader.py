"""Recognise a telemetry file by its content, and read it."""

from collections.abc import Iterable, Mapping
from typing import Any

from services.astro.frames import Frame
from services.astro.state import State
from services.astro.time import TimeScale
from services.errors import InvalidInputError
from services.formats import ccsds, mean_elements, oem, opm, sp3, tdm, text
from services.formats.telemetry import NO_VELOCITY, BlockBuilder, ReadOptions, Rejection, Telemetry


def read_telemetry(data: bytes, options: ReadOptions) -> Telemetry:
    content = text.decode(data)
    if sp3.recognises(content):
        return sp3.read(content, options)
    kind = ccsds.kind_of(content)
    if kind == "OEM":
        return oem.read(content, options)
    if kind == "TDM":
        return tdm.read(content, options)
    found = f"a CCSDS {kind} is not read as telemetry" if kind else "the file's format is not recognised"
    raise InvalidInputError(f"{found}; send a CCSDS OEM or TDM, or an SP3 file")


def read_states(states: Iterable[Mapping[str, Any]], frame: Frame, time_scale: TimeScale) -> Telemetry:
    """The states of a JSON request, whose shape has been checked."""
    rejected: list[Rejection] = []
    block = BlockBuilder(frame, time_scale, rejected)
    for row, state in enumerate(states, 1):
        block.add(row, state["epoch"], (*state["position_m"], *(state.get("velocity_m_s") or NO_VELOCITY)))
    return Telemetry("json", [block.build()], rejected)


def read_orbit(content: str) -> State:
    """One state, from a TLE (the last, if there are several), an OMM or an OPM."""
    content = text.decode(content.encode())
    kind = ccsds.kind_of(content)
    if kind in ("OMM", "OPM"):
        return (mean_elements.omm_state if kind == "OMM" else opm.read_state)(ccsds.segments(content)[-1])
    if pairs := list(mean_elements.tle_pairs(content)):
        return mean_elements.tle_state(*pairs[-1][1:])
    raise InvalidInputError("the text is not a TLE, an OMM or an OPM")
