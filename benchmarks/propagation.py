"""The propagator and the batch fit beside satkit and Orekit.

One thread, warm, with each engine's tables for the span set up inside the timed call. Every engine's
error is against its own converged run, and each peer gets its fastest setting that meets the accuracy.
"""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks import orekit_peer
from benchmarks.timing import best_ms, report, seconds
from scripts.peers import load_satkit
from services.astro import elements
from services.astro.arrays import Floats, norm
from services.astro.constants import DAY, R_GEO
from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.estimation.determination import Observations, determine
from services.estimation.measurements import Fixes
from services.formats.environment_files import bundled_environment
from services.simulation.sensors import noisy_positions

EPOCH = Epoch.parse("2024-03-01T00:00:00")


@dataclass(frozen=True)
class Case:
    state: State
    dynamics: Dynamics
    duration_s: float
    accuracy_m: float
    partials: bool = False


def _leo(k: int = 0) -> Case:
    """Sun-synchronous at 500 km; further ones are spread over planes and phases."""
    node, tilt = 0.7 + 2.4 * k, np.tan(np.radians(97.4) / 2)
    orbit = elements.from_equinoctial(6878e3, 1e-3, 0, tilt * np.cos(node), tilt * np.sin(node), 0.9 + k)
    dynamics = Dynamics(ForceModel(40, 40, True, True, "nrlmsise00"), Body(100, 1, 2.2, 1, 1.3))
    return Case(State.from_array(EPOCH, orbit), dynamics, DAY, 0.25)


def _geo() -> Case:
    dynamics = Dynamics(ForceModel(8, 8, True, True), Body(3000, 113, 2.2, 113, 1.3))
    return Case(
        State.from_array(EPOCH + 9 * DAY, elements.from_equinoctial(R_GEO, 2e-4, 0, 0, 0, 3.3)), dynamics, 14 * DAY, 1.0
    )


def ours(case: Case, refinement: float = 1.0) -> Floats:
    end, environment = case.state.epoch + case.duration_s, bundled_environment()
    flown = propagate(case.state, case.dynamics, environment, end, with_partials=case.partials, refinement=refinement)
    if case.partials:
        flown.partials(np.array([end.ns]))
    return flown.state(end).array[:3]


def satkits(case: Case, setting: dict[str, Any]) -> Floats:
    satkit, forces, body = load_satkit(), case.dynamics.forces, case.dynamics.body
    settings = satkit.propsettings(
        gravity_degree=forces.gravity_degree,
        tide_model=satkit.tidemodel.none,
        use_relativistic_correction=False,
        enable_interp=False,
        **setting | {"integrator": getattr(satkit.integrator, setting["integrator"])},
    )
    drag = body.cd * body.drag_area_m2 * (forces.drag != "none")
    surface = satkit.satproperties(cdaoverm=drag / body.mass_kg, craoverm=body.cr * body.srp_area_m2 / body.mass_kg)
    start = satkit.time.from_rfc3339(str(case.state.epoch))
    more = {"propsettings": settings, "satproperties": surface, "output_phi": case.partials}
    return satkit.propagate(case.state.array, start, duration_secs=case.duration_s, **more).pos


def _fastest(
    accuracy_m: float, truth: Floats, ladders: Sequence[Sequence[tuple[str, Callable[[], Floats]]]]
) -> tuple[float, float, str]:
    """Each ladder runs from coarse to fine. Returns the time, the error and the name of the best setting."""
    found = []
    for ladder in ladders:
        for name, run in ladder:
            if (error := float(norm(run() - truth))) <= accuracy_m or name == ladder[-1][0]:
                found.append((error > accuracy_m, best_ms(run, 3), error, name))
                break
    return min(found)[1:]


