"""Earth's rotation, the Sun and the Moon, tabulated once for a span and interpolated by the kernel."""

from dataclasses import dataclass
from functools import lru_cache

import erfa
import numpy as np

from services.astro import tables
from services.astro.arrays import Floats, Ints, wrap
from services.astro.constants import DAY, EARTH_RATE
from services.astro.environment import EarthOrientation
from services.astro.kernel import sky as kernel
from services.astro.time import DAY_NS, ORIGIN_JD, ORIGIN_MJD, TT_MINUS_TAI_S, Epoch, tai_minus_utc
from services.errors import InvalidInputError


@lru_cache(maxsize=4096)
def _pole(day: int) -> tuple[float, float, float, float]:
    """The celestial pole's X and Y, the locator s and the equation of the origins, at a TAI midnight."""
    jd, tt = day + ORIGIN_JD, TT_MINUS_TAI_S / DAY
    true_of_date = erfa.pnm06a(jd, tt)
    x, y = erfa.bpn2xy(true_of_date)
    s = erfa.s06(jd, tt, x, y)
    return x, y, s, erfa.eors(true_of_date, s)


@dataclass(frozen=True, eq=False)
class Sky:
    """Rows at TAI midnights from `origin`, so that a value does not depend on the span asked for."""

    origin: Epoch
    rows: Floats

    @classmethod
    def covering(cls, epochs: Ints, earth: EarthOrientation) -> "Sky":
        reach = kernel.STENCIL // 2
        days = np.arange(epochs.min() // DAY_NS - reach, epochs.max() // DAY_NS + reach + 2)
        first_day, bodies = tables.sun_and_moon()
        if days[0] < first_day or days[-1] >= first_day + len(bodies):
            raise InvalidInputError("the span leaves the years 1972-2099 that the ephemeris covers")

        mjd = days + float(ORIGIN_MJD)
        xp, yp, dx, dy, ut1_minus_tai = earth.at(mjd - tai_minus_utc(mjd) / DAY).T
        jd, ut1 = days + ORIGIN_JD, ut1_minus_tai / DAY
        x, y, s, origins = np.array([_pole(day) for day in days.tolist()]).T

        rows = np.empty((len(days), kernel.COLUMNS))
        rows[:, : kernel.SPIN] = np.column_stack([x + dx, y + dy, s, xp, yp])
        rows[:, kernel.SPIN] = erfa.era00(jd[0], 0.0) + EARTH_RATE * ut1_minus_tai
        rows[:, kernel.TO_TEME] = wrap(erfa.era00(jd, ut1) - erfa.gmst82(jd, ut1))
        rows[:, kernel.TO_TOD] = origins
        rows[:, kernel.SUN :] = bodies[days - first_day]
        return cls(Epoch(int(days[0]) * DAY_NS), rows)

    def sun(self, epochs: Ints) -> Floats:
        return kernel.values(self.rows, self.origin.until(epochs))[:, kernel.SUN : kernel.SUN + 3]

    def moon(self, epochs: Ints) -> Floats:
        return kernel.values(self.rows, self.origin.until(epochs))[:, kernel.MOON : kernel.MOON + 3]
