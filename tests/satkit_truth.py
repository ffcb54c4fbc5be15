"""A spacecraft flown by satkit, which shares no code with the service."""

import numpy as np

from scripts.peers import load_satkit
from services.astro.time import Epoch, to_iso


def satkit_time(epoch):
    return load_satkit().time.from_rfc3339(str(epoch))


class Truth:
    def __init__(self, state, config, degree, seed, thrust_error=0.02):
        self.satkit, self.random = load_satkit(), np.random.default_rng(seed)
        self.epoch, self.state, self.config = state.epoch, state.array, config
        self.mass, self.area, self.thrust_error = config["mass_kg"], config["drag_area_m2"], thrust_error
        self.settings = self.satkit.propsettings(gravity_degree=degree, abs_error=1e-10, rel_error=1e-10)
        self.burns, self.areas, self.delta_v = [], [], 0.0
        self.efficiency, self.misses, self.kicks = 1.0, 0, {}

    def dump_momentum(self, delta_v_rtn_m_s, interval_s, count, regular=True):
        """Each is off by a fifth of the size on every axis."""
        waits = np.full(count, interval_s) if regular else self.random.exponential(interval_s, count)
        for wait in np.cumsum(waits) - self.random.uniform(0, waits[0]):
            scatter = 0.2 * np.linalg.norm(delta_v_rtn_m_s)
            self.kicks[self.epoch + round(wait + 1)] = self.random.normal(delta_v_rtn_m_s, scatter)

    def load(self, command_set):
        for command in command_set["commands"]:
            start = Epoch.parse(command["start"])
            if command["kind"] == "burn" and self.misses:
                self.misses -= 1
            elif command["kind"] == "burn":
                force = command["thrust_n"] * (self.efficiency + self.random.normal(0, self.thrust_error))
                self.burns.append((start, start + command["duration_s"], force, command))
            elif command["kind"] == "drag_area":
                self.areas.append((start, command["area_m2"]))

    def fly(self, end, step_s):
        """Returns the epochs and GCRF states after the present, a step apart, until `end`."""
        epochs = self.epoch.plus(np.arange(step_s, end - self.epoch + 1e-6, step_s))
        switches = {at for burn in self.burns for at in burn[:2]} | {at for at, _ in self.areas} | self.kicks.keys()
        states = []
        for cut in sorted({end, *(at for at in switches if self.epoch < at < end)}):
            self.area = next((area for at, area in reversed(self.areas) if at <= self.epoch), self.area)
            first, last = satkit_time(self.epoch), satkit_time(cut)
            properties = self.satkit.satproperties(
                cdaoverm=self.config["cd"] * self.area / self.mass,
                craoverm=self.config["cr"] * self.config["srp_area_m2"] / self.mass,
                thrusts=self._thrusts(cut, first, last),
            )
            flown = self.satkit.propagate(self.state, first, last, propsettings=self.settings, satproperties=properties)
            inside = epochs[(epochs > self.epoch.ns) & (epochs <= cut.ns)]
            states += [flown.interp(self.satkit.time.from_rfc3339(f"{when}Z")) for when in to_iso(inside)]
            self.epoch, self.state = cut, flown.state_end
            if cut in self.kicks:
                self._kick(self.kicks[cut])
        return epochs, np.array(states)

    def _kick(self, delta_v_rtn):
        up, pole = (one / np.linalg.norm(one) for one in (self.state[:3], np.cross(self.state[:3], self.state[3:])))
        self.state = self.state + np.append(np.zeros(3), delta_v_rtn @ np.array([up, np.cross(pole, up), pole]))

    def _thrusts(self, cut, first, last):
        thrusts, margin = [], self.satkit.duration(seconds=1)
        for start, end, force, command in self.burns:
            if start <= self.epoch < end:
                used = force / (command["isp_s"] * 9.80665) * (cut - self.epoch)
                size = force / (self.mass - used / 2)
                self.mass, self.delta_v = self.mass - used, self.delta_v + size * (cut - self.epoch)
                push = size * np.array(command["direction_rtn"])
                thrusts.append(self.satkit.thrust.constant(push, first - margin, last + margin, self.satkit.frame.RTN))
        return thrusts

    def earth_fixed(self, epochs, states):
        times = [self.satkit.time.from_rfc3339(f"{when}Z") for when in to_iso(epochs)]
        turns = self.satkit.frametransform.qgcrf2itrf(times)
        return np.array([turn * state[:3] for turn, state in zip(turns, states, strict=True)])

    def noisy(self, states, sigma_m=5.0):
        return states[:, :3] + self.random.normal(0, sigma_m, (len(states), 3))
