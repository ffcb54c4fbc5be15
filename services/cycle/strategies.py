"""The strategies that a group can have. Listing one here is all that registers it."""

from typing import Annotated

from pydantic import Field

from services.formation.deadband import Deadband
from services.formation.differential_drag import DifferentialDrag
from services.formation.lqr_pwm import LqrPwm
from services.formation.optimal import FormationOptimal
from services.geo.geo_ei import GeoEi

AnyStrategy = Annotated[LqrPwm | Deadband | DifferentialDrag | FormationOptimal | GeoEi, Field(discriminator="kind")]
