"""What in a cycle needs a person."""

from sqlalchemy import Connection

from services.cycle.neighbours import kept_ids
from services.cycle.review import Review
from services.cycle.run import Outcome
from services.operations.cycles.history import Cycle
from services.operations.cycles.inputs import CycleInputs
from services.operations.watch import AlertKind, Concerning, alert_of_maneuvers, raise_alert

_CHECK_KINDS: dict[str, AlertKind] = {
    "longitude_box": "box_violation",
    "latitude_box": "box_violation",
    "separation": "separation_violation",
    "propellant": "low_propellant",
}
# Without low_propellant_kg, propellant is low when it would last for fewer cycles than this.
_FEWEST_CYCLES = 10


def alert_of_cycle(
    connection: Connection, cycle: Cycle, inputs: CycleInputs, outcome: Outcome, reviews: list[Review]
) -> None:
    def about(spacecraft_id: str | None) -> Concerning:
        return Concerning(cycle.group_id, spacecraft_id, cycle.id)

    if outcome.reason:
        way_on = ". It has a best effort, which an approver can waive" * bool(outcome.best_effort)
        raise_alert(
            connection,
            "cycle_failed",
            cycle.id,
            f"the cycle is {outcome.status}: {outcome.reason}{way_on}",
            about(None),
        )
    ours = kept_ids(inputs.group.strategy)
    for id in (id for id in ours if id in outcome.solutions):
        alert_of_maneuvers(connection, outcome.solutions[id].maneuvers, about(id))
    for check in cycle.checks:
        if not check.passed and (kind := _CHECK_KINDS.get(check.name)):
            raise_alert(connection, kind, (cycle.id, check.subjects), check.detail, about(check.subjects[0]))
    for id, until in outcome.plan.back_by.items() if outcome.plan else ():
        message = f"{id} is outside its limits until {until.rounded_up(1)}, if its recovery is flown"
        raise_alert(connection, "box_violation", (cycle.id, (id,)), message, about(id))
    for id in ours:
        if low := _low_propellant(id, inputs, outcome):
            raise_alert(connection, "low_propellant", (id, inputs.members[id].revision), low, about(id))
    for review in reviews:
        alert_of_maneuvers(connection, review.maneuvers, about(review.member_id))


def _low_propellant(id: str, inputs: CycleInputs, outcome: Outcome) -> str | None:
    spacecraft = inputs.members[id].spacecraft
    if not (outcome.plan and outcome.verdict and spacecraft.dry_mass_kg and spacecraft.thrusters):
        return None
    flown = outcome.verdict.flown[id]
    left = flown.dynamics.mass_at(flown.end) - spacecraft.dry_mass_kg
    spent = sum(firing.burn.propellant_kg for firing in outcome.plan.firings.get(id, ()))
    least = _FEWEST_CYCLES * spent if spacecraft.low_propellant_kg is None else spacecraft.low_propellant_kg
    return (
        f"{id} has {left:.4g} kg of propellant left after this cycle, which takes {spent:.4g} kg"
        if left < least
        else None
    )
