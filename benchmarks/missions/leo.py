"""Random formations in low orbit, over the ranges of real spacecraft, and a bound on which of them can be kept."""

import math
from datetime import date, timedelta
from typing import Any

import numpy as np

from services.astro.constants import DAY, J2, MU_EARTH, R_EARTH
from services.formation.keeping import Formation
from services.formation.relative_motion import TYPICAL
from services.shapes import parse
from services.simulation.scenario import Scenario

Document = dict[str, Any]
Random = np.random.Generator

# Acceleration in m/s2, specific impulse in s, and least on-time in s.
_ENGINES = {
    "electric": ((3e-6, 1e-4), (800, 3000), (5, 60)),
    "cold_gas": ((5e-5, 2e-3), (40, 80), (0.01, 0.5)),
    "chemical": ((2e-3, 2e-2), (200, 300), (0.02, 0.1)),
}
_ALONG = [(0, 1, 0), (0, -1, 0)]
_LAYOUTS: dict[str, list[Any]] = {
    "pointed": [None],
    "six": [*_ALONG, (0, 0, 1), (0, 0, -1), (1, 0, 0), (-1, 0, 0)],
    "four": [*_ALONG, (0, 0, 1), (0, 0, -1)],
    "canted": [(-0.3, along, normal) for along in (0.7, -0.7) for normal in (0.65, -0.65)],
    "along": _ALONG,
}
_LAWS = {"lqr_pwm": 0.4, "formation_optimal": 0.3, "deadband": 0.2, "differential_drag": 0.1}
_FORCES = {"gravity_degree": 4, "gravity_order": 4}
# The density at 400 km under an active Sun, in kg/m3, and its scale height.
_DENSITY, _SCALE_HEIGHT_M = 6e-12, 65e3
# The bound counts on this share of the thrust and of the tolerance.
_SHARE = 0.5


def draw(seed: int) -> Document:
    """Two in five of those with thrusters start off station, by no more than a third of the run could undo."""
    random = np.random.default_rng([seed, 1])
    law = str(random.choice(list(_LAWS), p=list(_LAWS.values())))
    by_drag, tight = law == "differential_drag", law == "deadband"
    chief = _body(random) | {"thrusters": []} if by_drag else _with_thrusters(random, _body(random))
    ids = [f"d{k + 1}" for k in range(int(random.choice([1, 2, 3], p=[0.75, 0.18, 0.07])))]
    spacecraft = {"chief": chief} | {id: _sibling(random, chief) for id in ids}
    for one in spacecraft.values() if by_drag else ():
        one["drag_area_range_m2"] = [one["drag_area_m2"] * 0.6, one["drag_area_m2"] * 2]

    size = _spread(random, 300, 2e3) if tight else _spread(random, 1e4 if by_drag else 1e3, 1e5)
    geometries = _geometries(random, "along_track" if by_drag else None, size, len(ids))
    tolerance = size * _spread(random, 0.05, 0.2)
    horizon = 3600.0 * float(random.choice([6, 12] if tight else [12, 24, 24, 48]))
    duration = max(3 * horizon, 1.5 * DAY)
    strategy = {"kind": law, "chief": "chief", "tolerance_m": tolerance, "horizon_s": horizon}
    strategy["deputies"] = [{"id": id, "geometry": one} for id, one in zip(ids, geometries, strict=True)]

    offsets = {}
    if not by_drag and random.random() < 0.4:
        reach = 0.75 * _SHARE * _pushes(chief)[0] * (duration / 3) ** 2
        distance = min(tolerance * _spread(random, 2, 30), reach)
        side = math.copysign(1.0, geometries[-1].get("separation_m") or random.choice([-1, 1]))
        offsets[ids[-1]] = {"position_rtn_m": [0.0, side * distance, 0.0]}
    return {
        "name": f"Random formation {seed}",
        "start": f"{date(2022, 1, 1) + timedelta(int(random.integers(730)))}T00:00:00Z",
        "duration_s": duration,
        "seed": seed,
        "chief_orbit": {
            "altitude_m": random.uniform(400e3, 500e3 if by_drag else 900e3),
            "inclination_deg": float(random.choice([0.0, random.uniform(5, 90), 51.6, random.uniform(97, 99)])),
            "eccentricity": random.uniform(0, 0.002),
            "node_deg": random.uniform(0, 360),
            "perigee_deg": random.uniform(0, 360),
        },
        "spacecraft": spacecraft,
        "group": {"strategy": strategy, "estimation": {"force_model": _FORCES}},
        "force_model": _FORCES,
        "density_scale": random.uniform(0.8, 1.25),
        "offsets": offsets,
        "navigation": {"sigma_position_m": _spread(random, 0.1, 1) if tight else _spread(random, 1, 10)},
        "execution": {"sigma_magnitude": random.uniform(0.01, 0.02), "sigma_pointing_deg": random.uniform(0.1, 0.5)},
    }


