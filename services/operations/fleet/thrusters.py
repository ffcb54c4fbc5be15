"""Thruster calibrations, from the burns that fits have measured."""

from collections.abc import Mapping
from typing import Annotated

import numpy as np
from sqlalchemy import Connection

from db import rows
from services.astro.arrays import Vector, as_vector, norm
from services.astro.dynamics import Burn
from services.astro.time import Epoch
from services.estimation.calibration import Calibration, MeasuredBurn, calibrate
from services.estimation.solution import Solution
from services.operations.fleet.burns import BURNS, Measured
from services.operations.fleet.spacecraft import SPACECRAFT, SpacecraftRow
from services.operations.platform import Page, Paging
from services.shapes import Answer, about, values_of

_REMEMBERED = Paging(limit=30)
# A fit of the same data is no better a measurement, however its rounding falls.
_BETTER = 0.95


class ThrusterCalibration(Answer):
    thruster_id: str
    efficiency: Annotated[float, about("Real thrust over rated thrust")]
    efficiency_sigma: float
    direction_rtn: Annotated[Vector | None, about("Where a fixed thruster really pushes")]
    burns: int


def note_measured_burns(connection: Connection, ids: Mapping[Burn, str], solution: Solution, orbit_id: str) -> None:
    """Keep each executed burn's best measurement. A suspect orbit or a burn that went wrong teaches nothing."""
    for maneuver in solution.maneuvers:
        if solution.doubts or not (maneuver.burn and maneuver.measured and maneuver.status == "as_reported"):
            continue
        row = BURNS.find(connection, ids[maneuver.burn])
        rated = float(norm(maneuver.reported_rtn_m_s or 0.0)) * row.thrust_n / maneuver.burn.thrust_n
        ratio, sigma = (as_vector(np.divide(one, rated)) for one in (maneuver.delta_v_rtn_m_s, maneuver.sigma_rtn_m_s))
        if row.expected == maneuver.burn and (not row.measured or norm(sigma) < _BETTER * norm(row.measured.sigma_rtn)):
            measured = Measured(ratio_rtn=ratio, sigma_rtn=sigma, orbit_determination_id=orbit_id)
            BURNS.update(connection, row.id, measured=measured)


def calibrations(
    connection: Connection, spacecraft: SpacecraftRow, until: Epoch | None = None
) -> dict[str, Calibration]:
    """By thruster. Burns from before its rated thrust or direction was changed do not count."""
    found = {}
    for thruster in spacecraft.config.thrusters:
        latest = BURNS.page(
            connection,
            _REMEMBERED,
            measured=rows.NOT_NULL,
            status="executed",
            end=until and rows.below(Epoch(until.ns + 1)),
            spacecraft_id=spacecraft.id,
            thruster_id=thruster.id,
            thrust_n=thruster.thrust_n if thruster.blowdown_ratio == 1 else None,
        )
        measured = [
            MeasuredBurn(row.direction_rtn, row.measured.ratio_rtn, row.measured.sigma_rtn)
            for row in latest.items
            if row.measured and thruster.direction_rtn in (None, row.direction_rtn)
        ]
        if measured:
            found[thruster.id] = calibrate(measured, thruster.direction_rtn)
    return found


def list_calibrations(connection: Connection, spacecraft_id: str) -> Page[ThrusterCalibration]:
    found = calibrations(connection, SPACECRAFT.find(connection, spacecraft_id))
    items = [ThrusterCalibration(thruster_id=id, **values_of(one)) for id, one in found.items()]
    return Page(items=items, next_cursor=None)
