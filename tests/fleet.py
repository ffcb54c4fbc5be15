"""Spacecraft and orbits that many tests use."""

import json
from pathlib import Path

import numpy as np

from services.astro.dynamics import Dynamics, ForceModel
from services.astro.propagator import propagate
from services.astro.time import Epoch, spaced
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft
from services.cycle.group import Group
from services.formats.environment_files import bundled_environment
from services.shapes import load, parse
from services.simulation import orbits
from services.simulation.sensors import noisy_positions
from tests.flight_data import telemetry_body

EPOCH = Epoch.parse("2024-03-01T00:00:00")
# Computed with Orekit 13.1.9; docs/validation.md has its settings.
OREKIT_CASES = json.loads((Path(__file__).parent / "orekit_propagation.json").read_text())

PULSED = {"id": "main", "thrust_n": 1.0, "isp_s": 220, "min_on_s": 0.1, "max_on_s": 300, "slew_s": 180}
LEO = {
    "mass_kg": 100,
    "dry_mass_kg": 80,
    "drag_area_m2": 1,
    "cd": 2.2,
    "srp_area_m2": 1,
    "cr": 1.3,
    "thrusters": [PULSED],
}


def fixed_thrusters(coupling=0.0, **more):
    directions = {
        "east": (0, 1, 0),
        "west": (0, -1, 0),
        "north": (coupling, coupling, 1),
        "south": (coupling, coupling, -1),
    }
    return [
        {"id": id, "thrust_n": 10, "isp_s": 290, "direction_rtn": (np.array(d) / np.linalg.norm(d)).tolist(), **more}
        for id, d in directions.items()
    ]


GEO = {
    "mass_kg": 3000, "dry_mass_kg": 2000, "drag_area_m2": 113, "cd": 2.2, "srp_area_m2": 113, "cr": 1.3,
    "thrusters": fixed_thrusters(),
}  # fmt: skip


def pair_strategy(chief, deputy, separation_m=200e3, **more):
    geometry = {"kind": "along_track", "separation_m": separation_m}
    return {"kind": "lqr_pwm", "chief": chief, "deputies": [{"id": deputy, "geometry": geometry}], **more}


def slot_strategy(*members, **more):
    return {
        "kind": "geo_ei", "longitude_deg": 19.2, "longitude_half_width_deg": 0.1, "latitude_half_width_deg": 0.1,
        "cycle_days": 14, "eccentricity_radius": 2.25e-4,
        "members": [{"id": member} if isinstance(member, str) else member for member in members], **more,
    }  # fmt: skip


def group_of(strategy, **more):
    return parse(Group, {"strategy": strategy, "lead_time_s": 1800, **more})


def dynamics_of(config, forces):
    return Dynamics(forces, load(Spacecraft, config).body(config["mass_kg"]))


def member(id, config, state):
    return Member(id, load(Spacecraft, config), state, dynamics_of(config, ForceModel.suited_to(state.array)))


def leo_pair(apart_m=210e3, epoch=EPOCH, altitude_m=585e3, inclination_deg=10.0):
    chief = orbits.circular(epoch, altitude_m, inclination_deg)
    return chief, orbits.ahead_of(chief, apart_m, member("", LEO, chief).dynamics, bundled_environment())


def geo_states(strategy, epoch=EPOCH, config=GEO):
    slot, dynamics = group_of(strategy).strategy, dynamics_of(config, ForceModel(8, 8, True, True))
    return {place.id: orbits.on_station(epoch, slot, place, dynamics, bundled_environment()) for place in slot.members}


def fixes_until(state, config, arc_s, step_s, sigma_m=5.0, seed=0):
    """A telemetry body for the arc that ends in this state."""
    truth = propagate(state, member("", config, state).dynamics, bundled_environment(), state.epoch + -arc_s)
    epochs = spaced(truth.start, truth.end, step_s)
    positions = noisy_positions(truth, epochs, "GCRF", sigma_m, np.random.default_rng(seed))
    return telemetry_body(epochs, positions, "GCRF", sigma_position_m=sigma_m)


def launch_pair(api, epoch=EPOCH, deputy_config=LEO, strategy=None, **group):
    """A registered pair with three hours of fixes, 10 km off station. Returns the group and the deputy."""
    ids = [api.register("chief", LEO), api.register("deputy", deputy_config)]
    for seed, (id, state) in enumerate(zip(ids, leo_pair(epoch=epoch), strict=True)):
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fixes_until(state, LEO, 10800, 60, seed=seed))
    return api.group(pair_strategy(*ids, **{"horizon_s": 21600} | (strategy or {})), **group), ids[1]


def launch_slot(api, **group):
    """A group of one GEO satellite with a day of fixes: the quickest to plan for."""
    strategy = slot_strategy(api.register("geo", GEO), cycle_days=7)
    for id, state in geo_states(strategy).items():
        api.ok("POST", f"/v1/spacecraft/{id}/telemetry", fixes_until(state, GEO, 86400, 1800))
    return api.group(strategy, **group)
