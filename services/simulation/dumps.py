"""The momentum dumps that a simulated spacecraft really makes, each at its own time and of its own size."""

import numpy as np

from services.astro.dynamics import Push
from services.astro.time import Epoch
from services.commands.spacecraft import MomentumDumps

_DURATION_S = 10.0


class TrueDumps:
    """They are drawn as the flight reaches them, so spans must be asked for in order."""

    def __init__(self, config: MomentumDumps, start: Epoch, random: np.random.Generator) -> None:
        self.pattern, self.regular = config.expected_from(start), config.regular
        self.random, self.drawn = random.spawn(1)[0], list[Push]()
        self.next = start + self.random.uniform(0, config.interval_s)

    def between(self, start: Epoch, end: Epoch) -> tuple[Push, ...]:
        pattern, self.drawn = self.pattern, [push for push in self.drawn if push.end > start]
        while self.next < end:
            sizes = self.random.normal(pattern.delta_v_rtn_m_s, pattern.sigma_rtn_m_s) / _DURATION_S
            self.drawn += [Push(self.next, self.next + _DURATION_S, *one) for one in enumerate(sizes.tolist())]
            self.next += pattern.interval_s if self.regular else self.random.exponential(pattern.interval_s)
        return tuple(self.drawn)
