"""How long cycles and simulations take."""

from benchmarks import cases
from benchmarks.timing import best_ms, report, seconds
from services.formats.environment_files import bundled_environment
from services.operations import documents
from services.simulation.closed_loop import World


def main() -> None:
    noisy = {"sigma_position_m": 10}
    rows = []
    for name, document, target in (
        ("classical", cases.scenario("rausch-case-5", navigation=noisy), 5),
        ("optimal", cases.optimal_slot(navigation=noisy), 15),
    ):
        world = World(documents.scenario_from(document), 0, bundled_environment())
        rows.append((f"Seven-satellite cycle with its fits, {name}", best_ms(world.decide, 2) / 1e3, target))
    year, monte_carlo = cases.scenario("rausch-case-5", navigation=noisy), cases.scenario("tragesser-out-of-plane")
    rows.append(("A classical year of seven satellites, with fits", seconds(lambda: cases.first_run(year)), 60))
    rows.append(("100 deadband runs of 20 orbits, on all cores", seconds(lambda: cases.simulated(monte_carlo)), 60))
    report("Planning", ("work", "s", "target"), rows)
