"""How long cycles and simulations take."""

from functools import partial

from benchmarks import cases
from benchmarks.timing import best_ms, report, seconds
from services.astro.time import spaced
from services.cycle import review
from services.cycle.evidence import Evidence
from services.estimation.determination import Observations
from services.estimation.measurements import Fixes
from services.formats.environment_files import bundled_environment
from services.shapes import parse
from services.simulation.closed_loop import World
from services.simulation.scenario import Scenario
from services.simulation.sensors import noisy_positions

_NOISE_M, _STEP_S = 10, 900


def _reviews_s(world: World) -> float:
    """Flies a cycle, and times the next one's look at the telemetry of its burns."""
    world.uplink(world.decide())
    since, believed = world.now, {id: flyer.believed for id, flyer in world.flyers.items()}
    flown, total = world.advance(world.next_cycle()), 0.0
    until, margin_s = world.now + -world.arc_s, review.MARGIN_ARCS * world.arc_s
    for start, end in review.stretches(since, until, world.arc_s):
        epochs, evidence = spaced(max(since, start + -margin_s), end + margin_s, _STEP_S), {}
        for id, known in believed.items():
            positions = noisy_positions(flown[id], epochs, "GCRF", _NOISE_M, world.random)
            seen = Observations(Fixes.of(epochs, positions, _NOISE_M))
            evidence[id] = review.thinned(Evidence(world.flyers[id].spacecraft, known.body, known.burns, seen))
        fit, arc_starts = world.scenario.group.fit_options, dict.fromkeys(evidence, until)
        total += seconds(partial(list, review.review((start, end), evidence, arc_starts, fit, world.environment)))
    return total


def main() -> None:
    noisy = {"sigma_position_m": _NOISE_M}
    rows = []
    for name, document, target in (
        ("classical", cases.scenario("rausch-case-5", navigation=noisy), 5),
        ("optimal", cases.optimal_slot(navigation=noisy), 15),
        ("electric", cases.electric_slot(navigation=noisy), 15),
    ):
        world = World(parse(Scenario, document), 0, bundled_environment())
        first_s = best_ms(world.decide, 2) / 1e3
        rows.append((f"Seven-satellite cycle with its fits, {name}", first_s, target))
        rows.append(("The same with the reviews of the last fortnight", first_s + _reviews_s(world), target))
    year, monte_carlo = cases.scenario("rausch-case-5", navigation=noisy), cases.scenario("tragesser-out-of-plane")
    rows.append(("A classical year of seven satellites, with fits", seconds(lambda: cases.first_run(year)), 60))
    rows.append(("100 deadband runs of 20 orbits, on all cores", seconds(lambda: cases.simulated(monte_carlo)), 60))
    report("Planning", ("work", "s", "target"), rows)
