"""States to start simulated spacecraft from."""

import numpy as np

from services.astro import elements
from services.astro.constants import DAY, R_EARTH, R_GEO
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.geo import natural_motion
from services.geo.slot import Slot, SlotMember
from services.geo.track import Track


def circular(epoch: Epoch, altitude_m: float, inclination_deg: float) -> State:
    """At the ascending node of an osculating circle."""
    tilt = np.tan(np.radians(inclination_deg) / 2)
    return State.from_array(epoch, elements.from_equinoctial(R_EARTH + altitude_m, 0, 0, tilt, 0, 0))


def ahead_of(chief: State, distance_m: float, dynamics: Dynamics, environment: Environment) -> State:
    """On the chief's own path, so that their mean orbits are the same."""
    later = chief.epoch + distance_m / float(np.linalg.norm(chief.velocity_m_s))
    return State.from_array(chief.epoch, propagate(chief, dynamics, environment, later).state(later).array)


def on_station(epoch: Epoch, slot: Slot, place: SlotMember, dynamics: Dynamics, environment: Environment) -> State:
    """A member at rest in the middle of its box, with its mean vectors on their circle and centre."""
    earth = environment.earth_orientation
    centre = R_GEO * np.array([np.cos(slot.longitude), np.sin(slot.longitude), 0, 0, 0, 0])
    orbit = np.array(elements.to_equinoctial(State.from_array(epoch, centre, "ITRF").in_frame("TOD", earth).array))
    for _ in range(4):
        state = State.from_array(epoch, elements.from_equinoctial(*orbit), "TOD").in_frame("GCRF", earth)
        track = Track(propagate(state, dynamics, environment, epoch + DAY, epoch + -DAY), slot.longitude)
        circle = np.add(place.eccentricity_centre, slot.eccentricity_radius * track.sun_direction(epoch))
        tilt = np.radians(place.inclination_centre_deg) + natural_motion.inclination_wobble(track, epoch)
        orbit[0] += track.mean_drift(epoch) * R_GEO / (1.5 * float(elements.mean_motion(R_GEO)))
        orbit[1:3] += circle + natural_motion.eccentricity_wobble(track, epoch) - track.mean_eccentricity(epoch)
        orbit[3:5] += (tilt - track.mean_inclination(epoch)) / 2
        orbit[5] += np.radians(place.longitude_offset_deg) - track.mean_longitude(epoch)
    return state
