"""Random missions in closed loop, with default settings. Even seeds are GEO slots, and odd ones formations."""

from typing import Literal, NamedTuple

from benchmarks.cases import Document, first_run
from benchmarks.missions import geo, leo
from cli.files import checked
from services.errors import InvalidInputError
from services.simulation.scenario import Scenario


class Mission(NamedTuple):
    """`miss` and `coasting_miss` are the worst shares by which a limit is passed."""

    seed: int
    kind: str
    outcome: Literal["kept", "refused", "lost"]
    keepable: bool
    miss: float = 0.0
    coasting_miss: float = 0.0
    reason: str = ""

    @property
    def fault(self) -> str | None:
        if self.miss > self.coasting_miss:
            return "it does worse than coasting"
        if self.outcome == "lost":
            return "it is neither kept nor refused at the start"
        return "it is refused, though it can be kept" if self.keepable and self.outcome == "refused" else None


def fly(seed: int) -> Mission:
    kind, name = (leo, "LEO") if seed % 2 else (geo, "GEO")
    document: Document = kind.draw(seed // 2)
    keepable = kind.can_be_kept(document)
    try:
        scenario = checked(Scenario, document, "the mission")
        scenario.group.check_possible(scenario.members)
    except InvalidInputError as error:
        return Mission(seed, name, "refused", keepable, reason=str(error))
    result = first_run(document)
    reasons = result["runs"][0]["reasons"]
    if not (miss := kind.miss(document, result)):
        return Mission(seed, name, "kept", keepable, reason="".join(reasons[:1]))
    coasting = kind.miss(document, first_run(document | {"control": False}))
    at_once = bool(reasons) and reasons[0].startswith(str(scenario.start))
    return Mission(seed, name, "refused" if at_once else "lost", keepable, miss, coasting, "".join(reasons[:1]))
