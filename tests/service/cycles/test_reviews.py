"""Burns that fall between a slot's cycles, where no cycle's own fit sees them. satkit is the real world."""

import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from tests import fleet
from tests.satkit_truth import Truth
from tests.service.closed_loop import keep


def one_satellite(api):
    id = api.register("geo", fleet.GEO)
    strategy = fleet.slot_strategy(id)
    truth = Truth(fleet.geo_states(strategy)[id], fleet.GEO | {"cr": 1.2}, 8, seed=1, thrust_error=0.002)
    return id, truth, api.group(strategy, approval={"mode": "auto", "max_delta_v_m_s": 99})


def test_early_burns_calibrate_their_thrusters_for_later_plans(api):
    id, truth, group = one_satellite(api)
    truth.efficiency = 0.93
    first, second, third = (cycle for cycle, _ in keep(api, group, {id: truth}, 2 * DAY, 900, cycles=3))
    burns = [burn for burn in first["command_sets"][0]["commands"] if burn["purpose"] == "east_west"]
    seen = {one["start"]: one for review in second["reviews"] for one in review["maneuvers"]}
    assert [seen[burn["start"]]["magnitude_error"] for burn in burns] == pytest.approx([-0.07] * 2, abs=0.01)
    assert (first["reviews"], second["warnings"]) == ([], [])
    for burn in third["command_sets"][0]["commands"][:2]:
        assert burn["expected_delta_v_rtn_m_s"][1] / burn["delta_v_rtn_m_s"][1] == pytest.approx(0.93, abs=0.02)
    newest = api.ok("GET", f"/v1/spacecraft/{id}/orbit-determinations")["items"][0]
    assert newest["id"] == third["orbit_determination_ids"][id]
    assert api.result(f"/v1/cycles/{third['id']}/replays")["same"]


def test_a_missed_and_an_unreported_burn_are_said_on_the_next_cycle_however_often_it_runs(api):
    id, truth, group = one_satellite(api)
    unreported = fleet.EPOCH + 8.3 * DAY
    push = {"kind": "burn", "start": str(unreported), "duration_s": 6, "direction_rtn": [0, 1, 0]}
    truth.load({"commands": [push | {"thrust_n": 10, "isp_s": 290}]})
    truth.misses = 1
    ((first, _),) = keep(api, group, {id: truth}, 2 * DAY, 900, cycles=1)
    for _ in range(2):
        cycle = api.cycle(group, Epoch.parse(first["next_as_of"]))
        odd = [one for review in cycle["reviews"] for one in review["maneuvers"] if one["status"] != "as_reported"]
        assert [one["status"] for one in odd] == ["did_not_fire", "unreported"]
        assert odd[0]["start"] == first["command_sets"][0]["commands"][0]["start"]
        assert abs(Epoch.parse(odd[1]["start"]) - unreported) < 600
        assert odd[1]["delta_v_rtn_m_s"][1] == pytest.approx(0.02, rel=0.05)
        assert all(any(said in text for text in cycle["warnings"]) for said in ("did not fire", "unreported burn"))
        assert cycle["command_sets"][0]["status"] == "proposed"
    kinds = [alert["kind"] for alert in api.ok("GET", f"/v1/alerts?group_id={group}")["items"]]
    assert (kinds.count("failed_burn"), kinds.count("unreported_burn")) == (1, 1)
    assert "reviewed" in [entry["action"] for entry in api.ok("GET", f"/v1/cycles/{cycle['id']}/audit")["items"]]
