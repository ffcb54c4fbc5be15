"""The tables that never change: the gravity field, and the Sun and Moon. See data/README.md."""

from functools import cache
from pathlib import Path

import numpy as np

from services.astro.arrays import Floats

DATA = Path(__file__).parent / "data"
MAX_GRAVITY_DEGREE = 70


@cache
def gravity_coefficients() -> Floats:
    """Fully normalised EGM2008, indexed [C or S, degree, order]."""
    with np.load(DATA / "egm2008.npz") as table:
        return table["coefficients"]


@cache
def sun_and_moon() -> tuple[int, Floats]:
    """The first day since 2000-01-01, and geocentric GCRF positions at each TAI midnight from it."""
    with np.load(DATA / "sun_moon.npz") as table:
        return int(table["first_day"]), table["positions"]
