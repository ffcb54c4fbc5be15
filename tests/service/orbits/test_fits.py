"""Orbit determination, on flight data and against satkit."""

import numpy as np
import pytest

from services.astro.frames import rotate, rtn_axes
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, to_iso
from services.shapes import load
from tests import fleet, flight_data
from tests.fleet import EPOCH
from tests.satkit_truth import Truth
from tests.service.helpers import fit, positions

SPOT_BURNS = [Epoch.parse("2010-06-28T18:08:23.6"), Epoch.parse("2010-06-28T18:59:09.6")]


def test_swarm_beats_the_baseline(api, data):
    id = api.register("swarm", fleet.LEO | {"mass_kg": 430, "cd": 2.6, "srp_area_m2": 3})
    epochs, states = (array[::6] for array in flight_data.sp3_states(sorted(data.glob("swarm-2018/*.gz"))))
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", flight_data.telemetry_body(epochs, states[:, :3], "ITRF"))
    misses = []
    for day, baseline in enumerate([1.6, 1.3, 1.1]):
        first, last, after = day * 1440, day * 1440 + 1439, slice(day * 1440 + 1440, day * 1440 + 2880)
        orbit = fit(api, id, start=str(Epoch(int(epochs[first]))), end=str(Epoch(int(epochs[last]))))
        predicted = positions(api, {"orbit_determination_id": orbit["id"]}, epochs[after])
        misses.append(np.linalg.norm(predicted - states[after, :3], axis=1).max())
        print(f"Swarm A day {day + 1}: fit {orbit['residual_rms_m']:.2f} m, next day {misses[-1]:.0f} m")
        assert (orbit["quality"], orbit["maneuvers"]) == ("good", [])
        assert orbit["residual_rms_m"] <= baseline
    assert sum(misses) <= 121


@pytest.mark.slow
def test_spot_5s_raise_is_found_and_sized(api, data):
    id = api.register("spot", fleet.LEO | {"mass_kg": 3000, "drag_area_m2": 40, "srp_area_m2": 30})
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content=next(data.glob("spot5-2010/*.gz")).read_bytes())
    for arc in ({"start": "2010-06-27T12:00:00Z"}, {"end": "2010-06-29T16:00:00Z"}):
        found = fit(api, id, **arc)["maneuvers"]
        late = [Epoch.parse(one["start"]) - logged for one, logged in zip(found, SPOT_BURNS, strict=True)]
        total = sum(one["delta_v_rtn_m_s"][1] for one in found)
        print(f"SPOT-5, told nothing: off by {np.round(late)} s, {total:.5f} m/s")
        assert np.abs(late).max() < 3600
        assert total == pytest.approx(0.02348, rel=0.1)
    told = fit(api, id, **arc, burn_times=[{"start": str(at + -1.25), "duration_s": 2.5} for at in SPOT_BURNS])
    sizes = [one["delta_v_rtn_m_s"][1] for one in told["maneuvers"]]
    print(f"SPOT-5, told the times: {np.round(sizes, 5)} m/s")
    assert sizes == pytest.approx([0.01174] * 2, rel=0.1)


