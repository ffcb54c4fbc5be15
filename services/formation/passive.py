"""Passive safety: what keeps the members apart when nobody acts.

A pair whose offset across the track, radial and normal together, never falls to zero cannot meet however far it drifts
along it. And a plan is safe to abandon if the members stay apart for a while wherever in it all burns stop.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from services.astro import elements
from services.astro.approach import closest_approach, sampling_step
from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import DAY
from services.astro.dynamics import Burn
from services.astro.frames import rotate, rtn_axes
from services.astro.propagator import propagate
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.checks import Check
from services.commands.planning import Situation
from services.commands.uncertainty import least_distances
from services.control.separation import Pair, pair_covariance
from services.estimation.relative import observable
from services.shapes import NotNegative, Number, Request, about

ACROSS = np.array([1.0, 0.0, 1.0])
_SAMPLES_AN_ORBIT, _MOST_STOPS_IN_A_BURN = 120, 6


class PassiveSafety(Request):
    """Limits between every two members. Zero turns one off."""

    radial_normal_gap_m: Annotated[
        NotNegative | None, about("By default three quarters of a relative_ei geometry's own, once it is on station")
    ] = None
    separation_m: Annotated[NotNegative | None, about("The least distance if all burns stop, at any time")] = None
    coast_s: Annotated[Number, about("How long that distance must hold after they stop", ge=600, le=7 * 86400)] = DAY


def gap_margins(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, start: Epoch, end: Epoch
) -> tuple[Ints, Floats, Floats]:
    """Epochs, the radial-normal gap at each, and what errors may leave of it."""
    one, other = (flown[id] for id in pair)
    epochs = spaced(start, end, elements.period(one.state(start).array) / _SAMPLES_AN_ORBIT)
    across = observable("relative_curvilinear", one.states(epochs), other.positions(epochs)) * ACROSS
    spread = pair_covariance(situation, flown, pair, situation.as_of, epochs) * np.outer(ACROSS, ACROSS)
    return epochs, norm(across), least_distances(across, spread)


def gap_check(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, least_m: float, start: Epoch, end: Epoch
) -> Check:
    epochs, gaps, left = gap_margins(situation, flown, pair, start, end)
    detail = (
        f"{pair[0]} and {pair[1]} are {gaps.min():.0f} m apart across the track at "
        f"{Epoch(int(epochs[gaps.argmin()])).rounded_up(1)}; the least allowed is {least_m:.0f} m"
    ) + "; the gap is too small now, so it is judged from the cycle's end" * (start > situation.start)
    return Check.at_least("radial_normal_gap", pair, gaps.min(), least_m, "m", detail).allowing(epochs, left - least_m)


def stopped(flown: Trajectory, at: Epoch, until: Epoch) -> Trajectory:
    """The same flight, had its burns stopped then."""
    burns = (replace(b, duration_s=min(b.duration_s, at - b.start)) for b in flown.dynamics.burns if b.start < at)
    return propagate(flown.state(at), replace(flown.dynamics, burns=tuple(burns)), flown.environment, until)


def stops(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, least_m: float, end: Epoch
) -> list[tuple[Epoch, Epoch]]:
    """Spans of the plan, such that a stop anywhere in one gives about the same coast as a stop at its start."""
    times = {situation.start}
    for id in pair:
        rate = 2 * np.pi / elements.period(situation.members[id].state.array)
        for burn in flown[id].dynamics.burns:
            times.update(_stops_in(burn, flown[id].dynamics.mass_at(burn.start), rate * least_m / 4))
    inside = sorted(at for at in times if situation.start <= at <= end)
    return list(zip(inside, [*inside[1:], end], strict=True))


def _stops_in(burn: Burn, mass_kg: float, step_m_s: float) -> Iterator[Epoch]:
    count = min(math.ceil(float(norm(burn.delta_v_rtn(mass_kg))) / step_m_s), _MOST_STOPS_IN_A_BURN)
    return (burn.start + burn.duration_s * (k + 1) / count for k in range(count))


def coasts_after(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, at: Epoch, until: Epoch
) -> dict[str, Trajectory]:
    return {
        id: stopped(flown[id], at, until)
        if any(situation.start < burn.end and burn.start < at for burn in flown[id].dynamics.burns)
        else _unburnt(situation, flown[id], id, until)
        for id in pair
    }


def _unburnt(situation: Situation, flown: Trajectory, id: str, until: Epoch) -> Trajectory:
    """The situation keeps this coast, which every stop before the member's first burn shares."""
    past = tuple(burn for burn in flown.dynamics.burns if burn.end <= situation.start)
    member = replace(situation.members[id], dynamics=replace(flown.dynamics, burns=past))
    return situation.with_members([member]).fly(id, (), until)


def passive_separation_check(
    situation: Situation, flown: Mapping[str, Trajectory], pair: Pair, least_m: float, coast_s: float, end: Epoch
) -> Check:
    """The worst stop. No plan can mend a stop at once: where that is unsafe, the state that it leaves is judged."""

    def judged(at: Epoch, last: Epoch) -> Check:
        coasts = coasts_after(situation, flown, pair, at, end + coast_s)
        return _coast_check(situation, coasts, pair, least_m, at, last + coast_s)

    spans = stops(situation, flown, pair, least_m, end)
    if not judged(situation.start, situation.start).passed:
        check = judged(*spans[-1])
        return replace(check, detail=f"{check.detail}; a stop is unsafe already, so only the plan's end is judged")
    return min((judged(*span) for span in spans), key=lambda check: check.margin)


def _coast_check(
    situation: Situation, coasts: Mapping[str, Trajectory], pair: Sequence[str], least_m: float, at: Epoch, until: Epoch
) -> Check:
    one, other = pair
    approach = closest_approach(coasts[one], coasts[other], at, until)
    epochs = np.union1d(spaced(at, until, sampling_step(coasts[one])), [approach.epoch.ns])
    states = coasts[one].states(epochs)
    apart = rotate(rtn_axes(states), coasts[other].positions(epochs) - states[:, :3])
    left = least_distances(apart, pair_covariance(situation, coasts, (one, other), until, epochs))
    detail = (
        f"if all burns stop at {at.rounded_up(1)}, {one} and {other} come within {approach.distance_m:.0f} m at "
        f"{approach.epoch.rounded_up(1)}; the least allowed is {least_m:.0f} m"
    )
    check = Check.at_least("passive_separation", (one, other), approach.distance_m, least_m, "m", detail)
    return check.allowing(epochs, left - least_m)
