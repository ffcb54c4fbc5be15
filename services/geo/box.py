"""A member's box: as the judge checks it, and as rows for the linear programme."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import R_GEO
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Situation
from services.commands.uncertainty import SIGMAS, position_covariance
from services.control.limits import Rank, Rows
from services.geo.burn_scheduler import EAST, NORTH, TAIL_S
from services.geo.slot import Slot
from services.geo.track import LATITUDE, LONGITUDE, MEAN_LONGITUDE, Track

# At the first step the daily swing's peak is missed by under a ten-thousandth of it.
_CHECK_STEP_S, _ROW_STEP_S = 300.0, 1800.0
# The judge counts on a new plan once an error shows. Planners do not: they leave room for this many deviations of
# errors that nobody corrects within the cycle.
UNCORRECTED_SIGMAS = 3.0
_SPARE_SHARE, _MARGIN_SHARE, _MOST_MARGIN = 0.02, 0.2, np.radians(0.012)
_NAMES = "longitude", "latitude"


@dataclass(frozen=True, eq=False)
class Box:
    """One member's flight in it. Arrays are [axis, epoch] in radians; without north-south keeping there is one axis."""

    slot: Slot
    situation: Situation
    id: str
    flown: Trajectory

    @cached_property
    def track(self) -> Track:
        return self.slot.track(self.flown)

    @cached_property
    def half_widths(self) -> Floats:
        return np.array([[self.slot.longitude_half_width], [self.slot.latitude_half_width]])[
            : 1 + self.slot.north_south
        ]

    def angles(self, epochs: Ints) -> Floats:
        return np.array(self.track.box_angles(epochs))[: len(self.half_widths)]

    def sigmas(self, epochs: Ints, uncorrected_until: Epoch) -> Floats:
        covariance = position_covariance(self.situation.members[self.id], self.flown, uncorrected_until, epochs)
        variances = covariance[:, (EAST, NORTH), (EAST, NORTH)].T[: len(self.half_widths)]
        return np.asarray(np.sqrt(np.maximum(variances, 0.0)) / R_GEO)

    def outside(self, first: Epoch, last: Epoch) -> list[Ints]:
        """On each axis, the epochs at which the judge would find it outside."""
        epochs = spaced(first, last, _CHECK_STEP_S)
        reach = np.abs(self.angles(epochs)) + SIGMAS * self.sigmas(epochs, self.situation.as_of)
        return [epochs[over] for over in reach > self.half_widths]

    def holds_uncorrected(self, first: Epoch, end: Epoch) -> bool:
        """Until the next cycle can act."""
        epochs = spaced(first, end + TAIL_S, _ROW_STEP_S)
        reach = np.abs(self.angles(epochs)) + UNCORRECTED_SIGMAS * self.sigmas(epochs, end)
        return bool((reach <= self.half_widths).all())

    def lost_from(self, first: Epoch, end: Epoch) -> Epoch | None:
        """When errors that nobody corrects take half of a box that they may then break."""
        epochs = spaced(first, end + TAIL_S, _ROW_STEP_S)
        wide = epochs[(2 * UNCORRECTED_SIGMAS * self.sigmas(epochs, end) > self.half_widths).any(axis=0)]
        return Epoch(int(wide[0])) if len(wide) and not self.holds_uncorrected(Epoch(int(wide[0])), end) else None

    @cached_property
    def figure_eight(self) -> float:
        """Its half width in the longitude that the box limits."""
        tilt = self.track.vectors(np.array([self.situation.start.ns]))[1]
        return figure_eight(float(norm(tilt[0]))) * (not self.slot.keeps_mean)

    def checks(self, since: tuple[Epoch | None, Epoch], end: Epoch) -> list[Check]:
        """Each axis from its own time, or not at all."""
        checks, limits = [], (self.slot.longitude_half_width_deg, self.slot.latitude_half_width_deg)
        for first in dict.fromkeys(filter(None, since)):
            epochs = spaced(min(first, end), end, _CHECK_STEP_S)
            both = np.degrees(self.angles(epochs)), np.degrees(SIGMAS * self.sigmas(epochs, self.situation.as_of))
            for name, limit, own, angles, errors in zip(_NAMES, limits, since, *both, strict=False):
                if own == first:
                    checks.append(self._check(name, limit, epochs, angles, errors))
        return checks

    def _check(self, name: str, limit: float, epochs: Ints, angles: Floats, errors: Floats) -> Check:
        worst, kind = int(np.argmax(np.abs(angles))), "mean " * (name == "longitude" and self.slot.keeps_mean)
        detail = (
            f"{self.id} reaches {angles[worst]:+.4f} deg of {kind}{name} from the box's centre at "
            f"{Epoch(int(epochs[worst]))}; the half width is {limit:g} deg"
        )
        if name == "longitude" and abs(angles[worst]) > limit and self.figure_eight > self.half_widths[0, 0] / 2:
            detail += f"; {about_the_figure_eight(self.figure_eight)}"
        nominal = Check.at_most(f"{name}_box", (self.id,), abs(angles[worst]), limit, "deg", detail)
        return nominal.allowing(epochs, limit - np.abs(angles) - errors)

    def rows(self, since: tuple[Epoch, Epoch], end: Epoch, until: Epoch) -> list[Rows]:
        """The judge's limit until the next cycle can act, and inside it a margin that is cheaper to give up."""
        epochs = spaced(self.situation.start, until, _ROW_STEP_S)
        columns = MEAN_LONGITUDE if self.slot.keeps_mean else LONGITUDE, LATITUDE
        angles, slopes = R_GEO * self.angles(epochs), R_GEO * self.track.slopes(epochs)
        near, held = epochs <= (end + TAIL_S).ns, np.minimum(epochs, (end + TAIL_S).ns)
        judged = self.half_widths - SIGMAS * self.sigmas(held, self.situation.as_of)
        margins = np.maximum(UNCORRECTED_SIGMAS * self.sigmas(held, end), usual_margin(self.half_widths))
        wanted = self.half_widths - np.minimum(margins, self.half_widths / 2)
        return [
            Rows.between(
                f"{_NAMES[axis]}_box",
                rank,
                self.id,
                epochs[at],
                angles[axis, at],
                slopes[at, columns[axis]],
                R_GEO * np.maximum(room[axis, at], half_width / 2),
                _SPARE_SHARE * min(half_width, _MOST_MARGIN / _MARGIN_SHARE) * R_GEO,
            )
            for axis, half_width in enumerate(self.half_widths[:, 0].tolist())
            for rank, room, at in (
                (Rank.BOX, judged, near & (epochs >= since[axis].ns)),
                (Rank.MARGIN, wanted, epochs >= since[axis].ns),
            )
            if at.any()
        ]


def usual_margin(half_widths: Floats | float) -> Floats:
    return np.asarray(np.minimum(_MARGIN_SHARE * half_widths, _MOST_MARGIN))


def figure_eight(inclination: float) -> float:
    return float(np.arcsin(np.tan(min(inclination, np.pi / 2) / 2) ** 2))


def about_the_figure_eight(half_width: float) -> str:
    return (
        f"the inclination's figure eight alone is {np.degrees(half_width):.3f} deg of longitude either way, "
        "so widen the box, or keep the mean longitude with longitude_limit: mean"
    )
