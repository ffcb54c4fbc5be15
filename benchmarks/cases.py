"""The papers' cases and their variants, for the campaigns, the benchmarks and the tests."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import combinations
from multiprocessing import get_context
from typing import Any

from cli.files import checked, read_yaml, scenario_path
from cli.simulate import run_scenario
from services.astro.approach import closest_approach
from services.astro.time import Epoch
from services.commands.planning import Member
from services.cycle.run import Outcome
from services.formats.environment_files import bundled_environment
from services.geo.geo_ei import GeoEi
from services.geo.line_of_sight import Option
from services.geo.restoration import survey
from services.operations.studies import FormationDesignRequest, design_formation, simulate_once, simulation_of
from services.shapes import dump, parse
from services.simulation.closed_loop import World
from services.simulation.scenario import Scenario

Document = dict[str, Any]

# The chief is in the next box, 0.2 deg or 147 km away; the deputy's nominal ellipse fills 4.6 deg of the cone.
CONE_DEG = 5.5
_OVERSHOOTS = {"out_of_plane": ("north_south", 1.35), "in_plane": ("east_west", 4.5)}
_NOTICED_AFTER_S = 3 * 3600


def scenario(
    name: str, strategy: Document | None = None, group: Document | None = None, coupling: float = 0.0, **changes: Any
) -> Document:
    document = read_yaml(scenario_path(name)) | changes
    document["group"] |= group or {}
    document["group"]["strategy"] |= strategy or {}
    for thruster in document["spacecraft"]["chief"]["thrusters"][2:] if coupling else ():
        thruster["direction_rtn"][:2] = coupling, coupling
    return dump(checked(Scenario, document, name))


def simulated(document: Document) -> Document:
    return run_scenario(parse(Scenario, document))


def first_run(document: Document) -> Document:
    given = parse(Scenario, document)
    return dump(simulation_of(given, [simulate_once(given, 0, bundled_environment(), lambda _: None)]))


def each(scenarios: list[Document]) -> list[Document]:
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        return list(pool.map(first_run, scenarios))


def worst(result: Document, figure: str) -> float:
    return max(member[figure]["max"] for member in result["summary"]["members"].values() if figure in member)


def optimal_slot(**changes: Any) -> Document:
    return scenario("rausch-case-5", {"planner": "optimal"}, {"min_separation_m": 5000}, **changes)


def electric_slot(**changes: Any) -> Document:
    """Case 5's seven satellites, each with four canted electric thrusters."""
    document = scenario("rausch-case-5", None, {"min_separation_m": 5000}, **changes)
    thrusters = [
        {"id": ns + ew, "thrust_n": 0.25, "isp_s": 1800, "min_on_s": 60, "direction_rtn": [-0.6936, along, normal]}
        for ns, normal in (("n", 0.7), ("s", -0.7))
        for ew, along in (("e", 0.17), ("w", -0.17))
    ]
    return document | {"spacecraft": {id: one | {"thrusters": thrusters} for id, one in document["spacecraft"].items()}}


def two_burn(name: str, guidance: str = "j2", oblate: bool = True, **changes: Any) -> Document:
    """The paper's own law on raw navigation."""
    law = {"law": "two_burn", "horizon_s": 1800, "guidance": guidance}
    document = scenario(f"tragesser-{name}", law, **changes)
    document["navigation"]["filtered"] = False
    for forces in (document["force_model"], document["group"]["estimation"]["force_model"]):
        forces["gravity_degree"] = 2 * oblate
    return document


def ellipse_drift(cross_amplitude_m: float, method: str) -> float:
    paper = scenario("tragesser-in-plane")
    deputies = paper["group"]["strategy"]["deputies"]
    deputies[0]["geometry"]["cross_amplitude_m"] = cross_amplitude_m
    wish = {"epoch": paper["start"], "deputies": deputies, "method": method} | {
        k: paper[k] for k in ("chief_orbit", "force_model")
    }
    design = design_formation(checked(FormationDesignRequest, wish, "the design"), bundled_environment())
    return design.deputies[0].drift_m_an_orbit["along_track"]


def adjacent_boxes() -> Document:
    """Case 1's first deputy, with the chief in the next box."""
    first = scenario("rausch-case-1")["group"]["strategy"]["members"][1]
    members = [{"id": "chief", "longitude_offset_deg": -0.1}, first | {"longitude_offset_deg": 0.1}]
    sight = [{"between": ["chief", "deputy-1"], "half_angle_deg": CONE_DEG}]
    return scenario("rausch-case-1", {"members": members, "longitude_half_width_deg": 0.2, "line_of_sight": sight})


def after_an_overshoot(plane: str) -> tuple[list[Option], Epoch]:
    """The options once the deputy's burn has overshot in the second cycle, and when it did."""
    given, (purpose, size) = parse(Scenario, adjacent_boxes()), _OVERSHOOTS[plane]
    world = World(given, 0, bundled_environment())
    world.uplink(world.decide())
    world.advance(world.next_cycle())
    burns = world.uplink(world.decide())["deputy-1"]
    bad = max((firing.burn for firing in burns if firing.purpose == purpose), key=lambda burn: burn.duration_s)
    deputy, overshot = world.flyers["deputy-1"], replace(bad, thrust_n=bad.thrust_n * size, isp_s=bad.isp_s * size)
    deputy.truth = replace(deputy.truth, burns=tuple(overshot if burn == bad else burn for burn in deputy.truth.burns))
    world.advance(bad.end)
    members = {id: Member(id, flyer.spacecraft, flyer.state, flyer.truth) for id, flyer in world.flyers.items()}
    situation = replace(given.group, lead_time_s=_NOTICED_AFTER_S).situation(world.now, members, world.environment)
    assert isinstance(given.group.strategy, GeoEi)
    return [one.option for one in survey(given.group.strategy, situation, None)[1]], world.now


def after_lost_commands(planner: str, lost: str, start: str) -> tuple[list[Outcome], float]:
    """Case 5 with 1% burn errors loses its second cycle's commands: the `slot`'s, the `chief`'s, or one `burn`.

    Returns the next two cycles, and the least true distance during them.
    """
    errors: Document = {"start": start, "execution": {"sigma_magnitude": 0.01}}
    document = scenario("rausch-case-5", {"planner": planner}, {"min_separation_m": 5000}, **errors)
    world, outcomes, distances = World(parse(Scenario, document), 1, bundled_environment()), [], []
    for cycle in range(4):
        outcome, since = world.decide(), world.now
        if cycle == 1 and outcome.plan:
            kept = outcome.plan.firings | {"chief": outcome.plan.firings["chief"][1:] if lost == "burn" else []}
            outcome = replace(outcome, plan=replace(outcome.plan, firings={} if lost == "slot" else kept))
        world.uplink(outcome)
        flown = world.advance(world.next_cycle())
        if cycle > 1:
            outcomes.append(outcome)
            distances += [
                closest_approach(*pair, since, world.now).distance_m for pair in combinations(flown.values(), 2)
            ]
    return outcomes, min(distances)
