"""A neighbour that is known by its operator's ephemeris. Nothing is fitted: the ephemeris is its orbit."""

from dataclasses import replace

import numpy as np

from services.astro import deviations
from services.astro.dynamics import Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.ephemeris import Ephemeris
from services.astro.process_noise import Disturbances, FitErrors, ProcessNoise
from services.astro.propagator import propagate
from services.astro.time import Epoch
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft
from services.errors import InvalidInputError

# What an operator's own ranging leaves, in the order of deviations.PARTS.
_SIGMAS_M = np.array([100.0, 2.0, 30.0, 30.0, 50.0, 50.0])
# Beyond its end nothing has been fitted, and the operator works against the Earth's pull along the ring.
_BEYOND = FitErrors(along_track_m_s2=2e-8)


def following(id: str, spacecraft: Spacecraft, ephemeris: Ephemeris, as_of: Epoch, environment: Environment) -> Member:
    """Its state is at as_of, or at the end of an ephemeris that does not reach so far."""
    epoch, body = min(as_of, ephemeris.end), spacecraft.body(spacecraft.mass_kg)
    ephemeris = ephemeris.over(epoch, ephemeris.end)
    if np.isnan(ephemeris.states).any():
        raise InvalidInputError("its velocities were left out; post it again without use_velocity=false")
    coasting = Dynamics(ForceModel.suited_to(ephemeris.states[0]), body)
    dynamics = replace(coasting, dumps=spacecraft.declared_dumps(ephemeris.end), ephemeris=ephemeris)
    state, burns = propagate(ephemeris.row(0), dynamics, environment, epoch).state(epoch), []
    if len(epochs := ephemeris.epochs) > 1:
        coast = propagate(ephemeris.row(0), coasting, environment, ephemeris.end)
        burns = ephemeris.burns(coast.states(epochs), coast.states(epochs[:-1] + np.diff(epochs) // 2))
    return Member(
        id,
        spacecraft,
        state,
        dynamics,
        deviations.covariance_of(state.array, _SIGMAS_M),
        disturbances=Disturbances(ProcessNoise.usual(state.array), _BEYOND, 0.0),
        published_burns=tuple(burns),
    )


def ends_early(member: Member, until: Epoch) -> str | None:
    if (ephemeris := member.dynamics.ephemeris) and ephemeris.end < until:
        return (
            f"{member.id}'s ephemeris ends at {ephemeris.end}, and it is taken to coast from there until "
            f"{until.rounded_up(1)}: ask its operator for a longer one"
        )
    return None
