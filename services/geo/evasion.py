"""Small added burns that take members round each other, or keep them in their box.

A linear programme sizes burns at many possible times, by Hill's equations about the flown plan. Each close
pass must clear the plane that touches the keep-out zone where the pass is now; the planes are moved and
the programme is solved again until no pass is left. The zone is stretched on each axis by what errors in the
plan's own burns may have added, which along the track grows with time, and at least by the judge's allowance.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.optimize import linprog

from services.astro.arrays import Floats, Ints, norm, unit
from services.astro.constants import R_GEO, SIDEREAL_DAY
from services.astro.time import Epoch, spaced
from services.commands.uncertainty import SIGMAS, position_covariance
from services.geo.burn_scheduler import EAST, NORTH, TAIL_S, BurnScheduler, UnflyableError
from services.geo.targeting import COMFORTABLE_SHARE, Choice
from services.geo.track import burn_response

_SAMPLE_S = 900.0
# In eighths of a day: every one at first, then a stride that comes round to every place on the orbit.
_TIMES = (*range(8), *range(8, 400, 3))
# In least separations: what is aimed at, and the passes that are watched.
_AIM, _WATCHED = 1.15, 1.6
# Three deviations of a 1% thruster.
_BURN_ERROR = 0.03
_MOST_STEPS, _THINNING_STEPS = 12, 3
# In m/s: the price of a kilometre too near or too far out, of making a burn at all, and the largest burn.
_PRICE_OF_A_KM, _PRICE_OF_A_BURN, _LARGEST_M_S = 3.0, 0.03, 2.0
_KM = 1000.0
# The edge of the box is kept this many allowances, and this share of the half width, away.
_SPARE_ALLOWANCES, _SPARE_SHARE = 1.3, 0.02
# Gives a way out to two members that are in the very same place.
_OFF_CENTRE_KM = np.array([1e-12, 0.0, 0.0])


@dataclass(frozen=True, eq=False)
class _Mover:
    """One member in km from the box's centre [sample, RTN], and what each m/s of each burn adds [.., burn]."""

    place: Floats
    burns: list[tuple[Epoch, int, int]]
    effects: Floats
    doubt: Floats
    covariance: Floats
    room: Floats


def evaded(schedulers: list[BurnScheduler], choices: dict[str, Choice], judged: bool = False) -> dict[str, Choice]:
    """A member stays where it is in its box; if `judged`, also the judge's allowance from the edge."""
    situation = schedulers[0].situation
    epochs = spaced(situation.start, schedulers[0].end + TAIL_S, _SAMPLE_S)
    movers = [_mover(scheduler, choices[scheduler.place.id], epochs, judged) for scheduler in schedulers]
    sizes = _sizes(movers, situation.min_separation_m / _KM)
    return {
        scheduler.place.id: _added(scheduler, choices[scheduler.place.id], mover, own)
        for scheduler, mover, own in zip(schedulers, movers, sizes, strict=True)
    }


def _mover(scheduler: BurnScheduler, choice: Choice, epochs: Ints, judged: bool) -> _Mover:
    height = norm(choice.track.trajectory.states(epochs)[:, :3]) - R_GEO
    place = np.column_stack([height, *(R_GEO * angle for angle in choice.track.angles(epochs))]) / _KM
    burns, effects = [], []
    for at, axis, sign, push in _possible_burns(scheduler, choice):
        burns.append((at, axis, sign))
        effects.append(burn_response(at.until(epochs), push) / _KM)
    mass, variance = scheduler.member.dynamics.mass_at(scheduler.start), np.zeros_like(place)
    for firing in choice.firings:
        variance += (burn_response(firing.burn.start.until(epochs), firing.burn.delta_v_rtn(mass)) / _KM) ** 2
    covariance = position_covariance(scheduler.member, choice.track.trajectory, scheduler.situation.as_of, epochs)
    allowed = SIGMAS * np.sqrt(np.einsum("nii->ni", covariance)) / _KM
    half_widths = (
        np.array([np.inf, scheduler.slot.longitude_half_width, scheduler.slot.latitude_half_width]) * R_GEO / _KM
    )
    kept = epochs >= (choice.back_by or scheduler.situation.start).ns
    room = np.maximum(COMFORTABLE_SHARE * half_widths, np.abs(place[kept]).max(axis=0))
    room[NORTH] = room[NORTH] if scheduler.slot.north_south else np.inf
    rooms = np.where(kept[:, None], room, np.inf)
    # Until small burns can act, it is enough not to make things worse.
    soon = kept & (epochs < (scheduler.start + SIDEREAL_DAY / 2).ns)
    for axis in (EAST, NORTH)[: judged * (1 + scheduler.slot.north_south)]:
        inside = (1 - _SPARE_SHARE) * half_widths[axis] - _SPARE_ALLOWANCES * allowed[kept, axis]
        rooms[kept, axis] = np.minimum(rooms[kept, axis], inside)
        rooms[soon, axis] = np.maximum(rooms[soon, axis], np.abs(place[soon, axis]))
    return _Mover(
        place,
        burns,
        np.stack(effects, axis=-1) if effects else np.zeros((*place.shape, 0)),
        np.maximum(_BURN_ERROR * np.sqrt(variance), allowed),
        covariance / _KM**2,
        rooms,
    )


