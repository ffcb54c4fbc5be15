"""What is known of a spacecraft, written down for the record: from it alone the evidence can be loaded again."""

from dataclasses import field

from services.astro.dynamics import AreaChange, Burn
from services.astro.process_noise import NoiseScales
from services.astro.state import State
from services.astro.time import Epoch
from services.commands.command_set import Command
from services.commands.spacecraft import Spacecraft
from services.estimation.calibration import Calibration
from services.estimation.dump_record import DumpRecord
from services.estimation.ground import Station
from services.shapes import Request, Shape, values_of


class TelemetryArc(Request):
    """Without measurements it has no span and no hash."""

    start: Epoch | None = None
    end: Epoch | None = None
    batches: tuple[str, ...] = ()
    count: int = 0
    sha256: str | None = None

    @property
    def span(self) -> tuple[Epoch, Epoch] | None:
        return (self.start, self.end) if self.start and self.end else None


class KnownBurn(Shape, Burn):
    id: str

    @property
    def burn(self) -> Burn:
        return Burn(**values_of(self, Burn))


class Hardware(Shape):
    """The part of a selection that must not change while a plan is being made from it."""

    spacecraft: Spacecraft
    revision: int
    mass_before_burns_kg: float
    burns: tuple[KnownBurn, ...]
    areas: tuple[tuple[Epoch, float], ...]
    in_doubt: tuple[Command, ...] = ()
    commanded_until: Epoch | None = None

    @property
    def area_changes(self) -> tuple[AreaChange, ...]:
        return tuple(AreaChange(*one) for one in self.areas)


class SensorRms(Shape):
    kind: str
    source: str
    rms: float


class TrackRecord(Shape):
    """What the spacecraft's earlier orbits have taught: its scale of process noise, its stations' residuals, and the
    small burns that it makes by itself. What was recorded without those is computed again without learning any.
    """

    noise_scales: NoiseScales = field(default_factory=NoiseScales)
    sensors: tuple[SensorRms, ...] = ()
    small_burns: DumpRecord | None = None

    @property
    def by_sensor(self) -> dict[tuple[str, str], float]:
        return {(one.kind, one.source): one.rms for one in self.sensors}


class Selection(Hardware):
    """With `followed_from`, the telemetry is ephemerides to follow from then on, each until the next one starts."""

    telemetry: TelemetryArc
    stations: dict[str, Station]
    earlier_orbit: State | None
    calibrations: dict[str, Calibration]
    burns_from: Epoch
    usual_arc_s: float | None = None
    track_record: TrackRecord = field(default_factory=TrackRecord)
    followed_from: Epoch | None = None

    @property
    def hardware(self) -> Hardware:
        return Hardware(**values_of(self, Hardware))

    def pinned(self, environment: dict[str, str], observer: "FitInputs | None" = None) -> "FitInputs":
        return FitInputs(**values_of(self, Selection), environment=environment, observer=observer)


class FitInputs(Selection):
    environment: dict[str, str]
    observer: "FitInputs | None" = None
