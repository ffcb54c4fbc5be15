"""Where a scenario's spacecraft start: on station, or at given offsets from it."""

from collections.abc import Mapping

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats
from services.astro.constants import R_EARTH, R_GEO
from services.astro.dynamics import Dynamics
from services.astro.environment import Environment
from services.astro.state import State
from services.errors import InvalidInputError
from services.formation.design import Designer, displaced
from services.formation.keeping import Formation
from services.geo.slot import Slot
from services.simulation import orbits
from services.simulation.scenario import Scenario, Start


def reference_orbit(scenario: Scenario) -> Floats:
    """Near enough to choose the force model by."""
    orbit = scenario.chief_orbit
    if isinstance(scenario.group.strategy, Slot):
        return elements.from_equinoctial(R_GEO, 0, 0, 0, 0, 0)
    if orbit is None:
        raise InvalidInputError("a formation's scenario needs chief_orbit")
    return elements.from_equinoctial(R_EARTH + orbit.altitude_m, orbit.eccentricity, 0, 0, 0, 0)


def first_states(
    scenario: Scenario, dynamics: Mapping[str, Dynamics], environment: Environment, random: np.random.Generator
) -> dict[str, State]:
    strategy, epoch = scenario.group.strategy, scenario.start
    if isinstance(strategy, Slot):
        states = {m.id: orbits.on_station(epoch, strategy, m, dynamics[m.id], environment) for m in strategy.members}
    else:
        assert isinstance(strategy, Formation) and scenario.chief_orbit
        chief = scenario.chief_orbit.state(epoch, dynamics[strategy.chief].forces, environment)
        designer, states = Designer.about(chief, dynamics[strategy.chief], environment), {strategy.chief: chief}
        for deputy in strategy.deputies:
            from_chief = scenario.offsets.get(deputy.id, Start()).from_chief
            states[deputy.id] = (
                chief if from_chief else designer.place(deputy.geometry.shape(designer.motion), scenario.design_method)
            )
    for id, offset in scenario.offsets.items():
        noise = random.normal(0, np.repeat([offset.sigma_position_m, offset.sigma_velocity_m_s], 3))
        states[id] = displaced(states[id], np.append(offset.position_rtn_m, offset.velocity_rtn_m_s) + noise)
    return states
