"""An operator's own hand: cancelling, partial reports, withdrawing a burn, and gauging the mass."""

import hashlib

import pytest

from services.astro.constants import DAY
from tests import fleet
from tests.service.outlook.world import geo, outlook, trail

pytestmark = pytest.mark.core
BURN = {"start": str(fleet.EPOCH), "duration_s": 100.0, "thrust_n": 10, "isp_s": 290, "direction_rtn": [0, 1, 0]}
BURNT_KG = 100 * 10 / (290 * 9.80665)


def mass(api, id):
    return api.ok("GET", f"/v1/spacecraft/{id}")["current_mass_kg"]


def test_the_on_board_queue_is_cleared_after_its_first_burn(api):
    group, satellite = geo(api)
    command_set = api.uplink(api.cycle(group)["command_sets"][0])
    first, *others = command_set["commands"]
    partial = api.act(command_set, "executed", {"commands": [{"id": first["id"], "executed": True}], "partial": True})
    assert (partial["status"], len(partial["execution"])) == ("uplinked", 1)
    assert mass(api, satellite.id) == pytest.approx(3000 - first["propellant_kg"])
    assert outlook(api, group)["status"] == "ok"

    assert api.act(command_set, "cancelled", {"reason": "a reboot cleared the queue"})["status"] == "executed"
    burns = api.ok("GET", f"/v1/spacecraft/{satellite.id}/burns")["items"]
    assert sorted(burn["status"] for burn in burns) == [*["cancelled"] * len(others), "executed"]
    assert api.ok("GET", f"/v1/spacecraft/{satellite.id}/propellant")["mass_kg"] == pytest.approx(
        mass(api, satellite.id)
    )
    satellite.truth.load({"commands": [first]})
    found = outlook(api, group)
    assert satellite.widest(found["until"]) == pytest.approx([check["value"] for check in found["checks"]], abs=1e-3)
    assert api.cycle(group)["status"] == "planned"


def test_a_full_report_keeps_what_was_cancelled_and_a_slew_is_not_cancelled_alone(api, proposed):
    slew, burn = (command["id"] for command in api.uplink(proposed)["commands"][:2])
    lone = api.post(f"/v1/command-sets/{proposed['id']}/cancelled", json={"command_ids": [slew], "reason": "x"})
    assert "cancel both" in lone.json()["detail"]
    assert (
        api.act(proposed, "cancelled", {"command_ids": [slew, burn], "reason": "a payload test"})["status"]
        == "uplinked"
    )
    execution = api.act(proposed, "executed")["execution"]
    assert [one["id"] for one in execution if not one["executed"]] == [slew, burn]
    assert trail(api, proposed["cycle_id"])["commands_cancelled"]["details"]["reason"] == "a payload test"


def test_a_set_that_is_cancelled_whole_says_so(api, proposed):
    api.uplink(proposed)
    assert api.act(proposed, "cancelled", {"reason": "second thoughts"})["status"] == "cancelled"
    assert api.ok("GET", f"/v1/spacecraft/{proposed['spacecraft_id']}/propellant")["entries"] == []
    canonical = api.get(f"/v1/command-sets/{proposed['id']}?format=canonical").content
    assert hashlib.sha256(canonical).hexdigest() == proposed["digest"]


def test_a_mistyped_burn_is_withdrawn_and_reported_again(api):
    group, satellite = geo(api)
    path, burn = f"/v1/spacecraft/{satellite.id}/burns", satellite.burn(3600, -0.01)
    wrong = api.ok("POST", path, burn | {"duration_s": 100 * burn["duration_s"]})
    assert outlook(api, group)["status"] == "at_risk"
    assert api.ok("POST", f"{path}/{wrong['id']}/withdraw", {"reason": "a typing error"})["status"] == "withdrawn"
    right = api.ok("POST", path, burn)
    assert mass(api, satellite.id) == pytest.approx(3000 - right["propellant_kg"])
    assert outlook(api, group)["status"] == "ok"
    assert trail(api, f"spacecraft:{satellite.id}")["burn_withdrawn"]["details"]["burn_id"] == wrong["id"]


def test_a_gauging_stands_and_applying_the_fleet_again_does_not_fill_the_tank(api):
    id = api.register("geo", fleet.GEO)
    path = f"/v1/spacecraft/{id}"
    before = api.ok("POST", f"{path}/burns", BURN)
    assert (
        api.ok("POST", f"{path}/masses", {"epoch": str(fleet.EPOCH + DAY), "mass_kg": 2900})["current_mass_kg"] == 2900
    )
    api.ok("POST", f"{path}/burns", BURN | {"start": str(fleet.EPOCH + 2 * DAY)})
    api.ok("POST", f"{path}/burns/{before['id']}/withdraw", {"reason": "it was another's"})
    for config in (fleet.GEO, fleet.GEO | {"cr": 1.25}, api.ok("GET", path)):
        assert api.ok("PUT", path, config)["current_mass_kg"] == pytest.approx(2900 - BURNT_KG)
    for epoch, kg, status in ((0, 2950, 409), (3 * DAY, 900, 422)):
        assert api.post(f"{path}/masses", json={"epoch": str(fleet.EPOCH + epoch), "mass_kg": kg}).status_code == status
    assert api.ok("PUT", path, fleet.GEO | {"mass_kg": 2500})["current_mass_kg"] == pytest.approx(2500)
