"""Spacecraft, their telemetry and their burns."""

from typing import Annotated, Any, Literal, NotRequired, Self

from pydantic import ConfigDict, Field, model_validator, with_config
from typing_extensions import TypedDict

from api.models.common import (
    Answer,
    Direction,
    Id,
    Name,
    NotNegative,
    Number,
    Positive,
    Request,
    Seconds,
    Text,
    Time,
    Vector,
    all_different,
)
from services.astro.frames import Frame
from services.astro.time import TimeScale
from services.formats.telemetry import DateOrder, LengthUnit, SpeedUnit, TimeFormat

Isp = Annotated[Number, Field(ge=1, le=1e9)]
Sigma = Annotated[float, Field(ge=1e-9, le=1e9)]


class Thruster(Request):
    id: Id
    thrust_n: Positive
    isp_s: Isp
    min_on_s: Seconds = 0.0
    max_on_s: Annotated[Seconds, Field(ge=1e-3)] | None = None
    slew_s: Seconds = Field(0.0, description="Time to point the thruster before each burn")
    min_interval_s: Seconds = Field(0.0, description="From the end of one of its burns to the start of the next")
    blowdown_ratio: Annotated[Number, Field(ge=1, le=20)] = Field(1.0, description="Thrust when full over when empty")
    direction_rtn: Direction | None = Field(None, description="Of a fixed thruster's force, with cross-coupling")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.max_on_s is not None and self.max_on_s < self.min_on_s:
            raise ValueError("max_on_s is below min_on_s")
        return self


class FileOptions(Request):
    """What a file does not say itself. Options may not contradict it."""

    frame: Frame | None = None
    time_scale: TimeScale | None = None
    object: Name | None = Field(None, description="Which one, if the file has several")
    sigma_position_m: Sigma | None = Field(None, description="Of each axis; estimated if absent")
    sigma_velocity_m_s: Sigma | None = None
    use_velocity: bool | None = Field(None, description="false keeps the positions alone")
    columns: Text | None = Field(None, description="In order, as date,time,x,y,z,-,quality; or by name, as x=East")
    position_unit: LengthUnit | None = None
    velocity_unit: SpeedUnit | None = None
    date_order: DateOrder | None = None
    time_format: TimeFormat | None = Field(None, description="Of a time that is a plain number")
    good_quality: Name | None = Field(None, description="The quality column's values that mean a fix, as 3,4")


class Upload(FileOptions):
    dry_run: bool = Field(False, description="Show how the file is understood, and store nothing")


class Spacecraft(Request):
    name: Name | None = None
    mass_kg: Positive = Field(description="Now. Burns that are executed later are taken off it")
    dry_mass_kg: Positive | None = None
    low_propellant_kg: NotNegative | None = Field(None, description="Alert below this; by default at ten cycles' worth")
    tank_capacity_kg: Positive | None = None
    drag_area_m2: NotNegative
    drag_area_range_m2: tuple[NotNegative, NotNegative] | None = None
    cd: Annotated[Number, Field(ge=0, le=100)]
    srp_area_m2: NotNegative
    cr: Annotated[Number, Field(ge=0, le=100)]
    thrusters: list[Thruster] = Field([], max_length=32)
    telemetry_profile: FileOptions | None = Field(None, description="The options for its tables")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        all_different([thruster.id for thruster in self.thrusters], "thruster")
        if self.dry_mass_kg is not None and self.dry_mass_kg > self.mass_kg:
            raise ValueError("dry_mass_kg is above mass_kg")
        if any(t.blowdown_ratio > 1 for t in self.thrusters) and not (self.dry_mass_kg and self.tank_capacity_kg):
            raise ValueError("a blowdown_ratio needs dry_mass_kg and tank_capacity_kg")
        low, high = self.drag_area_range_m2 or (self.drag_area_m2, self.drag_area_m2)
        if not low <= self.drag_area_m2 <= high:
            raise ValueError("drag_area_range_m2 must be [min, max], with drag_area_m2 within it")
        return self


class StoredSpacecraft(Answer, Spacecraft):
    model_config = ConfigDict(extra="allow")

    id: str
    revision: int
    current_mass_kg: float = Field(description="mass_kg, less the burns executed since it was set")


@with_config(ConfigDict(extra="forbid", allow_inf_nan=False))
class Fix(TypedDict):
    epoch: str
    position_m: Vector
    velocity_m_s: NotRequired[Vector | None]


class Telemetry(Request):
    frame: Frame
    time_scale: TimeScale = "UTC"
    sigma_position_m: Positive | None = Field(None, description="Of each axis; estimated if absent")
    sigma_velocity_m_s: Positive | None = None
    states: list[Fix] = Field(min_length=1, fail_fast=True)


class RejectedRow(Answer):
    row: int = Field(description="From 1: the line of a file, or the place in the list")
    reason: str


class Understood(Answer):
    format: str
    frame: Frame | None
    time_scale: TimeScale | None
    low_accuracy: bool
    start: str
    end: str
    object: str | None = None
    columns: dict[str, str] | None = Field(None, description="Of a table: the heading that each role was read from")
    units: dict[str, str] | None = None
    time_format: str | None = None
    first_rows: list[dict[str, Any]] = Field(description="In SI and UTC")


class Receipt(Answer):
    batch_id: str | None = Field(description="Null if nothing was new")
    accepted: int
    duplicates: int
    rejected: list[RejectedRow] = Field(description="The first 1000")
    rejected_count: int
    warnings: list[str]
    dry_run: bool
    sha256: str
    understood: Understood


class Withdrawal(Answer):
    actor: str
    time: str
    reason: str


class Batch(Answer):
    id: str
    spacecraft_id: str
    actor: str
    format: str
    sha256: str = Field(description="Of the bytes that were sent")
    accepted: int
    start: str
    end: str
    received_at: str
    low_accuracy: bool
    withdrawal: Withdrawal | None


class Burn(Request):
    start: Time
    duration_s: Annotated[Seconds, Field(ge=1e-3)]
    thrust_n: Positive
    isp_s: Isp
    direction_rtn: Direction


class OutsideBurn(Burn):
    thruster_id: Id | None = None


class StoredBurn(Answer, OutsideBurn):
    model_config = ConfigDict(extra="allow")

    id: str
    status: Literal["uplinked", "executed", "missed"]
    duration_s: float
    command_set_id: str | None
    command_id: str | None
    propellant_kg: float
    measured: dict[str, Any] | None = Field(description="ratio_rtn is the delta-v that a fit saw, over the rated one")


class Calibration(Answer):
    thruster_id: str
    efficiency: float = Field(description="Real thrust over rated thrust")
    efficiency_sigma: float
    direction_rtn: Vector | None = Field(description="Where a fixed thruster really pushes")
    burns: int


class LedgerEntry(StoredBurn):
    delta_v_m_s: float | None
    mass_after_kg: float


class Ledger(Answer):
    mass_kg: float = Field(description="After all burns that are executed or on board")
    propellant_left_kg: float | None
    entries: list[LedgerEntry]
