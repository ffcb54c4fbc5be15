"""A path that someone else has published, with their burns in it."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from services.astro.arrays import Floats, Ints, Vector, as_vector, norm
from services.astro.constants import MU_EARTH
from services.astro.frames import rotate, rtn_axes
from services.astro.state import State
from services.astro.time import NS, Epoch

# Nothing is known of what happens between two rows that are further apart.
LONGEST_GAP_S = 6.5 * 3600
# Two force models differ by less than this acceleration, and rows are rounded by less than this speed.
_THRUST_M_S2, _ROUNDING_M_S = 2e-6, 1e-3


@dataclass(frozen=True, eq=False)
class Ephemeris:
    """GCRF states in order of time."""

    epochs: Ints
    states: Floats

    def row(self, index: int) -> State:
        return State.from_array(Epoch(int(self.epochs[index])), self.states[index])

    @property
    def start(self) -> Epoch:
        return Epoch(int(self.epochs[0]))

    @property
    def end(self) -> Epoch:
        return Epoch(int(self.epochs[-1]))

    def over(self, first: Epoch, last: Epoch) -> "Ephemeris":
        """The fewest rows that cover a span, or the one that is nearest to it."""
        low = max(int(np.searchsorted(self.epochs, first.ns, "right")) - 1, 0)
        rows = slice(low, int(np.searchsorted(self.epochs, last.ns)) + 1)
        return Ephemeris(self.epochs[rows], self.states[rows])

    def unbroken_at(self, epoch: Epoch) -> "Ephemeris":
        """The last run of rows without a gap that starts by this epoch, or else the first."""
        starts = np.append(0, np.flatnonzero(np.diff(self.epochs) > LONGEST_GAP_S * NS) + 1)
        run = max(int(np.searchsorted(self.epochs[starts], epoch.ns, "right")) - 1, 0)
        rows = slice(*np.append(starts, len(self.epochs))[run : run + 2])
        return Ephemeris(self.epochs[rows], self.states[rows])

    def offsets_from(self, coast: Floats) -> CubicHermiteSpline:
        """By seconds from the start. A coast's states at the same epochs leave something smooth to interpolate."""
        apart = self.states - coast
        return CubicHermiteSpline(self.start.until(self.epochs), apart[:, :3], apart[:, 3:])

    def burns(self, coast: Floats, halfway: Floats) -> list[tuple[Epoch, Vector]]:
        """The middle and the RTN delta-v of each: what gravity does not explain of the way it leaves a coast.

        `halfway` has the coast's states between the rows, for Simpson's rule.
        """
        times, steps = self.start.until(self.epochs), np.diff(self.epochs) / NS
        between = halfway[:, :3] + self.offsets_from(coast)(times[:-1] + steps / 2)
        ends = _gravity(self.states[:, :3]) - _gravity(coast[:, :3])
        pulled = (ends[:-1] + ends[1:] + 4 * (_gravity(between) - _gravity(halfway[:, :3]))) * steps[:, None] / 6
        kicks = rotate(rtn_axes(halfway), np.diff((self.states - coast)[:, 3:], axis=0) - pulled)
        firing = np.flatnonzero(norm(kicks) > _THRUST_M_S2 * steps + _ROUNDING_M_S)
        return [
            (self.start + float(times[run[0]] + times[run[-1] + 1]) / 2, as_vector(kicks[run].sum(axis=0)))
            for run in np.split(firing, np.flatnonzero(np.diff(firing) > 1) + 1)
            if len(run)
        ]


def _gravity(positions: Floats) -> Floats:
    return -MU_EARTH * positions / norm(positions)[:, None] ** 3
