"""A cycle's second step: from what was gathered to what is recorded, with no database and no clock."""

from collections.abc import Mapping
from dataclasses import dataclass

from services.cycle.run import Orders, Outcome, run_cycle
from services.operations.cycles.gather import Gathered
from services.operations.cycles.reviews import Reviewed, Stretch, compute_reviews
from services.operations.orbits import EarlierOrbit, Scores, scores_of
from services.simulation.prediction import Prediction, predict


@dataclass(frozen=True)
class Computed:
    outcome: Outcome
    prediction: Prediction | None
    reviewed: list[Reviewed]
    scores: dict[str, Scores]


def outcome_of(gathered: Gathered) -> Outcome:
    inputs = gathered.inputs
    if inputs.obstacle:
        return Outcome("rejected", inputs.obstacle)
    instead = inputs.line_of_sight.strategy_for(inputs.group) if inputs.line_of_sight else None
    orders = Orders(inputs.contacts, inputs.keep_clear, inputs.standing, instead, inputs.burns, inputs.only_given_burns)
    return run_cycle(inputs.group, inputs.as_of, gathered.evidence, gathered.environment, orders)


def compute(gathered: Gathered, stretches: list[Stretch], earlier: Mapping[str, list[EarlierOrbit]]) -> Computed:
    outcome = outcome_of(gathered)
    prediction = predict(gathered.inputs.group.strategy, outcome)
    reviewed = compute_reviews(gathered, stretches, outcome)
    surprised = {one.review.member_id for one in reviewed if one.review.doubts}
    scores = {
        id: scores_of(earlier.get(id, ()), one, gathered.environment, id in surprised)
        for id, one in outcome.solutions.items()
    }
    return Computed(outcome, prediction, reviewed, scores)
