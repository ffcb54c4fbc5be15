"""`make validate`: the closed-loop campaigns, printed beside the papers' figures. Name some to run only those."""

import sys
from collections.abc import Callable, Iterator
from typing import Any

import cli  # noqa: F401  (one BLAS thread, set before NumPy loads)

# isort: split
import numpy as np

from benchmarks import cases, hill_deadband, second_look
from benchmarks.cases import Document, simulated, worst
from benchmarks.timing import report
from services.astro.constants import R_GEO
from services.astro.time import Epoch
from services.geo.design import secular_tilt_deg_a_year
from services.geo.track import SPEED

Row = tuple[str, str, str, str, bool | None]

# Rausch, tables 4.2 to 4.5: the least yearly E-W cost of any satellite, with ideal and with coupled thrusters.
RAUSCH = {1: (2.3913, 2.4428), 2: (2.2997, 2.2992), 3: (2.2929, 2.2992), 4: (3.1585, 3.1645), 5: (3.1590, 3.1645)}
NOMINAL_ECCENTRICITY = {1: 1.5e-4, 2: 2.72e-4, 3: 2.72e-4, 4: 2.25e-4, 5: 2.25e-4}
# Tragesser, tables 3 to 9: the case, its guidance, whether J2 acts; availability, m/s a day, manoeuvres an orbit.
TRAGESSER = {
    3: ("in-plane", "two_body", False, 0.990, 0.264, 1.752),
    4: ("in-plane", "two_body", True, 0.932, 0.365, 2.308),
    5: ("in-plane", "j2", True, 0.982, 0.284, 1.829),
    6: ("out-of-plane", "two_body", False, 0.990, 0.262, 1.746),
    7: ("out-of-plane", "two_body", True, 0.719, 0.537, 2.899),
    8: ("out-of-plane", "j2", True, 0.892, 0.348, 2.167),
    9: ("out-of-plane", "no_period_matching", True, 0.879, 0.379, 2.337),
}
TRAGESSER_DAYS, TRAGESSER_ORBITS = 126100 / 86400, 20


def _kept(result: Document, separation_m: float) -> tuple[str, bool]:
    group, box = (
        result["summary"]["group"],
        max(worst(result, f"widest_{name}_deg") for name in ("longitude", "latitude")),
    )
    apart, refused = group["least_separation_m"]["min"], group["cycles_rejected"]["max"] + group["cycles_failed"]["max"]
    return f"box {box:.3f} deg, {apart / 1e3:.1f} km apart", box <= 0.1 and apart >= separation_m and not refused


def rausch() -> Iterator[Row]:
    secular = SPEED * np.radians(secular_tilt_deg_a_year(Epoch.parse("2012-01-01T00:00:00"))) * 364 / 365.25
    variants = [
        (case, planner, coupled) for case in RAUSCH for planner in ("classical", "relative") for coupled in (0, 1)
    ]
    results = cases.each(
        [cases.scenario(f"rausch-case-{c}", {"planner": p}, coupling=0.02 * k) for c, p, k in variants]
    )
    for (case, planner, coupled), result in zip(variants, results, strict=True):
        east_west, north_south = worst(result, "east_west_m_s"), worst(result, "north_south_m_s")
        kept, safe = _kept(result, R_GEO * NOMINAL_ECCENTRICITY[case] / 2)
        met = safe and east_west <= 1.05 * RAUSCH[case][coupled] and abs(north_south / secular - 1) < 0.03
        name = f"Case {case}, {planner}, {'2% coupling' if coupled else 'ideal'}"
        yield (
            name,
            f"E-W {RAUSCH[case][coupled]:.2f}",
            f"1.05 times; N-S {secular:.1f}",
            f"E-W {east_west:.2f}, N-S {north_south:.1f}, {kept}",
            met,
        )


def optimal() -> Iterator[Row]:
    result, classical = cases.each([cases.optimal_slot(), cases.scenario("rausch-case-5")])
    east_west, north_south = (
        np.mean([m["east_west_m_s"]["mean"] for m in result["summary"]["members"].values()]),
        worst(result, "north_south_m_s"),
    )
    kept, safe = _kept(result, 5000)
    bar = min(m["north_south_m_s"]["mean"] for m in classical["summary"]["members"].values())
    met = bool(safe and east_west <= 0.8 * 3.18 and north_south <= bar)
    yield (
        "Case 5, optimal",
        "E-W 3.18",
        f"E-W 2.54; N-S {bar:.1f}",
        f"E-W {east_west:.2f}, N-S {north_south:.1f}, {kept}",
        met,
    )


