"""The box and the separation, measured on satkit's flights."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from tests.campaign.flight import iso, longitude_latitude_deg

# By how much a limit must be broken to count against the service: its orbits come from noisy fixes, and its forces
# are not satkit's to the last digit.
BOX_TOLERANCE_DEG, SEPARATION_TOLERANCE = 0.001, 0.03


@dataclass(frozen=True)
class Breach:
    """`name` and `subjects` are those of the service's check."""

    name: str
    subjects: frozenset[str]
    time: float
    worst: float
    limit: float

    @property
    def check(self):
        return self.name, self.subjects

    def __str__(self):
        who = " and ".join(sorted(self.subjects))
        return f"{self.name} of {who} from {iso(self.time)}, reaching {self.worst:.5g} against {self.limit:g}"


def breaches(group, flights, start, end, step_s, tolerant=True):
    """`flights` has, for each member, every way that it may fly."""
    if end <= start:
        return []
    times, strategy, found = np.append(np.arange(start, end, step_s), end), group.config["strategy"], []

    def note(name, crafts, values, broken, worst, limit):
        if broken.any():
            found.append(Breach(name, frozenset(c.id for c in crafts), times[broken][0], worst(values), limit))

    for craft in group.members if strategy["kind"] == "geo_ei" else ():
        for flight in flights[craft]:
            longitude, latitude = longitude_latitude_deg(flight, times)
            offsets = {"longitude": (longitude - strategy["longitude_deg"] + 180) % 360 - 180, "latitude": latitude}
            for axis, offset in offsets.items():
                limit, reach = strategy[f"{axis}_half_width_deg"], np.abs(offset)
                note(f"{axis}_box", [craft], reach, reach > limit + tolerant * BOX_TOLERANCE_DEG, np.max, limit)
    limit = group.config["min_separation_m"]
    for pair in combinations(group.members, 2):
        for one, other in product(*(flights[craft] for craft in pair)):
            apart = np.linalg.norm((one.states(times) - other.states(times))[:, :3], axis=1)
            note("separation", pair, apart, apart < limit * (1 - tolerant * SEPARATION_TOLERANCE), np.min, limit)
    return found
