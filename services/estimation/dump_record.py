"""The small unreported burns that fits have found, and the pattern of momentum dumps that they make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.astro.arrays import Vector, as_vector, norm
from services.astro.constants import DAY
from services.astro.dumps import Dumps
from services.astro.time import Epoch

MEMORY_S = 30 * DAY
# A burn is like the dumps up to so many times their size; and so many more at random times, when two can fall together.
_ALIKE, _AT_RANDOM = 3.0, 1.5
# A larger burn is a maneuver, however often it comes, unless such dumps are declared.
_LARGEST_LEARNT_M_S = 0.05
_FEWEST, _MOST_KEPT = 3, 120
# A closer train can mimic any error of the forces, so it must be declared.
_SHORTEST_LEARNT_S = 3 * 3600.0
# As a share of an arc: a burn this near its end hardly shows, and two fits may time one burn this far apart.
_EDGE = 1 / 24
_REGULAR, _LEAST_SCATTER = 0.15, 0.1


@dataclass(frozen=True)
class SeenBurn:
    epoch: Epoch
    delta_v_rtn_m_s: Vector


@dataclass(frozen=True)
class DumpRecord:
    """The spans that fits have searched, and the small unreported burns in them; both in order."""

    spans: tuple[tuple[Epoch, Epoch], ...] = ()
    burns: tuple[SeenBurn, ...] = ()

    @classmethod
    def of(cls, start: Epoch, end: Epoch, unreported: Iterable[tuple[Epoch, Vector]]) -> "DumpRecord":
        edge = _EDGE * (end - start)
        small = [SeenBurn(at, seen) for at, seen in sorted(unreported) if norm(seen) <= _LARGEST_LEARNT_M_S]
        return cls(((start + edge, end + -edge),), tuple(one for one in small if one.epoch < end + -edge / 2))

    def after(self, older: "DumpRecord") -> "DumpRecord":
        """Both together. Where they searched the same time, this one's burns stand."""
        if not (self.spans and older.spans):
            return self if self.spans else older
        near_s = _EDGE * min(end - start for start, end in (self.spans[-1], older.spans[-1]))
        others = [
            one
            for one in older.burns
            if not self._covers(one.epoch, one.epoch) and all(abs(one.epoch - its.epoch) > near_s for its in self.burns)
        ]
        burns = sorted([*self.burns, *others], key=lambda one: one.epoch)
        spans: list[tuple[Epoch, Epoch]] = []
        for start, end in sorted([*self.spans, *older.spans]):
            if spans and start <= spans[-1][1]:
                start, end = spans[-1][0], max(end, spans.pop()[1])
            spans.append((start, end))
        since = max([spans[-1][1] + -MEMORY_S, *(one.epoch for one in burns[:-_MOST_KEPT])])
        return DumpRecord(
            tuple((max(start, since), end) for start, end in spans if end > since),
            tuple(one for one in burns if one.epoch > since),
        )

    def _covers(self, first: Epoch, last: Epoch) -> bool:
        return any(start <= first and last <= end for start, end in self.spans)

    @property
    def alike(self) -> list[SeenBurn]:
        """Those of the usual size, or none where they are too few for a pattern."""
        sizes = [float(norm(one.delta_v_rtn_m_s)) for one in self.burns]
        usual = float(np.median(sizes)) if sizes else 0.0
        alike = [one for one, size in zip(self.burns, sizes, strict=True) if size <= _ALIKE * usual]
        return alike if len(alike) >= _FEWEST and sum(size >= usual / _ALIKE for size in sizes) >= _FEWEST else []

    def pattern(self) -> Dumps | None:
        """None, too, once the dumps have stopped."""
        if not (burns := self.alike):
            return None
        # The time before the first one may be from before they began.
        gaps = [b.epoch - a.epoch for a, b in pairwise(burns) if self._watched_s(a.epoch, b.epoch) > 0]
        since = burns[0].epoch + -float(np.median(gaps or [DAY])) / 2
        interval_s, irregularity = self._watched_s(since, self.spans[-1][1]) / len(burns), 1.0
        whole = [b - a for a, b in pairwise(one.epoch for one in burns) if self._watched_s(a, b) > 0.8 * (b - a)]
        # Medians, so that a dump which a fit missed, or took for two, does not hide that they go by the clock.
        if len(whole) >= 2 and (spread := _robust_spread(whole)) < _REGULAR:
            interval_s, irregularity = float(np.median(whole)), spread
        quiet_s = self._watched_s(burns[-1].epoch, self.spans[-1][1])
        if interval_s < _SHORTEST_LEARNT_S or quiet_s > (3 + 3 * irregularity) * interval_s:
            return None
        sizes = np.array([one.delta_v_rtn_m_s for one in burns])
        scatter = np.hypot(sizes.std(axis=0, ddof=1), _LEAST_SCATTER * norm(sizes).mean())
        return Dumps(
            self.spans[-1][1], interval_s, as_vector(sizes.mean(axis=0)), as_vector(scatter), irregularity, len(burns)
        )

    def _watched_s(self, first: Epoch, last: Epoch) -> float:
        return sum(max(min(end, last) - max(start, first), 0.0) for start, end in self.spans)


def largest_alike_m_s(dumps: Dumps) -> float:
    return (_ALIKE + _AT_RANDOM * dumps.irregularity) * dumps.size_m_s


def first_hint(arc: DumpRecord) -> Dumps | None:
    """What to look for where the general search has found two small burns, which may stand for more."""
    if len(arc.burns) < 2:
        return None
    (start, end), size = arc.spans[0], float(np.median(norm([one.delta_v_rtn_m_s for one in arc.burns])))
    sigma = size / 3**0.5
    return Dumps(end, (end - start) / len(arc.burns), (0.0, 0.0, 0.0), (sigma, sigma, sigma), 1.0, len(arc.burns))


def _robust_spread(gaps: Sequence[float]) -> float:
    usual = max(float(np.median(gaps)), 1.0)
    return float(np.quantile(np.abs(np.subtract(gaps, usual)), 0.7) / usual)