def _satkit_ladders(case: Case) -> list[list[dict[str, Any]]]:
    tolerances = [10.0**-k for k in range(8, 14)]
    ladders: list[list[dict[str, Any]]] = [
        [{"integrator": name, "abs_error": limit, "rel_error": limit} for limit in tolerances]
        for name in ("rkv98", "rkv87", "rkv65")
    ]
    steps = (
        (120, 90, 75, 60, 45, 30, 20, 15, 10)
        if case.duration_s <= DAY
        else (1800, 1200, 900, 600, 450, 300, 200, 120, 60)
    )
    if not case.partials:  # its Gauss-Jackson has none
        ladders.append([{"integrator": "gauss_jackson8", "gj_step_seconds": step} for step in steps])
    return ladders


def best_satkit(case: Case) -> tuple[float, float, str]:
    truth = satkits(
        replace(case, partials=False), {"integrator": "gauss_jackson8", "gj_step_seconds": case.duration_s / 86400}
    )
    ladders = [
        [(" ".join(map(str, [*s.values()][:2])), partial(satkits, case, s)) for s in ladder]
        for ladder in _satkit_ladders(case)
    ]
    return _fastest(case.accuracy_m, truth, ladders)


def best_orekit(case: Case) -> str:
    if case.partials or not orekit_peer.is_available():
        return "not run"
    run = partial(orekit_peer.final_position, case.state, case.dynamics, case.duration_s)
    ladder = [(str(limit), partial(run, limit)) for limit in (1.0, 0.1, 1e-2, 1e-3, 1e-4, 1e-5)]
    ms, error, _ = _fastest(case.accuracy_m, run(1e-7), [ladder])
    return f"{ms:.0f} ms at {error:.2g} m"


def _row(name: str, case: Case, target: int) -> list[Any]:
    own, (theirs, error, setting) = best_ms(partial(ours, case), 20), best_satkit(case)
    return [
        name,
        own,
        float(norm(ours(case) - ours(case, 4))),
        theirs,
        error,
        setting,
        theirs / own,
        target,
        best_orekit(case),
    ]


def _fit_row() -> list[Any]:
    case, environment = _leo(), bundled_environment()
    case = replace(case, dynamics=replace(case.dynamics, forces=ForceModel.suited_to(case.state.array)), partials=True)
    truth, epochs = propagate(case.state, case.dynamics, environment, EPOCH + DAY), EPOCH.plus(np.arange(1440) * 60)
    fixes = Observations(Fixes.of(epochs, noisy_positions(truth, epochs, "GCRF", 5.0, np.random.default_rng(0))))
    own = best_ms(lambda: determine(fixes, replace(case.dynamics.body, cd=2.0), (), environment))
    theirs, error, setting = best_satkit(case)
    return ["Whole fit, 1440 fixes, 70x70; one pass", own, None, theirs, error, setting, theirs / own, 1, None]


def _peak_bytes(case: Case) -> int:
    tracemalloc.start()
    ours(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    leo = _row("LEO, 1 day, 40x40, all forces", _leo(), 2)
    many = [_leo(k) for k in range(64)]
    own = best_ms(lambda: [ours(case) for case in many])
    worst = max(float(norm(ours(case) - ours(case, 4))) for case in many)
    rows = [
        leo,
        _row("The same with partials", replace(_leo(), partials=True), 10),
        ["64 such satellites; 64 times the first", own, worst, 64 * leo[3], None, None, 64 * leo[3] / own, 6, None],
        _row("GEO, 14 days, 8x8", _geo(), 4),
        _fit_row(),
    ]
    header = ("work", "ours ms", "error m", "satkit ms", "error m", "its setting", "ratio", "target", "Orekit")
    report("Propagation", header, rows)

    short, long = (replace(_leo(), duration_s=days * DAY, partials=True) for days in (2, 20))
    start = [sys.executable, "-c", "from services.simulation.warm_up import warm_up; warm_up()"]
    scaling = [
        ("Ten times the arc: time", best_ms(partial(ours, long)) / best_ms(partial(ours, short)), "at most 12"),
        ("Ten times the arc: memory", _peak_bytes(long) / _peak_bytes(short), "at most 12"),
        ("Second start, s", seconds(lambda: subprocess.run(start, check=True)), "under 10"),
    ]
    report("Scaling", ("what", "measured", "target"), scaling)
