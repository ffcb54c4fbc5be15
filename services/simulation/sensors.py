"""Simulated navigation fixes."""

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.frames import Frame
from services.astro.trajectory import Trajectory


def noisy_positions(
    truth: Trajectory, epochs: Ints, frame: Frame, sigma_m: float, random: np.random.Generator
) -> Floats:
    return truth.positions(epochs, frame) + random.normal(0.0, sigma_m, (len(epochs), 3))
