"""Random geostationary missions, and a bound on which can be kept that uses no planner."""

import math
from datetime import UTC, datetime, timedelta
from random import Random

import numpy as np

from benchmarks.cases import Document, worst

_DAY_S, _RING_M = 86400.0, 42164e3
# The most that the Sun and Moon tilt an orbit, and that the Earth's shape pulls it, in m/s a day.
_TILT, _PULL = 0.14, 0.006
_LAYOUTS = ("axes", "axes", "coupled", "pointed", "four_canted", "four_canted", "hybrid", "hybrid", "electric_axes")
_SHORTEST_RUN_DAYS = 28


def _between(random: Random, least: float, most: float) -> float:
    return math.exp(random.uniform(math.log(least), math.log(most)))


def _thrusters(random: Random, layout: str) -> list[Document]:
    chemical = {
        "thrust_n": _between(random, 0.9, 400),
        "isp_s": random.uniform(200, 315),
        "min_on_s": _between(random, 0.01, 0.1),
    }
    electric: Document = {"thrust_n": _between(random, 0.008, 0.3), "isp_s": random.uniform(1300, 3500), "min_on_s": 60}
    electric |= random.choice([{}, {}, {"max_on_s": 7200, "min_interval_s": 21600}, {"max_on_s_a_day": 14400}])
    electric["fires_in_eclipse"] = random.random() < 0.5
    cant, lean = math.radians(random.uniform(0, 50)), random.uniform(0.1, 0.35)
    east_west = {"east": (0.0, 1.0, 0.0), "west": (0.0, -1.0, 0.0)}

    def north_south(radial: float, along: float) -> dict[str, tuple[float, float, float]]:
        return {"north": (radial, along, 1.0), "south": (radial, along, -1.0)}

    def fixed(kind: Document, directions: dict[str, tuple[float, float, float]]) -> list[Document]:
        return [
            kind | {"id": id, "direction_rtn": [x / math.hypot(*way) for x in way]} for id, way in directions.items()
        ]

    canted = {
        f"{ns}{ew}": (-math.tan(cant), t * lean, n)
        for ns, n in (("n", 1.0), ("s", -1.0))
        for ew, t in (("e", 1), ("w", -1))
    }
    return {
        "axes": fixed(chemical, east_west | north_south(0, 0)),
        "coupled": fixed(chemical, east_west | north_south(random.uniform(-0.1, 0.1), random.uniform(-0.05, 0.05))),
        "pointed": [chemical | {"id": "main", "slew_s": random.uniform(300, 1800)}],
        "four_canted": fixed(electric, canted),
        "hybrid": fixed(chemical, east_west) + fixed(electric, north_south(-math.tan(cant), 0)),
        "electric_axes": fixed(electric, east_west | north_south(0, 0)),
    }[layout]


def _spacecraft(random: Random) -> Document:
    mass = _between(random, 350, 6500)
    area = mass * random.uniform(0.008, 0.045)
    return {
        "mass_kg": mass, "dry_mass_kg": 0.85 * mass, "drag_area_m2": area, "cd": 2.2, "srp_area_m2": area,
        "cr": random.uniform(1.1, 1.5), "thrusters": _thrusters(random, random.choice(_LAYOUTS)),
    }  # fmt: skip


