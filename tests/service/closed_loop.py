"""A group kept through HTTP, with satkit as the real world."""

import numpy as np

from services.astro.time import Epoch
from tests.flight_data import telemetry_body


def keep(api, group, truths, first_arc_s, step_s, cycles, sigma_m=5.0):
    """Yields, for each cycle, its record and each member's true epochs and states until the next."""

    def fly(end):
        flown = {id: truth.fly(end, step_s) for id, truth in truths.items()}
        for id, (epochs, states) in flown.items():
            body = telemetry_body(epochs, truths[id].noisy(states, sigma_m), "GCRF", sigma_position_m=sigma_m)
            api.ok("POST", f"/v1/spacecraft/{id}/telemetry", body)
        return flown

    as_of = next(iter(truths.values())).epoch + first_arc_s
    fly(as_of)
    for _ in range(cycles):
        cycle = api.cycle(group, as_of)
        assert cycle["status"] in ("planned", "no_action"), cycle["reason"]
        for command_set in cycle["command_sets"]:
            truths[command_set["spacecraft_id"]].load(api.uplink(command_set))
        as_of = Epoch.parse(cycle["next_as_of"])
        flown = fly(as_of)
        for command_set in cycle["command_sets"]:
            api.act(command_set, "executed")
        yield cycle, flown


def curvilinear(chief, deputy):
    """Radial, along-track (as an arc) and cross-track offsets."""
    radius = np.linalg.norm(chief[:, :3], axis=1)
    up = chief[:, :3] / radius[:, None]
    pole = np.cross(up, chief[:, 3:])
    pole /= np.linalg.norm(pole, axis=1)[:, None]
    x, y, z = (np.sum(deputy[:, :3] * axis, axis=1) for axis in (up, np.cross(pole, up), pole))
    return np.column_stack([np.linalg.norm(deputy[:, :3], axis=1) - radius, radius * np.arctan2(y, x), z])


def box_reach(truth, epochs, states, longitude_deg):
    """The widest longitude and latitude from a box's centre, in degrees."""
    x, y, z = truth.earth_fixed(epochs, states).T
    longitude = (np.degrees(np.arctan2(y, x)) - longitude_deg + 180) % 360 - 180
    return np.abs(longitude).max(), np.abs(np.degrees(np.arctan2(z, np.hypot(x, y)))).max()
