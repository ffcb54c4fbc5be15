"""What a cycle is asked, and everything that its commands depend on."""

from dataclasses import field
from typing import Annotated, Literal

from services.astro.time import Epoch, Time
from services.commands.contacts import Contacts
from services.commands.planning import KeepClear, Terms
from services.cycle.given import OrderedBurn
from services.cycle.group import Group
from services.errors import ConflictError
from services.geo import line_of_sight
from services.geo.geo_ei import GeoEi
from services.geo.restoration import Restoration
from services.operations.orbits import Selection
from services.shapes import OPAQUE, Answer, Flag, Request, Shape, about

AXES: tuple[Literal["R", "T", "N"], ...] = ("R", "T", "N")


class CycleRequest(Request):
    as_of: Annotated[Time | None, about("Now by default; on the simulated clock, the last telemetry")] = None
    dry_run: Annotated[Flag, about("A what-if: it offers and supersedes nothing")] = False
    burns: Annotated[
        tuple[OrderedBurn, ...], about("Commanded as they are; the planner does the rest", max_length=200)
    ] = ()
    only_given_burns: Annotated[Flag, about("The planner adds nothing. With no burns, this judges a coast")] = False


class RestoringImpulse(Answer):
    epoch: Epoch
    axis: Literal["R", "T", "N"]
    delta_v_m_s: float


class RestoringOption(Answer):
    """A way to restore a line of sight."""

    number: int
    between: tuple[str, str]
    spacecraft_id: str
    plane: line_of_sight.Plane
    restored_at: Epoch
    time_to_restore_s: Annotated[float, about("From as_of")]
    delta_v_m_s: float
    fuel_optimal: Annotated[bool, about("The paper's sequence, to compare with")]
    impulses: list[Annotated[RestoringImpulse, OPAQUE]]


class ChosenOption(RestoringOption):
    study_id: str

    def strategy_for(self, group: Group) -> Restoration:
        slot = group.strategy
        lines = [one for one in slot.line_of_sight if one.between == self.between] if isinstance(slot, GeoEi) else []
        if not (lines and isinstance(slot, GeoEi)):
            raise ConflictError("the group no longer has this line of sight")
        impulses = (line_of_sight.Impulse(one.epoch, AXES.index(one.axis), one.delta_v_m_s) for one in self.impulses)
        return Restoration(slot, lines[0], self.spacecraft_id, line_of_sight.Option(tuple(impulses), self.restored_at))


class CycleJob(CycleRequest):
    group_id: str
    line_of_sight: ChosenOption | None = None


class CycleInputs(Shape):
    """The audit trail keeps these, and a replay starts from them. `obstacle` says why nothing may be planned."""

    group_id: str
    as_of: Epoch
    group: Group
    group_revision: int
    members: dict[str, Selection]
    contacts: Contacts
    environment: dict[str, str]
    software_version: str
    line_of_sight: ChosenOption | None
    obstacle: str | None
    dry_run: bool = False
    burns: tuple[OrderedBurn, ...] = ()
    only_given_burns: bool = False
    standing: Terms | None = None
    keep_clear: tuple[KeepClear, ...] = ()
    neighbours: dict[str, Selection] = field(default_factory=dict)

    @property
    def everyone(self) -> dict[str, Selection]:
        return self.members | self.neighbours
