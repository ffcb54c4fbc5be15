"""Formation design and keeping: short seeded versions of the campaigns."""

import numpy as np
import pytest

from benchmarks import cases, validate
from benchmarks.cases import first_run, worst
from services.astro import elements
from services.astro.constants import DAY
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.mean_elements import to_mean
from services.astro.propagator import propagate
from services.cycle.run import decide
from services.formation.design import Designer, MeanOrbit
from services.formation.geometry import Circle, InLine
from tests import fleet
from tests.fleet import EPOCH, LEO
from tests.unit.test_planners import pair

J2 = ForceModel(2, 0)
GEOMETRIES = [
    {"kind": "in_track", "separation_m": -20e3},
    {"kind": "cross_track", "separation_m": 10e3, "amplitude_m": 3e3, "phase_deg": 0},
    {"kind": "projected_circular", "radius_m": 5e3},
    {"kind": "circular", "radius_m": 2e3, "phase_deg": 130},
    {"kind": "relative_ellipse", "semi_major_m": 3e3, "separation_m": 40e3, "cross_amplitude_m": 1e3},
    {"kind": "relative_ei", "eccentricity_m": [0, 400], "inclination_m": [0, 400], "separation_m": 60e3},
]


def keeping(strategy, geometries, offset_m=(0, 0, 0), group=None, **changes):
    ids = [f"d{k}" for k in range(len(geometries))]
    deputies = [{"id": id, "geometry": geometry} for id, geometry in zip(ids, geometries, strict=True)]
    given = {
        "spacecraft": dict.fromkeys(["chief", *ids], LEO | {"thrusters": [fleet.PULSED | {"min_on_s": 0.01}]}),
        "chief_orbit": {"altitude_m": 600e3, "inclination_deg": 45},
        "offsets": {id: {"position_rtn_m": offset_m} for id in ids},
        "force_model": {"gravity_degree": 8},
    }
    group = {"estimation": {"force_model": {"gravity_degree": 8}}} | (group or {})
    result = first_run(cases.scenario("lqr-acquisition", {"deputies": deputies, **strategy}, group, **given | changes))
    assert result["runs"][0]["reasons"] == []
    return result


def test_the_osculating_chief_is_tragessers(environment):
    orbit = elements.to_equinoctial(
        MeanOrbit(altitude_m=999863, inclination_deg=50).state(EPOCH, J2, environment).array
    )
    assert orbit.a == pytest.approx(7383251.179, abs=10)
    assert orbit.ex == pytest.approx(7.384e-4, abs=2e-6)
    assert np.degrees(2 * np.arctan(orbit.hx)) == pytest.approx(50.0171, abs=2e-4)


@pytest.mark.parametrize(("inclination", "e"), [(0, 0), (63.435, 0), (63.435, 0.01), (116.565, 0.005), (170, 0)])
def test_mean_elements_stay_constant_where_series_are_singular(environment, inclination, e):
    state = MeanOrbit(
        altitude_m=600e3, inclination_deg=inclination, eccentricity=e, node_deg=20, perigee_deg=30, mean_anomaly_deg=40
    ).state(EPOCH, J2, environment)
    a, ex, ey, *_ = to_mean(
        propagate(state, Dynamics(J2, Body(1)), environment, EPOCH + 8000).state(EPOCH + 8000), environment
    )
    assert a == pytest.approx(6978137, abs=0.5)
    assert np.hypot(ex, ey) == pytest.approx(e, abs=5e-6)


def test_the_designs_drift_no_more_than_the_papers():
    assert False not in [row[-1] for row in validate.designs()]


@pytest.mark.parametrize("inclination", [0, 63.435, 98])
def test_a_circular_formation_keeps_its_distance(environment, inclination):
    designer = Designer.about(
        MeanOrbit(altitude_m=700e3, inclination_deg=inclination).state(EPOCH, J2, environment),
        Dynamics(J2, Body(1)),
        environment,
    )
    state = designer.place(Circle(kind="circular", radius_m=1000, phase_deg=40).shape(designer.motion), "refined")
    epochs = EPOCH.plus(np.arange(0, 12000, 100))
    flown = propagate(state, designer.chief.dynamics, environment, EPOCH + 12000)
    assert np.linalg.norm(flown.positions(epochs) - designer.chief.positions(epochs), axis=1) == pytest.approx(
        1000, abs=20
    )


def test_an_in_track_deputy_flies_over_the_chiefs_ground_track(environment):
    designer = Designer.about(
        MeanOrbit(altitude_m=700e3, inclination_deg=98).state(EPOCH, J2, environment),
        Dynamics(J2, Body(1)),
        environment,
    )
    deputy = propagate(
        designer.place(InLine(kind="in_track", separation_m=-100e3).shape(designer.motion), "refined"),
        designer.chief.dynamics,
        environment,
        EPOCH + 7000,
    )
    for at in (500, 2000, 3000):
        track = designer.chief.positions(EPOCH.plus(np.arange(at - 20, at, 0.002)), "ITRF")
        assert np.linalg.norm(track - deputy.positions(EPOCH.plus([at]), "ITRF"), axis=1).min() < 20