def _possible_burns(scheduler: BurnScheduler, choice: Choice) -> Iterator[tuple[Epoch, int, int, Floats]]:
    """Each one's time, axis and sign, and the delta-v that one m/s along that axis takes."""
    for axis in (EAST, NORTH)[: 1 + scheduler.slot.north_south]:
        notice, pushes = scheduler.notice_s(axis, 0.1), {}
        for sign in (1, -1):
            with suppress(UnflyableError):
                thruster, direction, share = scheduler.thruster(axis, sign)
                pushes[sign] = np.array(thruster.direction_rtn or direction) / share
        for eighths in _TIMES:
            with suppress(UnflyableError):
                at = scheduler.open_time(
                    scheduler.start + (notice + eighths * SIDEREAL_DAY / 8), notice / 2, choice.firings
                )
                yield from ((at, axis, sign, push) for sign, push in pushes.items())


def _sizes(movers: list[_Mover], least_km: float) -> list[Floats]:
    """Each member's burns in m/s. A sample that was once near a limit stays watched, so that steps settle."""
    edges = np.cumsum([0, *(len(mover.burns) for mover in movers)])
    pairs = list(combinations(range(len(movers)), 2))
    passes = np.zeros((len(pairs), len(movers[0].place)), dtype=bool)
    peaks = np.zeros((len(movers), *movers[0].place.shape), dtype=bool)
    sizes, prices, before = np.zeros(edges[-1]), np.ones(edges[-1]), np.inf

    def row(k: int, weights: Floats, samples: Ints) -> scipy.sparse.csr_array:
        part = np.zeros((len(samples), edges[-1]))
        part[:, edges[k] : edges[k + 1]] = np.einsum("sa,sab->sb", weights, movers[k].effects[samples])
        return scipy.sparse.csr_array(part)

    for step in range(_MOST_STEPS):
        places = [m.place + m.effects @ own for m, own in zip(movers, np.split(sizes, edges[1:-1]), strict=True)]
        rows, bounds, worst = [], [], 0.0
        for watched, (a, b) in zip(passes, pairs, strict=True):
            scale = least_km / (least_km + np.hypot(movers[a].doubt, movers[b].doubt))
            apart = scale * (places[a] - places[b])
            watched |= _tops(-norm(apart)) & (norm(apart) < _WATCHED * least_km)
            at = np.flatnonzero(watched)
            away = unit(apart[at] + _OFF_CENTRE_KM) * scale[at]
            # The errors are correlated, so on a slant they can reach beyond the stretched zone.
            spread = (movers[a].covariance + movers[b].covariance)[at]
            reach = least_km * norm(away) + SIGMAS * np.sqrt(np.einsum("si,sij,sj->s", away, spread, away))
            aim = _AIM * np.maximum(least_km, reach)
            rows.append(row(b, away, at) - row(a, away, at))
            bounds.append((away * (movers[a].place - movers[b].place)[at]).sum(axis=1) - aim)
            worst = max(worst, (aim - norm(apart[at])).max(initial=0.0))
        for k, (watched, mover) in enumerate(zip(peaks, movers, strict=True)):
            over = np.abs(places[k]) - mover.room
            watched |= _tops(over) & (over > 0)
            at, axes = np.nonzero(watched)
            outward = np.eye(3)[axes] * np.sign(places[k][at, axes])[:, None]
            rows.append(row(k, outward, at))
            bounds.append(mover.room[at, axes] - (outward * mover.place[at]).sum(axis=1))
            worst = max(worst, over.max())
        if step >= _THINNING_STEPS and min(worst, abs(worst - before)) < 0.02 * least_km:
            break
        sizes, before = _cheapest(prices, scipy.sparse.vstack(rows), np.concatenate(bounds)), worst
        prices = 1 + _PRICE_OF_A_BURN / (sizes + _PRICE_OF_A_BURN / 3)
    return np.split(sizes, edges[1:-1])


def _tops(values: Floats) -> NDArray[np.bool_]:
    padded = np.concatenate([values[:1], values, values[-1:]])
    return (values >= padded[:-2]) & (values >= padded[2:])


def _cheapest(prices: Floats, rows: scipy.sparse.csr_array, bounds: Floats) -> Floats:
    """Every row may give way at a price, so there is always an answer."""
    answer = linprog(
        np.append(prices, np.full(len(bounds), _PRICE_OF_A_KM)),
        scipy.sparse.hstack([rows, -scipy.sparse.eye(len(bounds))]),
        bounds,
        bounds=[(0, _LARGEST_M_S)] * len(prices) + [(0, None)] * len(bounds),
    )
    if not answer.success:
        raise UnflyableError(f"the evasion's programme failed: {answer.message}")
    return np.asarray(answer.x[: len(prices)])


def _added(scheduler: BurnScheduler, choice: Choice, mover: _Mover, sizes: Floats) -> Choice:
    firings = [*choice.firings]
    for (at, axis, sign), size in zip(mover.burns, sizes.tolist(), strict=True):
        firings += [
            replace(firing, purpose=f"evasion_{firing.purpose}")
            for firing in scheduler.firings(at, axis, sign * size, firings)
        ]
    return Choice(firings, scheduler.fly(firings), choice.back_by) if len(firings) > len(choice.firings) else choice
