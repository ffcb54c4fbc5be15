"""Recognise a telemetry file by its content, and read it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from services.astro.arrays import Floats
from services.astro.frames import Frame
from services.astro.state import State
from services.astro.time import TimeScale
from services.errors import InvalidInputError
from services.formats import ccsds, mean_elements, motion, oem, opm, single_states, sp3, tdm, text
from services.formats.table import fixes, layout
from services.formats.telemetry import FileOptions, Rejection, Telemetry, screened, timed

_CCSDS = {"OEM": oem.read, "TDM": tdm.read, "OPM": single_states.read_opm, "OMM": single_states.read_omm}
_TABLE_ONLY = ("columns", "position_unit", "velocity_unit", "date_order", "time_format", "good_quality")


def read_telemetry(data: bytes, options: FileOptions, profile: FileOptions | None = None) -> Telemetry:
    """A spacecraft's profile fills in the options of tables; the other formats describe themselves."""
    content = text.decode(data)
    kind = ccsds.kind_of(content)
    if kind and kind not in _CCSDS:
        raise InvalidInputError(f"a CCSDS {kind} is not telemetry; send an OEM, OPM, OMM or TDM")
    reader = _CCSDS[kind] if kind else sp3.read if sp3.recognises(content) else None
    if reader := reader or (single_states.read_tles if mean_elements.is_tle(content) else None):
        telemetry = reader(content, options)
        if unused := [name for name in _TABLE_ONLY if getattr(options, name)]:
            telemetry.warnings.append(f"{', '.join(unused)}: not used, since this format describes itself")
    elif not content.lstrip().startswith(("<", "{")) and (table := layout.find(content)):
        options = options.over(profile)
        telemetry = fixes.read(table, options)
    else:
        raise InvalidInputError(
            "the file's format is not recognised; send a CCSDS OEM, OPM, OMM or TDM, SP3, TLEs, "
            "or a table (no row here has a time and three plain numbers)"
        )
    if options.use_velocity is False and telemetry.format in single_states.LOW_ACCURACY_FORMATS:
        telemetry.warnings.append("use_velocity: not used, since an element set without its velocity has no plane")
    elif options.use_velocity is False:
        for block in telemetry.blocks:
            block.states[:, 3:] = np.nan
    sigmas = options.sigma_position_m or telemetry.sigmas[0], options.sigma_velocity_m_s or telemetry.sigmas[1]
    return _cross_checked(replace(telemetry, sigmas=sigmas), refuse=True)


def read_states(states: Sequence[Mapping[str, Any]], frame: Frame, time_scale: TimeScale) -> Telemetry:
    """The states of a JSON request, whose shape has been checked."""
    rejected: list[Rejection] = []
    vectors = np.full((len(states), 6), np.nan)
    vectors[:, :3] = _vectors([state["position_m"] for state in states])
    moving = [k for k, state in enumerate(states) if state.get("velocity_m_s")]
    vectors[moving, 3:] = _vectors([states[k]["velocity_m_s"] for k in moving])
    block = timed(frame, time_scale, range(1, len(states) + 1), [state["epoch"] for state in states], vectors, rejected)
    return _cross_checked(Telemetry("json", [screened(block, rejected)], rejected), refuse=False)


def _vectors(triples: list[Sequence[float]]) -> Floats:
    return np.fromiter(chain.from_iterable(triples), float, 3 * len(triples)).reshape(-1, 3)


def _cross_checked(telemetry: Telemetry, refuse: bool) -> Telemetry:
    for finding in filter(None, map(motion.cross_check, telemetry.blocks)):
        if finding.certain and refuse:
            raise InvalidInputError(finding.message)
        if finding.message not in telemetry.warnings:
            telemetry.warnings.append(finding.message)
    return telemetry


def read_orbit(content: str) -> State:
    """One state, from a TLE (the last, if there are several), an OMM or an OPM."""
    content = text.decode(content.encode())
    kind = ccsds.kind_of(content)
    if kind in ("OMM", "OPM"):
        return (mean_elements.omm_state if kind == "OMM" else opm.read_state)(ccsds.segments(content)[-1])
    if pairs := list(mean_elements.tle_pairs(content)):
        return mean_elements.tle_state(*pairs[-1][1:])
    raise InvalidInputError("the text is not a TLE, an OMM or an OPM")
