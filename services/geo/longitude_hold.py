"""Two E-W burns that serve the box alone, for when the usual ones would come too late."""

import numpy as np
from scipy.optimize import linprog

from services.astro.constants import SIDEREAL_DAY
from services.geo.burn_scheduler import EAST, BurnScheduler, UnflyableError
from services.geo.targeting import COMFORTABLE_SHARE, Choice
from services.geo.track import longitude_response

_TYPICAL_M_S = 0.5
# What the whole half width of the box is worth in m/s, once the comfortable share is passed.
_PRICE_OF_THE_BOX = 20.0


def hold_longitude(scheduler: BurnScheduler, base: Choice) -> Choice:
    """One burn at once and one within a day and a half, sized by a linear programme."""
    half_width = scheduler.slot.longitude_half_width
    longitude = base.track.angles(scheduler.samples)[0] / half_width
    first = scheduler.start + scheduler.notice_s(EAST, _TYPICAL_M_S)
    can = [scheduler.member.spacecraft.thruster_along(sign * np.eye(3)[EAST]) for sign in (1, 1, -1, -1)]
    bounds = [*((0, None if thruster else 0) for thruster in can), (COMFORTABLE_SHARE, None)]
    answers = []
    for eighths in range(2, 12):
        centres = (first, first + eighths * SIDEREAL_DAY / 8)
        each = np.column_stack([longitude_response(c.until(scheduler.samples)) for c in centres]) / half_width
        both_ways = np.block([[each, -each], [-each, each]])
        rows = np.column_stack([both_ways, -np.ones(len(both_ways))])
        answer = linprog([1, 1, 1, 1, _PRICE_OF_THE_BOX], rows, np.append(-longitude, longitude), bounds=bounds)
        if answer.success:
            answers.append((answer.fun, centres, (answer.x[:2] - answer.x[2:4]).tolist()))
    if not answers:
        raise UnflyableError(f"no pair of burns keeps {scheduler.place.id} in the box")
    _, centres, sizes = min(answers)
    firings = [*base.firings]
    for centre, size in zip(centres, sizes, strict=True):
        firings += scheduler.firings(centre, EAST, size, firings)
    return Choice(firings, scheduler.fly(firings), base.back_by)