def draw(seed: int) -> Document:
    random = Random(seed)
    count, half_width = random.choice([1, 1, 1, 1, 2, 2, 3, 4]), random.choice([0.03, 0.05, 0.05, 0.07, 0.1, 0.1, 0.15])
    separation_m, inclined = random.choice([1000, 2000, 5000]), random.random() < 0.15
    half_width = max(half_width, 0.05 if count == 2 else 0.07 if count > 2 else 0)
    spread = (separation_m + 3000) / _RING_M / (2 * math.sin(math.pi / count)) if count > 1 else 0.0
    tilt_deg, first = random.uniform(0.5, 12) * inclined, _spacecraft(random)
    ways = [(math.cos(2 * math.pi * k / count), math.sin(2 * math.pi * k / count)) for k in range(count)]
    members = [
        {
            "id": f"geo-{k}",
            "eccentricity_centre": [spread * x, spread * y],
            "inclination_centre_deg": [math.degrees(spread) * x, math.degrees(spread) * y + tilt_deg],
        }
        for k, (x, y) in enumerate(ways)
    ]
    strategy = {
        "kind": "geo_ei", "longitude_deg": random.uniform(-180, 180), "longitude_half_width_deg": half_width,
        "latitude_half_width_deg": half_width, "cycle_days": (days := random.choice([1, 2, 3.5, 7, 7, 14, 14, 21, 28])),
        "eccentricity_radius": max(math.radians(half_width - 0.02) / 2 - spread, 0) * random.uniform(0.3, 0.8),
        "members": members, "north_south": not inclined, "longitude_limit": "mean" if tilt_deg > 2 else "true",
    }  # fmt: skip
    return {
        "start": (datetime(2015, 1, 1, tzinfo=UTC) + timedelta(days=random.uniform(0, 3400))).strftime(
            "%Y-%m-%dT%H:00:00Z"
        ),
        "cycles": min(max(math.ceil(_SHORTEST_RUN_DAYS / days), 3), 14),
        "seed": seed,
        "spacecraft": {one["id"]: first if random.random() < 0.6 else _spacecraft(random) for one in members},
        "group": {
            "strategy": strategy,
            "min_separation_m": separation_m,
            "constraints": {"no_burns_in_eclipse": random.random() < 0.4},
        },
        "navigation": {"sigma_position_m": _between(random, 3, 50)},
        "execution": {"sigma_magnitude": random.uniform(0.01, 0.02), "sigma_pointing_deg": random.uniform(0, 0.1)},
    }


def _a_day_m_s(craft: Document, way: tuple[int, int, int], most_s: float) -> float:
    """What its best thruster for that way gives in so long, or in what its limits allow."""
    gains = [0.0]
    for one in craft["thrusters"]:
        duty = 1 / (1 + one.get("min_interval_s", 0) / one.get("max_on_s", _DAY_S))
        firing_s = min(most_s, duty * _DAY_S, one.get("max_on_s_a_day", _DAY_S), one.get("max_on_s", _DAY_S))
        gains.append(one["thrust_n"] * float(np.dot(one.get("direction_rtn", way), way)) * firing_s / craft["mass_kg"])
    return max(gains)


def can_be_kept(document: Document) -> bool:
    """Surely so, if six hours about each node undo the tilt, three hold the longitude, and the daily swing fits."""
    strategy = document["group"]["strategy"]
    for place in strategy["members"]:
        craft, tilt = document["spacecraft"][place["id"]], math.radians(math.hypot(*place["inclination_centre_deg"]))
        swing = tilt**2 / 4 + 2 * math.hypot(*place["eccentricity_centre"]) + math.radians(0.015)
        # Sunlight drives the eccentricity, and undoing all of that takes three quarters of its push.
        light = 0.75 * 4.56e-6 * craft["cr"] * craft["srp_area_m2"] / craft["mass_kg"] * _DAY_S
        if (
            (strategy["longitude_limit"] == "true" and swing > math.radians(strategy["longitude_half_width_deg"]))
            or min(_a_day_m_s(craft, (0, sign, 0), 3 * 3600) for sign in (1, -1)) < max(_PULL, light / 2)
            or (
                strategy["north_south"]
                and 0.9 * sum(_a_day_m_s(craft, (0, 0, sign), 6 * 3600) for sign in (1, -1)) < _TILT
            )
        ):
            return False
    return True


def miss(document: Document, result: Document) -> float:
    group, strategy = document["group"], document["group"]["strategy"]
    shares = [
        worst(result, f"widest_{axis}_deg") / strategy[f"{axis}_half_width_deg"] - 1
        for axis in ("longitude", "latitude")[: 1 + strategy["north_south"]]
    ]
    nearest = result["runs"][0]["group"].get("least_separation_m", math.inf)
    return float(max(0.0, *shares, 1 - nearest / group["min_separation_m"]))