@pytest.mark.slow
@pytest.mark.parametrize("strategy", [{}, {"pulses_a_period": 3}, {"kind": "formation_optimal"}], ids=str)
def test_six_deputies_in_every_geometry_reach_and_hold_their_stations(strategy):
    """With one pulse a period, turning the 5 km circle's eccentricity itself moves the deputy by 160 m."""
    tolerance = 150 if strategy else 200
    result = keeping(strategy | {"tolerance_m": tolerance}, GEOMETRIES, (0, 400, 100), cycles=4)
    assert worst(result, "final_error_m") < tolerance
    assert worst(result, "delta_v_m_s") < 2.5


@pytest.mark.slow
def test_lqr_acquires_the_papers_case():
    deputy = first_run(cases.scenario("lqr-acquisition", cycles=8))["runs"][0]["members"]["deputy"]
    assert deputy["settled_after_days"] < 8
    assert deputy["delta_v_m_s"] < 160


def test_the_optimal_transfer_is_near_its_bound_and_too_early_a_date_is_refused(environment):
    outcome = decide(*pair(environment, apart_m=600e3, kind="formation_optimal", arrive_by=str(EPOCH + 3 * DAY)))
    assert outcome.status == "planned", outcome.reason
    figures = outcome.plan.details["d"]
    assert figures["lower_bound_m_s"] == pytest.approx(2 * 400e3 / (3 * 3 * DAY), rel=0.1)
    assert figures["delta_v_to_arrive_m_s"] < 1.15 * figures["lower_bound_m_s"]
    weak = LEO | {"thrusters": [fleet.PULSED | {"thrust_n": 0.001}]}
    assert (
        "later arrive_by"
        in decide(*pair(environment, weak, 600e3, kind="formation_optimal", arrive_by=str(EPOCH + DAY))).reason
    )


def test_the_optimal_transfer_goes_round_the_keep_out_zone():
    strategy = {"kind": "formation_optimal", "tolerance_m": 500, "arrive_by": "2024-03-03T00:00:00Z"}
    result = keeping(
        strategy, [{"kind": "along_track", "separation_m": 10e3}], (0, -20e3, 0), {"min_separation_m": 1500}, cycles=3
    )
    assert result["runs"][0]["group"]["least_separation_m"] >= 1500
    assert worst(result, "final_error_m") < 500


@pytest.mark.parametrize("kind", ["lqr_pwm", "formation_optimal"])
def test_formations_obey_windows_and_eclipses(environment, kind):
    constraints = {"forbidden_windows": [{"start": str(EPOCH), "end": str(EPOCH + 20000)}], "no_burns_in_eclipse": True}
    group = fleet.group_of(fleet.pair_strategy("c", "d", kind=kind), constraints=constraints)
    outcome = decide(group.strategy, group.situation(EPOCH, pair(environment)[1].members, environment))
    assert outcome.status == "planned", outcome.reason
    assert outcome.plan.firings["d"][0].burn.start > EPOCH + 20000
    assert "windows" in {check.name for check in outcome.verdict.checks}


def test_thrust_falls_with_tank_pressure(environment):
    config = LEO | {"tank_capacity_kg": 40, "thrusters": [fleet.PULSED | {"blowdown_ratio": 3}]}
    full, half = (decide(*pair(environment, one)).plan.firings["d"][0].burn for one in (LEO, config))
    assert half.thrust_n == pytest.approx(0.5)
    assert half.duration_s == pytest.approx(2 * full.duration_s, abs=0.002)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["in-plane", "out-of-plane"])
def test_the_predictive_deadband_law_beats_the_papers(name):
    ours, papers = (
        first_run(one)["runs"][0]["members"]["deputy"]
        for one in (cases.scenario(f"tragesser-{name}"), cases.two_burn(name))
    )
    assert ours["share_within_tolerance"] >= 0.995
    assert ours["delta_v_by_axes_m_s"] / validate.TRAGESSER_DAYS < 0.12
    assert 0.15 < papers["delta_v_by_axes_m_s"] / validate.TRAGESSER_DAYS < 0.5


def test_weak_drag_drifts_as_in_the_thesis_and_its_pi_law_holds():
    assert worst(
        first_run(cases.scenario("wedekind-in-plane", control=False, duration_s=360000)), "largest_error_m"
    ) == pytest.approx(470, rel=0.05)
    assert worst(first_run(cases.scenario("wedekind-in-plane")), "largest_error_m") < 200


@pytest.mark.slow
@pytest.mark.parametrize("law", ["predictive", "pi"])
def test_drag_alone_restores_the_separation_in_air_30_percent_off(law):
    deputy = first_run(cases.scenario("drag-only", {"law": law}, cycles=8 if law == "predictive" else 16))["runs"][0][
        "members"
    ]["deputy"]
    assert deputy["final_error_m"] < 250
    assert deputy["altitude_spent_m"] > deputy["altitude_spent_on_control_m"] > 0


def test_drag_without_a_range_of_area_is_refused(environment):
    assert "drag_area_range_m2" in decide(*pair(environment, kind="differential_drag")).reason


@pytest.mark.parametrize("guidance", ["j2", "no_period_matching"])
def test_the_two_burn_law_aims_at_the_station_out_of_plane(guidance):
    run = cases.first_run(cases.two_burn("out-of-plane", guidance, duration_s=12000))["runs"][0]
    assert (run["group"]["cycles_rejected"], run["group"]["cycles_planned"] > 0) == (0, True)