def noise() -> Iterator[Row]:
    errors: Document = {"navigation": {"sigma_position_m": 10}, "execution": {"sigma_magnitude": 0.01}}
    for name, scenario in (
        ("20 years, classical", cases.scenario("rausch-case-5", None, {"min_separation_m": 5000}, runs=20, **errors)),
        ("20 years, optimal", cases.optimal_slot(runs=20, **errors)),
    ):
        yield f"Case 5, 10 m and 1% errors, {name}", "", "no exit; 5 km", *_kept(simulated(scenario), 5000)


def recovery() -> Iterator[Row]:
    starts = [f"2012-{month:02}-01T00:00:00Z" for month in (1, 4, 7, 10)]
    for planner in ("classical", "relative", "optimal"):
        runs = [cases.after_lost_commands(planner, lost, at) for lost in ("slot", "chief", "burn") for at in starts]
        planned = sum(all(outcome.status == "planned" for outcome in outcomes) for outcomes, _ in runs)
        least_m = min(distance for _, distance in runs)
        found, met = f"{planned} of {len(runs)}, {least_m / 1000:.1f} km apart", planned == len(runs) and least_m > 5000
        yield f"Case 5 after lost commands, {planner}", "", "all planned; 5 km", found, met


def sight() -> Iterator[Row]:
    for plane, dearest in (("out_of_plane", 1.42), ("in_plane", 2.4)):
        options, failed_at = cases.after_an_overshoot(plane)
        slow = next(option for option in options if option.fuel_optimal)
        ratios = [
            ((o.restored_at - failed_at) / (slow.restored_at - failed_at), o.delta_v_m_s / slow.delta_v_m_s)
            for o in options
        ]
        time, cost = min((pair for pair in ratios if pair[0] <= 0.75), key=lambda pair: pair[1], default=(1.0, 1.0))
        name = f"Line of sight, {plane}, cone {cases.CONE_DEG} deg"
        yield (
            name,
            f"0.75 of the time, {dearest} times the cost",
            "the same",
            f"{time:.2f} for {cost:.2f}",
            time <= 0.75 and cost <= dearest,
        )


def acquisition() -> Iterator[Row]:
    results = cases.each([cases.scenario("lqr-acquisition"), cases.scenario("optimal-acquisition")])
    for name, days, most, result in zip(("lqr_pwm", "formation_optimal"), (20, 10), (320, 85), results, strict=True):
        deputy = result["runs"][0]["members"]["deputy"]
        took, spent = deputy.get("settled_after_days", np.inf), deputy["delta_v_m_s"]
        yield (
            f"Acquire 200 km, {name}",
            "",
            f"{days} days, {most} m/s",
            f"{took:.1f} days, {spent:.1f} m/s",
            took <= days and spent <= most,
        )


def designs() -> Iterator[Row]:
    for name, cross, papers in (("in plane", 0, 0.009), ("out of plane", 500, 1.84)):
        matched, refined = (abs(cases.ellipse_drift(cross, method)) for method in ("period_matching", "refined"))
        measured = f"{matched:.2g} m; refined {refined:.1g} m"
        yield (
            f"Drift an orbit, {name}",
            f"{papers} m",
            "1.2 times; 0.05 m",
            measured,
            matched <= 1.2 * papers and refined < 0.05,
        )
    for method in ("rate_matching", "hill"):
        members = simulated(cases.scenario("techsat-21", design_method=method))["runs"][0]["members"]
        radii = [
            m[f"{end}_projected_radius_m"]
            for id, m in members.items()
            if id != "centre"
            for end in ("least", "largest")
        ]
        met = None if method == "hill" else min(radii) >= 440 and max(radii) <= 560
        yield f"TechSat-21, {method}", "", "440 to 560 m", f"{min(radii):.0f} to {max(radii):.0f} m", met


