"""The papers' slots as groups of the service, with satkit as the real world."""

from benchmarks import cases
from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet
from tests.flight_data import telemetry_body
from tests.satkit_truth import Truth
from tests.stack import unique


def registered_slot(api, document, thrust_error):
    """A scenario's slot as a group of the service, and its members as satkit flies them."""
    strategy, config, tag = document["group"]["strategy"], document["spacecraft"]["chief"], unique("")
    for place in strategy["members"]:
        place["id"] += tag
        api.ok("PUT", f"/v1/spacecraft/{place['id']}", config)
    strategy["chief"] += tag
    for sight in strategy["line_of_sight"]:
        sight["between"] = [id + tag for id in sight["between"]]
    states = fleet.geo_states(strategy, Epoch.parse(document["start"]), config)
    return strategy, {
        id: Truth(state, config, 8, seed, thrust_error) for seed, (id, state) in enumerate(states.items())
    }


def slot_out_of_sight(api):
    """The strategy of two satellites in adjacent boxes, with two days of fixes after one was pushed north."""
    strategy, truths = registered_slot(api, cases.adjacent_boxes(), 0)
    list(truths.values())[1].state[5] += 0.8
    for id, truth in truths.items():
        epochs, states = truth.fly(truth.epoch + 2 * DAY, 900)
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", telemetry_body(epochs, truth.noisy(states), "GCRF"))
    return strategy
