"""What the force model does not know, as random forces. docs/uncertainty.md says how the figures were found."""

from dataclasses import dataclass

import numpy as np

from services.astro import elements
from services.astro.arrays import Floats
from services.astro.constants import DAY, R_EARTH

# How long each wandering force, a first-order Gauss-Markov process, remembers.
DENSITY_MEMORY_S, RADIATION_MEMORY_S, PUSH_MEMORY_S = 1.0 * DAY, 10 * DAY, 3 * DAY
# Where the space weather is a forecast, the density is this many times less sure.
FORECAST_FACTOR = 2.0
# Nothing is known of a coefficient that a fit could not see, beyond this share of its configured value.
UNSEEN_SHARE = 0.3
# Heat and antennas push a spacecraft along its track about so much, and a short arc does not show it.
UNSEEN_PUSH_M_S2 = 2.5e-10
_HEIGHTS_M = np.array([400e3, 800e3, 20000e3, 36000e3])
_BY_HEIGHT = {
    "along_track_m_s2": [1e-9, 3e-10, 3e-11, 2e-11],
    "radial_m_s15": [3e-6, 3e-6, 3e-7, 2e-7],
    "normal_m_s15": [5e-6, 4e-6, 3e-7, 1.2e-7],
    "start_m": [0.35, 0.2, 0.5, 0.7],
}


@dataclass(frozen=True)
class NoiseScales:
    """A spacecraft's process noise against the usual: that of drag and radiation pressure, and the rest."""

    surface_forces: float = 1.0
    other: float = 1.0


@dataclass(frozen=True)
class ProcessNoise:
    """One deviation of each. `density` and `radiation` are shares of those forces, and wander, as the push along the
    track does. The radial and normal pushes are white noise. `start_m` is what the model adds to a fit's own error.
    """

    density: float
    radiation: float
    along_track_m_s2: float
    radial_m_s15: float
    normal_m_s15: float
    start_m: float

    @classmethod
    def usual(cls, state: Floats) -> "ProcessNoise":
        """For a spacecraft that has no score yet, by the height of its perigee."""
        height = np.log(max(float(elements.perigee_radius(state)) - R_EARTH, 1.0))
        by_height = {
            name: float(np.exp(np.interp(height, np.log(_HEIGHTS_M), np.log(values))))
            for name, values in _BY_HEIGHT.items()
        }
        return cls(density=0.13, radiation=0.003, **by_height)

    def scaled(self, scales: NoiseScales) -> "ProcessNoise":
        """The error of a force is no larger than the force."""
        surface = {name: min(scales.surface_forces * getattr(self, name), 1.0) for name in ("density", "radiation")}
        return ProcessNoise(**{name: scales.other * value for name, value in vars(self).items()} | surface)


@dataclass(frozen=True)
class FitErrors:
    """One deviation of what a fit found beside the state: cd and cr as shares, and a steady push along the track."""

    cd: float = UNSEEN_SHARE
    cr: float = UNSEEN_SHARE
    along_track_m_s2: float = UNSEEN_PUSH_M_S2

    @classmethod
    def of(cls, values: dict[str, float], sigmas: dict[str, float]) -> "FitErrors":
        shares = {
            name: min(sigmas[name] / max(abs(values[name]), 1e-9), 1.0) for name in ("cd", "cr") if name in sigmas
        }
        return cls(**shares, along_track_m_s2=sigmas.get("constant_t_m_s2", UNSEEN_PUSH_M_S2))


@dataclass(frozen=True)
class Disturbances:
    """All that a nearly circular orbit's errors grow by. `pressure_pa` is the air's mean dynamic pressure."""

    noise: ProcessNoise
    fit: FitErrors
    pressure_pa: float
