"""All that is uncertain about an orbit's future."""

from dataclasses import dataclass, field

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.covariance import predicted_covariance
from services.astro.process_noise import FitErrors, NoiseScales, ProcessNoise
from services.astro.state import State
from services.astro.trajectory import Trajectory


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Of a GCRF state. `burn_errors` are as in `predicted_covariance`; `noise_scales` come from the scores."""

    state: State
    covariance: Floats
    burn_errors: tuple[float, float]
    fit: FitErrors = field(default_factory=FitErrors)
    noise_scales: NoiseScales = field(default_factory=NoiseScales)

    @property
    def noise(self) -> ProcessNoise:
        return ProcessNoise.usual(self.state.array).scaled(self.noise_scales)

    def along(self, flown: Trajectory, epochs: Ints) -> Floats:
        """[epoch, 6, 6] in GCRF. `flown` is from this state, with partials."""
        own = np.asarray(self.covariance, float)
        return predicted_covariance(flown, self.state.epoch, epochs, own, self.noise, self.fit, self.burn_errors)