def _spread(random: Random, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _body(random: Random) -> Document:
    mass = _spread(random, 4, 2000)
    area = mass ** (2 / 3) * _spread(random, 0.012, 0.04)
    return {"mass_kg": mass, "dry_mass_kg": 0.9 * mass, "drag_area_m2": area, "cd": 2.2, "srp_area_m2": area, "cr": 1.3}


def _with_thrusters(random: Random, body: Document) -> Document:
    engine = str(random.choice(list(_ENGINES), p=[0.45, 0.3, 0.25]))
    acceleration, isp, least_s = (_spread(random, *limits) for limits in _ENGINES[engine])
    thruster: Document = {"thrust_n": max(acceleration * body["mass_kg"], 1e-4), "isp_s": isp, "min_on_s": least_s}
    if engine == "electric":
        thruster["fires_in_eclipse"] = bool(random.random() < 0.6)
        if random.random() < 0.3:
            body = body | {"max_firing_s_a_day": 3600 * random.uniform(2, 12)}
    layout = _LAYOUTS[str(random.choice(list(_LAYOUTS), p=[0.45, 0.1, 0.15, 0.15, 0.15]))]
    thrusters = [
        thruster | {"id": f"t{k}"} | ({"direction_rtn": list(way)} if way else {"slew_s": random.uniform(60, 400)})
        for k, way in enumerate(layout)
    ]
    if len(thrusters) > 2 and random.random() < 0.25:
        thrusters[int(random.integers(len(thrusters)))]["failed"] = True
    return body | {"thrusters": thrusters}


def _sibling(random: Random, chief: Document) -> Document:
    return chief | {"drag_area_m2": chief["drag_area_m2"] * random.uniform(0.9, 1.1)}


def _geometries(random: Random, kind: str | None, size: float, count: int) -> list[Document]:
    """Deputies are `size` apart along the track, or on one circle. No oscillation is over 5 km."""
    kinds = [
        "along_track",
        "in_track",
        "cross_track",
        "projected_circular",
        "circular",
        "relative_ellipse",
        "relative_ei",
    ]
    kind, side = kind or str(random.choice(kinds)), float(random.choice([-1, 1]))
    swing, phase = min(size * random.uniform(0.1, 0.4), 5e3), random.uniform(0, 120)
    if kind.endswith("circular") and size <= 5e3:
        return [{"kind": kind, "radius_m": size, "phase_deg": phase + 120 * k} for k in range(count)]

    def own(k: int) -> Document:
        if kind.endswith("circular"):
            return {"radius_m": swing, "phase_deg": phase}
        fields: dict[str, Document] = {
            "cross_track": {"amplitude_m": swing},
            "relative_ellipse": {"semi_major_m": swing, "cross_amplitude_m": swing / 2, "phase_deg": phase},
            "relative_ei": {"eccentricity_m": [0, k * swing / 2], "inclination_m": [0, k * swing / 2]},
        }
        return fields.get(kind, {})

    return [{"kind": kind, "separation_m": side * k * size} | own(k) for k in range(1, count + 1)]


def _pushes(spacecraft: Document) -> tuple[float, float]:
    """The mean acceleration along the track, in the weaker of its two directions, and across it."""
    along, across = np.zeros(2), 0.0
    for one in (one for one in spacecraft["thrusters"] if not one.get("failed")):
        duty = min(1.0 if one.get("fires_in_eclipse", True) else 0.6, spacecraft.get("max_firing_s_a_day", DAY) / DAY)
        push, way = duty * one["thrust_n"] / spacecraft["mass_kg"], one.get("direction_rtn")
        _, forward, normal = np.divide(way, np.linalg.norm(way)) if way else (0.0, 1.0, 1.0)
        along = np.maximum(along, push * np.array([forward, -forward if way else forward]))
        across = max(across, push * abs(normal))
    return float(along.min()), across


def _formation(document: Document) -> tuple[Scenario, Formation]:
    scenario = parse(Scenario, document)
    assert isinstance(scenario.group.strategy, Formation)
    return scenario, scenario.group.strategy


def can_be_kept(document: Document) -> bool:
    """Whether half the thrust outweighs drag and J2, and the smallest pulse is fine enough.

    A drift across the track that no thruster opposes must stay within half the tolerance for a week.
    """
    scenario, formation = _formation(document)
    orbit, chief = document["chief_orbit"], document["spacecraft"]["chief"]
    a, tilt = R_EARTH + orbit["altitude_m"], math.radians(orbit["inclination_deg"])
    n, room = math.sqrt(MU_EARTH / a**3), _SHARE * formation.tolerance_m
    turning = 1.5 * J2 * n * (R_EARTH / a) ** 2
    pressure = _DENSITY * math.exp((400e3 - orbit["altitude_m"]) / _SCALE_HEIGHT_M) * (a * n) ** 2 / 2

    def drag(one: Document, area_m2: float) -> float:
        return float(pressure * one["cd"] * area_m2 / one["mass_kg"])

    for deputy in formation.deputies:
        one, shape = document["spacecraft"][deputy.id], deputy.geometry.shape(TYPICAL)
        unequal = abs(drag(one, one["drag_area_m2"]) - drag(chief, chief["drag_area_m2"]))
        if not one["thrusters"]:
            least, most = (drag(one, area) for area in one["drag_area_range_m2"])
            if unequal > _SHARE * (most - least) or 1.5 * unequal * formation.horizon_s**2 / 4 > room:
                return False
            continue
        along, across = _pushes(one)
        swing_m_s = turning * abs(2.5 * math.cos(tilt) ** 2 - 0.5) * math.hypot(shape.ex, shape.ey)
        cross_m_s = turning * math.sin(tilt) ** 2 * abs(shape.ix)
        load = (unequal + n * swing_m_s / 2 * math.pi / 2) / along if along else math.inf
        if cross_m_s * 7 * DAY > room:
            load += n * cross_m_s * math.pi / 2 / across if across else math.inf
        smallest = min(t["thrust_n"] * t["min_on_s"] for t in one["thrusters"]) / one["mass_kg"]
        offset = abs(document["offsets"].get(deputy.id, {}).get("position_rtn_m", [0, 0])[1])
        if load > _SHARE or 3 * smallest / 2 * formation.horizon_s > formation.tolerance_m:
            return False
        if offset > 0.75 * (1 - load) * along * (scenario.span_s / 2) ** 2:
            return False
    return True


def miss(document: Document, result: Document) -> float:
    """A deputy that starts off station must end on it; any other must never leave it. All keep their separation."""
    scenario, formation = _formation(document)
    shares = [0.0]
    for run in result["runs"]:
        shares.append(1 - run["group"]["least_separation_m"] / scenario.group.separation_m)
        for deputy in formation.deputies:
            error = run["members"][deputy.id]["final_error_m" if deputy.id in scenario.offsets else "largest_error_m"]
            shares.append(error / formation.tolerance_m - 1)
    return max(shares)
