"""Where a prediction starts: an orbit, with the burns on record after it and all that is uncertain about them."""

from dataclasses import dataclass, replace

from sqlalchemy import Connection

from services.astro.dynamics import Dynamics, ForceModel
from services.astro.state import State
from services.astro.time import Epoch
from services.estimation.uncertainty import Uncertainty
from services.operations.fleet import SPACECRAFT, areas_since, burns_since
from services.operations.orbits.solutions import FittedDynamics, Orbit


@dataclass(frozen=True)
class Origin:
    name: str
    dynamics: Dynamics
    uncertainty: Uncertainty
    warnings: list[str]

    @property
    def state(self) -> State:
        return self.uncertainty.state


def origin_of(connection: Connection, orbit: Orbit, fitted: FittedDynamics, since: Epoch) -> Origin:
    spacecraft, since = SPACECRAFT.find(connection, orbit.spacecraft_id), min(orbit.epoch, since)
    mass, flown = burns_since(connection, spacecraft, since)
    forces, body = ForceModel().overridden(orbit.force_model), replace(fitted.body, mass_kg=mass)
    areas = tuple(areas_since(connection, spacecraft.id, since))
    dumps = fitted.dumps_of(spacecraft.config, orbit.epoch)
    dynamics = Dynamics(forces, body, tuple(row.expected for row in flown), fitted.pushes, areas, dumps)
    warnings = [f"the orbit is suspect: {warning}" for warning in orbit.warnings if orbit.quality == "suspect"]
    return Origin(spacecraft.id, dynamics, orbit.uncertainty(spacecraft.config), warnings)
