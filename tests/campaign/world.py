"""The small fleets that seeds play on."""

from dataclasses import dataclass

from services.astro.constants import DAY
from services.formats.environment_files import bundled_environment
from services.simulation import orbits
from tests import fleet
from tests.campaign.craft import Craft
from tests.campaign.flight import GRAVITY_DEGREE, Point
from tests.stack import unique

_LEO = fleet.LEO | {"thrusters": [fleet.PULSED | {"min_on_s": 0.02}]}


@dataclass(frozen=True)
class Regime:
    """`push_m_s` is the range of a burn that nobody planned: from harmless to well over a limit."""

    cycle_s: float
    lead_time_s: float
    first_arc_s: float
    fix_step_s: float
    sample_step_s: float
    push_m_s: tuple[float, float]


GEO = Regime(7 * DAY, DAY / 3, 1.5 * DAY, 3600, 600, (0.02, 0.5))
LEO = Regime(DAY / 2, 3600, DAY / 4, 300, 60, (0.005, 0.12))


@dataclass(eq=False)
class Group:
    role: str
    id: str
    config: dict
    members: list[Craft]
    first_separation_m: float
    held: bool = False
    outlook: dict | None = None


@dataclass(frozen=True)
class World:
    """A group comes after the one that commands its chief."""

    regime: Regime
    groups: list[Group]

    @property
    def crafts(self):
        return list(dict.fromkeys(craft for group in self.groups for craft in group.members))


def _craft(role, config, state, random, id=None):
    """Its real coefficients are a few percent off the configured ones."""
    drag_m2 = config["cd"] * config["drag_area_m2"] * random.uniform(0.9, 1.1)
    pressure_m2 = config["cr"] * config["srp_area_m2"] * random.uniform(0.97, 1.03)
    point = Point(0.0, tuple(state.array), config["mass_kg"], drag_m2, pressure_m2)
    return Craft(role, id or unique(role), config, point)


def _group(regime, role, strategy, members, min_separation_m):
    config = {
        "strategy": strategy,
        "clock": "simulated",
        "lead_time_s": regime.lead_time_s,
        "min_separation_m": min_separation_m,
        "estimation": {"force_model": {"gravity_degree": GRAVITY_DEGREE}},
    }
    return Group(role, unique(role), config, members, min_separation_m)


def _slot(random, *sides):
    places = [
        {"id": unique(f"geo{n}"), "eccentricity_centre": [1.2e-4 * side, 0], "inclination_centre_deg": [side / 70, 0]}
        for n, side in enumerate(sides, 1)
    ]
    strategy = fleet.slot_strategy(*places, cycle_days=7, longitude_deg=random.choice([19.2, 48.0, 116.0, -30.0]))
    strategy["longitude_half_width_deg"] = random.choice([0.075, 0.1])
    states = fleet.geo_states(strategy)
    members = [_craft(id.partition("-")[0], fleet.GEO, state, random, id) for id, state in states.items()]
    return _group(GEO, "slot", strategy, members, 3000), list(states.values())


def _formation(regime, role, chief, stations_m, min_separation_m, tolerance_m):
    deputies = [
        {"id": deputy.id, "geometry": {"kind": "along_track", "separation_m": ahead_m}}
        for deputy, ahead_m in stations_m.items()
    ]
    strategy = {"kind": "lqr_pwm", "chief": chief.id, "deputies": deputies}
    strategy |= {"horizon_s": regime.cycle_s, "tolerance_m": tolerance_m}
    return _group(regime, role, strategy, [chief, *stations_m], min_separation_m)


def _in_line(random, *ahead_m):
    """Low satellites on one orbit, each up to 800 m from its place."""
    first = orbits.circular(fleet.EPOCH, 585e3, random.choice([10.0, 53.0, 97.7]))
    dynamics, crafts = fleet.member("", _LEO, first).dynamics, []
    for number, distance_m in enumerate(ahead_m, 1):
        state = orbits.ahead_of(first, 1000 + distance_m + random.uniform(-800, 800), dynamics, bundled_environment())
        crafts.append(_craft(f"leo{number}", _LEO, state, random))
    return crafts


def _low_formation(role, chief, stations_m):
    return _formation(LEO, role, chief, stations_m, 2000, tolerance_m=600)


def lone_slot(random):
    return World(GEO, [_slot(random, 0)[0]])


def shared_slot(random):
    return World(GEO, [_slot(random, 1, -1)[0]])


def escorted_slot(random):
    """A slot's satellite is also the chief of a formation."""
    slot, (state,) = _slot(random, 0)
    ahead = orbits.ahead_of(state, 60e3, fleet.member("", fleet.GEO, state).dynamics, bundled_environment())
    config = fleet.GEO | {"thrusters": [{"id": "main", "thrust_n": 10, "isp_s": 290, "min_on_s": 0.1, "slew_s": 180}]}
    stations_m = {_craft("escort", config, ahead, random): 60e3}
    escort = _formation(GEO, "convoy", slot.members[0], stations_m, 10e3, tolerance_m=25e3)
    return World(GEO, [slot, escort])


def trio(random):
    chief, near, far = _in_line(random, 0, 6e3, 12e3)
    return World(LEO, [_low_formation("trio", chief, {near: 6e3, far: 12e3})])


def chain(random):
    """One group's deputy is the other's chief."""
    first, middle, last = _in_line(random, 0, 6e3, 12e3)
    return World(LEO, [_low_formation("front", first, {middle: 6e3}), _low_formation("rear", middle, {last: 6e3})])


WORLDS = shared_slot, lone_slot, chain, trio, escorted_slot
