"""Line-of-sight studies, with satkit as the real world."""

import numpy as np

from benchmarks import cases
from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import flight_data
from tests.service.closed_loop import curvilinear
from tests.service.slots import registered_slot


def test_a_chosen_line_of_sight_option_is_verified_audited_and_restores_the_sight(api):
    strategy, truths = registered_slot(api, cases.adjacent_boxes(), 0)
    (_, chief), (id, deputy) = truths.items()
    group, start = api.group(strategy), deputy.epoch
    deputy.state[5] += 0.8
    for name, truth in truths.items():
        epochs, states = truth.fly(start + 2 * DAY, 900)
        api.ok(
            "POST", f"/v1/spacecraft/{name}/telemetry", flight_data.telemetry_body(epochs, truth.noisy(states), "GCRF")
        )
    study = api.result(f"/v1/groups/{group}/line-of-sight")
    assert study["violations"][0]["worst_deg"] > cases.CONE_DEG
    front = [option for option in study["options"] if not option["fuel_optimal"]]
    assert len(front) >= 2
    assert [o["delta_v_m_s"] for o in front] == sorted((o["delta_v_m_s"] for o in front), reverse=True)

    cycle = api.result(f"/v1/line-of-sight/{study['id']}/choose", {"option": front[0]["number"]})
    assert (cycle["status"], cycle["recovery"]) == ("planned", True), cycle["reason"]
    (command_set,) = cycle["command_sets"]
    assert command_set["spacecraft_id"] == id
    assert (
        api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"][0]["details"]["line_of_sight"]["study_id"]
        == study["id"]
    )
    deputy.load(command_set)
    (epochs, one), (_, other) = (truth.fly(start + 5 * DAY, 900) for truth in (chief, deputy))
    r, t, n = curvilinear(one, other)[epochs > Epoch.parse(front[0]["restored_at"]).ns + 10**12].T
    assert np.degrees(np.arctan2(np.hypot(r, n), t)).max() < cases.CONE_DEG
