"""The burns and drag areas that a spacecraft has flown or has on board, and the mass that they leave."""

from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field
from sqlalchemy import Connection

from db import measurements, rows, tables
from services.astro.arrays import Vector
from services.astro.dynamics import AreaChange, Burn
from services.astro.time import Epoch, Time
from services.commands.spacecraft import Isp
from services.errors import ConflictError, InvalidInputError
from services.operations.fleet.spacecraft import SPACECRAFT, SpacecraftRow, in_service
from services.operations.platform import Numbered, Page, Paging, Store
from services.shapes import OPAQUE, Answer, Direction, Id, Positive, Request, Seconds, about, values_of

BurnStatus = Literal["uplinked", "executed", "missed", "cancelled", "withdrawn"]
ACTING = ("uplinked", "executed")


class GivenBurn(Request):
    start: Time
    duration_s: Annotated[Seconds, Field(ge=1e-3)]
    thrust_n: Positive
    isp_s: Isp
    direction_rtn: Direction

    @property
    def burn(self) -> Burn:
        return Burn(**values_of(self, Burn))


class OutsideBurn(GivenBurn):
    thruster_id: Id | None = None


class Measured(Answer):
    """The delta-v that a fit saw and its deviation, as shares of the rated one."""

    ratio_rtn: Vector
    sigma_rtn: Vector
    orbit_determination_id: str


class StoredBurn(Answer, OutsideBurn):
    id: str
    status: BurnStatus
    duration_s: float
    command_set_id: str | None
    command_id: str | None
    propellant_kg: float
    measured: Annotated[
        Annotated[Measured, OPAQUE] | None,
        about("ratio_rtn is the delta-v that a fit saw, over the rated one", title="Measured"),
    ]


class BurnCalibration(Answer):
    """What a burn was expected to give when it was planned."""

    efficiency: float
    direction_rtn: Vector


class BurnRow(Numbered):
    spacecraft_id: str
    status: BurnStatus
    start: Epoch
    end: Epoch
    thrust_n: float
    isp_s: float
    direction_rtn: Vector
    propellant_kg: float
    thruster_id: str | None
    command_set_id: str | None = None
    command_id: str | None = None
    calibration: BurnCalibration | None = None
    measured: Measured | None = None

    @classmethod
    def of(cls, spacecraft_id: str, status: BurnStatus, rated: Burn, thruster_id: str | None) -> "BurnRow":
        return cls(
            spacecraft_id=spacecraft_id,
            status=status,
            start=rated.start,
            end=rated.end,
            thrust_n=rated.thrust_n,
            isp_s=rated.isp_s,
            direction_rtn=rated.direction_rtn,
            propellant_kg=rated.propellant_kg,
            thruster_id=thruster_id,
        )

    @property
    def rated(self) -> Burn:
        return Burn(self.start, self.end - self.start, self.thrust_n, self.isp_s, self.direction_rtn)

    @property
    def expected(self) -> Burn:
        """With the calibration that it was planned with."""
        if not (known := self.calibration):
            return self.rated
        thrust, isp = self.thrust_n * known.efficiency, self.isp_s * known.efficiency
        return replace(self.rated, thrust_n=thrust, isp_s=isp, direction_rtn=known.direction_rtn)

    @property
    def answer(self) -> StoredBurn:
        return StoredBurn(
            **values_of(self.rated),
            thruster_id=self.thruster_id,
            id=self.id,
            status=self.status,
            command_set_id=self.command_set_id,
            command_id=self.command_id,
            propellant_kg=self.propellant_kg,
            measured=self.measured,
        )


class AreaRow(Numbered):
    spacecraft_id: str
    command_set_id: str
    command_id: str
    start: Epoch
    area_m2: float


BURNS, AREAS = Store(tables.burns, BurnRow), Store(tables.area_changes, AreaRow)


def burns_since(connection: Connection, spacecraft: SpacecraftRow, epoch: Epoch) -> tuple[float, list[BurnRow]]:
    """The mass before them, and the burns that end at or after an epoch."""
    spent = measurements.propellant_spent(connection, spacecraft.id, ACTING, epoch.ns)
    found = BURNS.every(connection, end=rows.at_least(epoch), spacecraft_id=spacecraft.id, status=ACTING)
    return spacecraft.first_mass_kg - spent, sorted(found, key=lambda row: row.start)


def areas_since(connection: Connection, spacecraft_id: str, epoch: Epoch) -> list[AreaChange]:
    """The drag area that was commanded last before an epoch, and every change after it."""
    before = AREAS.newest(connection, start=rows.below(epoch), spacecraft_id=spacecraft_id)
    after = AREAS.every(connection, start=rows.at_least(epoch), spacecraft_id=spacecraft_id)
    return [AreaChange(row.start, row.area_m2) for row in filter(None, [before, *after])]


def mass_after_all_burns(connection: Connection, spacecraft: SpacecraftRow) -> float:
    return spacecraft.first_mass_kg - measurements.propellant_spent(connection, spacecraft.id, ACTING)


def balance_ledger(connection: Connection, spacecraft_id: str) -> None:
    """Follows any change of its burns. The mass at a gauging stands, whatever is learnt of the burns before it."""
    row = SPACECRAFT.find(connection, spacecraft_id)
    if gauging := row.gauging:
        first_mass = gauging.mass_kg + measurements.propellant_spent(connection, row.id, ACTING, gauging.epoch.ns)
        row = SPACECRAFT.update(connection, row.id, spent_before_kg=first_mass - row.config.mass_kg)
    if mass_after_all_burns(connection, row) <= 0:
        raise InvalidInputError(f"the burns would use more than {spacecraft_id}'s whole mass: check duration_s")


def record_outside_burn(connection: Connection, spacecraft_id: str, report: OutsideBurn) -> StoredBurn:
    """A burn that this service did not command."""
    config, burn = in_service(connection, spacecraft_id, lock=True).config, report.burn
    overlapping = BURNS.every(
        connection, spacecraft_id=spacecraft_id, status=ACTING, end=rows.above(burn.start), start=rows.below(burn.end)
    )
    clashes = [
        one for one in overlapping if not config.may_fire_together([one.thruster_id or "", report.thruster_id or ""])
    ]
    if same := next((one for one in clashes if one.rated == burn), None):
        return same.answer
    if clashes:
        raise ConflictError(f"the burn overlaps one on record that starts at {clashes[-1].start}")
    row = BURNS.insert(connection, BurnRow.of(spacecraft_id, "executed", burn, report.thruster_id))
    balance_ledger(connection, spacecraft_id)
    return row.answer


def list_burns(connection: Connection, spacecraft_id: str, paging: Paging) -> Page[StoredBurn]:
    SPACECRAFT.find(connection, spacecraft_id)
    return BURNS.page(connection, paging, spacecraft_id=spacecraft_id).viewed(lambda row: row.answer)