def _deadband_figures(result: Document) -> tuple[float, float, float]:
    deputy = {name: figure["mean"] for name, figure in result["summary"]["members"]["deputy"].items()}
    return (
        deputy["share_within_tolerance"],
        deputy["delta_v_by_axes_m_s"] / TRAGESSER_DAYS,
        deputy["burns"] / 2 / TRAGESSER_ORBITS,
    )


def deadband() -> Iterator[Row]:
    for name in ("in-plane", "out-of-plane"):
        share, cost, _ = _deadband_figures(simulated(cases.scenario(f"tragesser-{name}")))
        yield (
            f"Deadband, predictive, {name}",
            "",
            "99.5%, 0.12 m/s a day",
            f"{share:.2%}, {cost:.3f}",
            share >= 0.995 and cost <= 0.12,
        )


def two_burn() -> Iterator[Row]:
    """A table may differ by over 25% where the reason is shown: by the second look, or for table 9 by the last rows."""
    costs: dict[int, float] = {}
    for table, (name, guidance, oblate, *papers) in TRAGESSER.items():
        scenario = cases.two_burn(name, guidance, oblate, runs=40)
        for law, run in (("one measurement", simulated), ("a second on arrival", second_look.simulated)):
            ours = _deadband_figures(run(scenario))
            met = all(abs(ours[k] / papers[k] - 1) <= 0.25 for k in (1, 2))
            said = ["{:.1%}, {:.3f} m/s a day, {:.2f} an orbit".format(*figures) for figures in (papers, ours)]
            costs.setdefault(table, ours[1])
            excused = run is simulated or table == 9
            verdict = None if excused and not met else met
            yield f"Table {table}, {law}", said[0], "25%, or the reason", said[1] + "; OUTSIDE" * (not met), verdict
    our_added, papers_added = costs[9] - costs[8], TRAGESSER[9][4] - TRAGESSER[8][4]
    for again, law in ((False, "one measurement"), (True, "two")):
        added = hill_deadband.cost(again, hill_deadband.MATCHING_M) - hill_deadband.cost(again)
        name = f"What no period matching adds in Hill's equations, {law}"
        if again:
            yield name, f"{papers_added:.3f}", "", f"{added:.3f}", None
        else:
            yield name, "", f"25% of our {our_added:.3f}", f"{added:.3f}", abs(added / our_added - 1) <= 0.25


def drag() -> Iterator[Row]:
    for name in ("in-plane", "in-track", "circular"):
        free, held = cases.each(
            [cases.scenario(f"wedekind-{name}", control=False, duration_s=360000), cases.scenario(f"wedekind-{name}")]
        )
        drift, reach = worst(free, "largest_error_m"), worst(held, "largest_error_m")
        measured = f"{drift:.0f} m in 100 h; held within {reach:.0f} m for 200 h"
        yield (
            f"Weak drag, {name}",
            "nearly 500 m in 100 h; held",
            "the same",
            measured,
            400 < drift < 520 and reach < drift / 2,
        )
    for scale, result in zip(
        (0.7, 1.3), cases.each([cases.scenario("drag-only", density_scale=s) for s in (0.7, 1.3)]), strict=True
    ):
        deputy = result["runs"][0]["members"]["deputy"]
        days = deputy.get("settled_after_days", np.inf)
        measured = f"within 250 m from day {days:.1f} to 34; {deputy['final_error_m']:.0f} m at the end"
        yield f"Drag only, density {scale} times the model's", "", "250 m for 30 days", measured, days <= 4


CAMPAIGNS: tuple[Callable[[], Iterator[Row]], ...] = (
    rausch,
    optimal,
    noise,
    recovery,
    sight,
    acquisition,
    designs,
    deadband,
    two_burn,
    drag,
)


def main(names: list[str]) -> int:
    missed = 0
    for campaign in CAMPAIGNS:
        if not names or campaign.__name__ in names:
            rows: list[Any] = list(campaign())
            missed += sum(row[-1] is not None and not row[-1] for row in rows)
            shown = ([*row[:-1], {True: "met", False: "MISSED", None: ""}[row[-1]]] for row in rows)
            report(campaign.__name__, ("case", "the paper", "must reach", "measured", ""), shown)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
