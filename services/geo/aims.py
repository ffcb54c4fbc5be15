"""Where the linear programme should leave a member: about where the classical law would."""

from dataclasses import dataclass

import numpy as np

from services.astro.arrays import Floats, norm, shortened, unit
from services.astro.constants import DAY, R_GEO
from services.astro.time import Epoch
from services.control.limits import Rank, Rows
from services.geo import classical, natural_motion
from services.geo.box import usual_margin
from services.geo.burn_scheduler import BurnScheduler
from services.geo.hardware import why_not_by_law
from services.geo.slot import SlotMember
from services.geo.track import ECCENTRICITY, INCLINATION, MEAN_LONGITUDE, Track

# The longitude is aimed at twice, so far apart, which also holds the drift.
COAST_S = 3 * DAY
_LONGITUDE_SHARE, _MOST_LONGITUDE = 0.3, np.radians(0.03)
_ECCENTRICITY_ROOM_M, _INCLINATION_ROOM_M = 500.0, 750.0
# A member far from its centres gets there at this many times the inclination's drift, and by this eccentricity a day.
_CATCHING_UP, _ECCENTRICITY_A_DAY = 2.0, 4e-5
_IN_STEP_S, _IN_STEP_M = 2 * DAY, 1000.0
_LARGEST_WOBBLE = np.radians(0.026)


@dataclass(frozen=True, eq=False)
class Aims:
    """Means over the day after the cycle. Without north-south keeping there is no inclination."""

    scheduler: BurnScheduler
    eccentricity: Floats
    inclination: Floats | None

    @classmethod
    def at_centres(cls, scheduler: BurnScheduler, everyone: list[BurnScheduler]) -> "Aims":
        """The centres of `everyone` move together."""
        inclination = _inclination(scheduler, everyone) if scheduler.slot.north_south else None
        return cls(scheduler, _eccentricity(scheduler, everyone), inclination)

    @classmethod
    def like(cls, scheduler: BurnScheduler, track: Track) -> "Aims":
        """Those of another plan."""
        at = _after(scheduler)
        return cls(
            scheduler, track.mean_eccentricity(at), track.mean_inclination(at) if scheduler.slot.north_south else None
        )

    def rows(self, track: Track, last_burn: Epoch) -> list[Rows]:
        """The longitude can be left to later cycles, so it is aimed at after their `last_burn`."""
        id, slot, at = self.scheduler.place.id, self.scheduler.slot, _after(self.scheduler)
        times, offset = (
            [last_burn + DAY / 2, last_burn + (DAY / 2 + COAST_S)],
            self.scheduler.place.longitude_offset_deg,
        )
        epochs = np.array([one.ns for one in (at, *times)])
        slopes = R_GEO * track.slopes(epochs)
        off = R_GEO * (np.array([track.mean_longitude(one) for one in times]) - np.radians(offset))
        room = R_GEO * min(_LONGITUDE_SHARE * np.radians(slot.longitude_half_width_deg - abs(offset)), _MOST_LONGITUDE)
        rows = [Rows.between("longitude", Rank.AIM, id, epochs[1:], off, slopes[1:, MEAN_LONGITUDE], room, room / 20)]
        for name, aim, found, columns, room in (
            ("eccentricity", self.eccentricity, track.mean_eccentricity, ECCENTRICITY, _ECCENTRICITY_ROOM_M),
            ("inclination", self.inclination, track.mean_inclination, INCLINATION, _INCLINATION_ROOM_M),
        ):
            if aim is not None:
                off = R_GEO * (found(at) - aim)[None]
                rows.append(Rows.in_circle(name, Rank.AIM, id, epochs[:1], off, slopes[:1, columns], room))
        return rows


def in_step_rows(scheduler: BurnScheduler, track: Track, other: SlotMember, its: Track) -> list[Rows]:
    """Early in the cycle, the differences of e and i from another member become those of their centres again.

    From then on the two are apart in radius and normal, whatever errors do along the track.
    """
    place, at = scheduler.place, scheduler.start + _IN_STEP_S
    epochs, rows = np.array([at.ns]), []
    slopes = R_GEO * track.slopes(epochs)
    eccentricity = np.subtract(place.eccentricity_centre, other.eccentricity_centre)
    inclination = np.radians(np.subtract(place.inclination_centre_deg, other.inclination_centre_deg))
    for off, columns in (
        (track.mean_eccentricity(at) - its.mean_eccentricity(at) - eccentricity, ECCENTRICITY),
        (track.mean_inclination(at) - its.mean_inclination(at) - inclination, INCLINATION),
    )[: 1 + scheduler.slot.north_south]:
        rows.append(
            Rows.in_circle("in_step", Rank.AIM, place.id, epochs, R_GEO * off[None], slopes[:, columns], _IN_STEP_M)
        )
    return rows if at < scheduler.end else []


def _after(scheduler: BurnScheduler) -> Epoch:
    return scheduler.end + DAY / 2


def _eccentricity(scheduler: BurnScheduler, everyone: list[BurnScheduler]) -> Floats:
    """The point of the control circle under the Sun; of a smaller circle, if the box has no room for its swing."""
    slot, coast, at = scheduler.slot, scheduler.coast, _after(scheduler)
    widest = max(float(np.hypot(*one.place.eccentricity_centre)) for one in everyone)
    room = slot.longitude_half_width - float(usual_margin(slot.longitude_half_width)) - natural_motion.DAILY_TERMS
    radius = slot.eccentricity_radius if slot.keeps_mean else min(slot.eccentricity_radius, 0.4 * room - widest)
    circle = np.add(scheduler.place.eccentricity_centre, max(radius, 0.0) * coast.sun_direction(at))
    change = circle + natural_motion.eccentricity_wobble(coast, at) - coast.mean_eccentricity(at)
    beyond = 0.0 if slot.keeps_mean else _way_back(coast.mean_eccentricity(at), room / 2)
    return coast.mean_eccentricity(at) + shortened(change, max(_ECCENTRICITY_A_DAY * slot.cycle_days, beyond))


def _inclination(scheduler: BurnScheduler, everyone: list[BurnScheduler]) -> Floats:
    """The secular drift is taken out, and as much of the periodic terms as the box has no room for.

    The laws correct a cycle's drift at once, so they aim upstream. Where no member is kept by them, all may wait
    downstream, as far as the periodic terms leave room.
    """
    slot, coast, at = scheduler.slot, scheduler.coast, _after(scheduler)
    (off, drift), wobble = classical.off_centre(scheduler), natural_motion.inclination_wobble(coast, at)
    widest = max(float(np.radians(np.hypot(*one.place.inclination_centre_deg))) for one in everyone)
    room = slot.latitude_half_width - float(usual_margin(slot.latitude_half_width)) - widest
    offset = classical.common_inclination(everyone)
    if why_not_by_law(scheduler):
        off = coast.mean_inclination(at) - wobble - np.radians(scheduler.place.inclination_centre_deg)
        if len(everyone) == len(slot.members) and all(map(why_not_by_law, everyone)) and not offset.any():
            offset = np.clip(room - _LARGEST_WOBBLE, 0.0, _LARGEST_WOBBLE) * unit(drift)
    change = shortened(offset + wobble, room) - wobble - off
    beyond = _way_back(coast.mean_inclination(at), room + widest)
    return coast.mean_inclination(at) + shortened(change, max(_CATCHING_UP * float(norm(drift)), beyond))


def _way_back(vector: Floats, room: float) -> float:
    """A vector that has outgrown the box may come well inside at once, or its aim would hold it at the edge."""
    return float(norm(vector)) - room / 2 if norm(vector) > room else 0.0
