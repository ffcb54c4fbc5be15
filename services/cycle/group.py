"""A group: what is kept together, and how."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field

from services.astro.environment import Environment
from services.astro.time import Epoch
from services.commands.contacts import Contacts
from services.commands.planning import Member, Situation
from services.commands.spacecraft import Spacecraft
from services.commands.windows import Constraints
from services.cycle.strategies import AnyStrategy
from services.errors import InvalidInputError
from services.estimation.determination import FitOptions
from services.geo.possibility import impossibilities
from services.geo.slot import Slot
from services.shapes import Flag, Id, Name, NotNegative, Number, Request, Seconds, about


class Manual(Request):
    mode: Literal["manual"]


class Auto(Request):
    mode: Literal["auto"]
    max_delta_v_m_s: Annotated[NotNegative, about("For each command set")]
    best_effort: Annotated[
        Flag, about("Take a rejected cycle's best effort if it keeps the separation and is nowhere worse than coasting")
    ] = False


ApprovalRule = Annotated[Manual | Auto, Field(discriminator="mode")]
MANUAL = Manual(mode="manual")


class Schedule(Request):
    every_s: Annotated[Annotated[Number, Field(ge=5, le=366 * 86400)] | None, about("The first is at once")] = None
    on_telemetry: Flag = False
    min_gap_s: Annotated[Seconds, about("Between a cycle and one that telemetry starts")] = 600.0


class ContactRule(Request):
    stations: Annotated[
        tuple[Id, ...], about("Their passes count, beside each spacecraft's given windows", max_length=50)
    ] = ()
    uplink_s: Annotated[Number, about("How much of a contact an uplink takes", ge=1, le=7200)] = Contacts.uplink_s


class Group(Request):
    name: Name | None = None
    strategy: AnyStrategy
    lead_time_s: Annotated[Number, Field(ge=0, le=7 * 86400)] = 1800.0
    min_separation_m: Annotated[NotNegative | None, about("1000 by default; less in a tight formation")] = None
    clock: Literal["wall", "simulated"] = "wall"
    schedule: Schedule | None = None
    contacts: ContactRule | None = None
    constraints: Constraints | None = None
    estimation: FitOptions | None = None
    approval: ApprovalRule = MANUAL

    @property
    def fit_options(self) -> FitOptions:
        return self.estimation or FitOptions()

    @property
    def simulated(self) -> bool:
        return self.clock == "simulated"

    @property
    def separation_m(self) -> float:
        return self.strategy.default_separation_m if self.min_separation_m is None else self.min_separation_m

    def check_possible(self, spacecraft: Mapping[str, Spacecraft]) -> None:
        """Refuses settings that these spacecraft could never be kept by."""
        if isinstance(self.strategy, Slot) and (reasons := list(impossibilities(self.strategy, spacecraft))):
            raise InvalidInputError("; ".join(reasons[:3]))

    def situation(self, as_of: Epoch, members: Mapping[str, Member], environment: Environment) -> Situation:
        constraints = self.constraints or Constraints()
        return Situation(as_of, self.lead_time_s, members, environment, self.separation_m, constraints)
