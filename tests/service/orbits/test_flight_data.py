"""The main job on real flight data, through HTTP."""

import numpy as np
import pytest

from services.astro.state import State
from services.astro.time import Epoch
from services.shapes import load
from tests import fleet, flight_data
from tests.satkit_truth import Truth
from tests.service.closed_loop import box_reach
from tests.service.helpers import positions

GRACE = fleet.LEO | {"mass_kg": 487, "dry_mass_kg": 450, "cd": 2.3, "srp_area_m2": 3}
BEIDOU = fleet.GEO | {"mass_kg": 1550, "dry_mass_kg": 1200, "drag_area_m2": 30, "srp_area_m2": 30}


@pytest.mark.parametrize("columns", [3, 6], ids=["positions", "with-unusable-velocities"])
def test_grace_orbits_range_and_command_set(api, data, columns):
    ids, flown = {}, {}
    for letter in "AB":
        id = ids[letter] = api.register(f"grace-{letter}", GRACE)
        epochs, states = flight_data.grace_fixes(data, letter)
        receipt = api.ok(
            "POST",
            f"/v1/spacecraft/{id}/telemetry",
            flight_data.telemetry_body(epochs, states[:, :columns], "ITRF", "GPS"),
        )
        orbit = api.result(f"/v1/spacecraft/{id}/orbit-determinations")
        assert orbit["quality"] == "good"
        assert orbit["used"] + orbit["rejected"] == receipt["accepted"] == len(epochs) - len(receipt["rejected"])
        flown[letter] = positions(api, {"orbit_determination_id": orbit["id"]}, epochs)
        truth = flight_data.grace_truth(data, letter)[1][: len(epochs)]
        rms = np.sqrt(np.mean(np.sum((flown[letter] - truth) ** 2, axis=1)))
        print(f"GRACE {letter}: {rms:.1f} m RMS from the precise orbit")
        assert rms < 30
    assert orbit["rejected"] >= 2
    range_epochs, ranges = flight_data.grace_range(data)
    shared = np.isin(epochs, range_epochs)
    miss = np.abs(np.linalg.norm(flown["A"] - flown["B"], axis=1)[shared] - ranges[np.isin(range_epochs, epochs)]).max()
    print(f"range within {miss:.1f} m of the K-band's")
    assert miss < 10

    cycle = api.cycle(api.group(fleet.pair_strategy(ids["A"], ids["B"])))
    assert cycle["status"] == "planned", cycle["reason"]
    assert all(check["passed"] for check in cycle["checks"])
    (command_set,) = cycle["command_sets"]
    assert cycle["plan"][ids["B"]]["planner"] == "formation_optimal"
    kinds = [command["kind"] for command in command_set["commands"]]
    assert kinds == ["slew", "burn"] * (len(kinds) // 2)
    api.uplink(command_set)
    last_orbit = Epoch.parse(cycle["next_as_of"]).plus(np.arange(0, 5600, 100))
    a, b = (positions(api, {"spacecraft_id": ids[letter]}, last_orbit) for letter in "AB")
    apart = np.linalg.norm(a - b, axis=1).mean()
    print(f"{apart / 1e3:.1f} km apart after a day, for {command_set['delta_v_m_s']:.2f} m/s")
    assert abs(apart - 200e3) < 5e3


def test_the_regulator_rests_while_grace_is_inside_its_tolerance(api, data):
    """The real pair swings 2 km either way about its mean distance."""
    ids, ranges = [api.register(f"grace-{letter}", GRACE) for letter in "AB"], flight_data.grace_range(data)[1]
    for id, letter in zip(ids, "AB", strict=True):
        epochs, truth = (column[::6] for column in flight_data.grace_truth(data, letter))
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", flight_data.telemetry_body(epochs, truth, "ITRF", "GPS"))
    cycle = api.cycle(api.group(fleet.pair_strategy(*ids, ranges[-560:].mean(), tolerance_m=3500)))
    assert cycle["status"] == "no_action"
    assert cycle["plan"][ids[1]]["error_at_end_if_coasting_m"] == pytest.approx(2400, abs=200)


@pytest.mark.parametrize(("name", "longitude"), [("C01", 140.1), ("C02", 84.0), ("C03", 110.5), ("C05", 58.7)])
def test_beidou_prediction_and_cycle(api, data, name, longitude):
    id, files = api.register(name, BEIDOU), sorted(data.glob("beidou-2019/*.sp3"))[:9]
    for file in files[:2]:
        receipt = api.ok(
            "POST", f"/v1/spacecraft/{id}/telemetry/files", content=file.read_bytes(), params={"object": name}
        )
        assert receipt["accepted"] == 96
    orbit = api.result(f"/v1/spacecraft/{id}/orbit-determinations")
    assert orbit["quality"] == "good"
    assert "cr" in orbit["parameters"]
    epochs, truth = flight_data.sp3_states(files[2:], name)
    miss = np.linalg.norm(positions(api, {"orbit_determination_id": orbit["id"]}, epochs) - truth[:, :3], axis=1).max()
    print(f"{name}: {miss:.0f} m over seven days")
    assert miss < 100

    box = {"longitude_deg": longitude, "longitude_half_width_deg": 0.15, "latitude_half_width_deg": 2.5}
    cycle = api.cycle(api.group(fleet.slot_strategy(id, **box, eccentricity_radius=3e-4)))
    assert cycle["status"] == "planned", cycle["reason"]
    (command_set,) = cycle["command_sets"]
    assert {command["purpose"] for command in command_set["commands"]} == {"east_west"}
    truth = Truth(load(State, orbit), BEIDOU | orbit["parameters"], 8, seed=0, thrust_error=0)
    truth.load(command_set)
    assert box_reach(truth, *truth.fly(Epoch.parse(cycle["next_as_of"]), 900), longitude)[0] < 0.15


def test_iss_oem_is_fitted_and_its_unreported_reboost_is_noticed(api, data):
    id = api.register("iss", fleet.LEO | {"mass_kg": 452886, "drag_area_m2": 1574.2, "cd": 2.1})
    receipt = api.ok(
        "POST", f"/v1/spacecraft/{id}/telemetry/files", content=(data / "iss/ISS.OEM_J2K_EPH.txt.gz").read_bytes()
    )
    assert receipt["accepted"] > 5400
    assert receipt["rejected"] == []
    quiet = api.result(f"/v1/spacecraft/{id}/orbit-determinations", {"end": "2024-02-19T00:00:00Z"})
    assert quiet["residual_rms_m"] < 50
    assert quiet["momentum_dumps"] is None
    across = api.result(f"/v1/spacecraft/{id}/orbit-determinations", {"end": "2024-02-24T08:00:00Z"})
    (reboost,) = across["maneuvers"]
    assert Epoch.parse(reboost["start"]) - Epoch.parse("2024-02-24T00:21:00") == pytest.approx(0, abs=120)
    assert np.linalg.norm(reboost["delta_v_rtn_m_s"]) == pytest.approx(1.6, abs=0.05)
    assert "unreported burn" in across["warnings"][0]