def test_the_cubesats_halves_agree_as_their_covariances_say(api, data, environment):
    config = fleet.LEO | {"mass_kg": 5, "dry_mass_kg": 5, "drag_area_m2": 0.05, "srp_area_m2": 0.05}
    id, (epochs, states) = api.register("cubesat", config), flight_data.cubesat_rows(data)
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", flight_data.telemetry_body(epochs, states, "ITRF"))
    middle = Epoch(int(epochs[len(epochs) // 2]))
    first, second = fit(api, id, end=str(middle)), fit(api, id, start=str(middle + 1))
    start, end = load(State, first), load(State, second)
    flown = propagate(start, fleet.member("", config, start).dynamics, environment, end.epoch, with_partials=True)
    carry, apart = flown.partials(end.epoch.plus([0]))[0, :, :6], flown.state(end.epoch).array - end.array
    chi_square = apart @ np.linalg.solve(carry @ np.array(first["covariance"]) @ carry.T + second["covariance"], apart)
    print(f"cubesat: {first['quality']}, {second['quality']}, chi-square {chi_square:.1f} for 6 degrees of freedom")
    assert chi_square < 16.8
    assert max(first["residual_rms_m"], second["residual_rms_m"]) < 25

    guessed = fit(api, id, first_guess=(data / "cubesat-2021/tle_2021-03-09.txt").read_text(), start=str(middle + 1))
    assert guessed["position_m"] == pytest.approx(second["position_m"], abs=3)


def test_w3b_from_a_tdm_fits_as_well_as_orekit(api, data):
    id, lines = (
        api.register("w3b", fleet.GEO | {"drag_area_m2": 39, "srp_area_m2": 39, "cr": 2}),
        ["CCSDS_TDM_VERS = 2.0"],
    )
    keywords = {"range_m": ("RANGE", 1e3), "azimuth_deg": ("ANGLE_1", 1), "elevation_deg": ("ANGLE_2", 1)}
    for name, station in flight_data.w3b_stations(data).items():
        api.ok("PUT", f"/v1/stations/{name}", station)
        lines += ["META_START", "TIME_SYSTEM = UTC", f"PARTICIPANT_1 = {name}", "PARTICIPANT_2 = W3B", "PATH = 1,2,1"]
        lines += ["ANGLE_TYPE = AZEL", "META_STOP", "DATA_START"]
        for row in flight_data.w3b_measurements(data):
            fields = keywords.keys() & row.keys() if row["station"] == name else ()
            lines += [f"{keywords[field][0]} = {row['epoch']} {row[field] / keywords[field][1]}" for field in fields]
        lines.append("DATA_STOP")
    assert api.ok("POST", f"/v1/spacecraft/{id}/telemetry/files", content="\n".join(lines))["accepted"] == 860
    assert (
        api.ok("POST", f"/v1/spacecraft/{id}/tracking", {"measurements": flight_data.w3b_measurements(data)})[
            "duplicates"
        ]
        == 860
    )
    leak = [{"term": term, "axes": "xyz", "sigma_m_s2": 1e-4} for term in ("constant", "linear")]
    orbit = fit(api, id, empirical_accelerations=leak)
    series = api.ok("GET", f"/v1/orbit-determinations/{orbit['id']}/residuals")["series"]
    for kind, orekits in (("range", 4.37), ("azimuth", 0.0101), ("elevation", 0.0116)):
        deviation = np.std([point["values"] for one in series if one["kind"] == kind for point in one["points"]])
        print(f"W3B {kind}: {deviation:.4g} against Orekit's {orekits}")
        assert deviation < 1.25 * orekits
    biases = {(one["source"], one["kind"]): one["bias"] for one in series}
    assert biases["Fucino", "range"] == pytest.approx(13467.8 + 5969, abs=50)
    assert biases["Uralla", "azimuth"] == pytest.approx(0.1678, abs=0.005)


@pytest.mark.parametrize("form", ["position", "range-and-angles"])
def test_relative_measurements_give_a_relative_state_far_better_than_the_fixes(api, form):
    ids = api.register("chief", fleet.LEO), api.register("deputy", fleet.LEO)
    truths = [Truth(state, fleet.LEO, 70, seed) for seed, state in enumerate(fleet.leo_pair(5e3))]
    (epochs, chief), (_, deputy) = (truth.fly(EPOCH + 12000, 60) for truth in truths)
    for id, truth, states in list(zip(ids, truths, (chief, deputy), strict=True))[: 1 if form == "position" else 2]:
        api.ok(
            "POST",
            f"/v1/spacecraft/{id}/telemetry",
            flight_data.telemetry_body(epochs, truth.noisy(states, 50), "GCRF"),
        )
    true = rotate(rtn_axes(chief), deputy[:, :3] - chief[:, :3])
    rows = [
        {"position_rtn_m": [r, t, n]}
        if form == "position"
        else {
            "range_m": np.hypot(np.hypot(r, t), n),
            "azimuth_deg": np.degrees(np.arctan2(r, t)),
            "elevation_deg": np.degrees(np.arctan2(n, np.hypot(r, t))),
        }
        for r, t, n in truths[0].noisy(true, 0.1).tolist()
    ]
    body = {
        "observer_id": ids[0],
        "measurements": [row | {"epoch": t} for row, t in zip(rows, to_iso(epochs), strict=True)],
    }
    api.ok("POST", f"/v1/spacecraft/{ids[1]}/relative-measurements", body)
    relative = fit(api, ids[1], relative_to=ids[0])["relative"]
    sigmas = np.sqrt(np.diag(relative["covariance"]))[:3]
    assert sigmas.max() < 0.1
    assert np.all(np.abs(relative["position_rtn_m"] - true[-1]) < 4 * sigmas)
    cycle = api.cycle(api.group(fleet.pair_strategy(*ids, 5e3)))
    assert (
        api.ok("GET", f"/v1/orbit-determinations/{cycle['orbit_determination_ids'][ids[1]]}")["relative"]["to"]
        == ids[0]
    )


def test_too_little_telemetry_fails_in_words(api):
    job = api.job(f"/v1/spacecraft/{api.register('silent', fleet.LEO)}/orbit-determinations")
    assert job["status"] == "failed"
    assert "too little data" in job["error"]


def test_residuals_mark_the_outliers(api):
    id, fixes = api.register("sat", fleet.LEO), fleet.fixes_until(fleet.leo_pair()[0], fleet.LEO, 7200, 60)
    fixes["states"][7]["position_m"][0] += 900
    api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fixes)
    orbit = api.result(f"/v1/spacecraft/{id}/orbit-determinations")
    (series,) = api.ok("GET", f"/v1/orbit-determinations/{orbit['id']}/residuals")["series"]
    assert [index for index, point in enumerate(series["points"]) if not point["used"]] == [7]
    assert orbit["residual_rms_m"] == pytest.approx(5 * 3**0.5, rel=0.15)
