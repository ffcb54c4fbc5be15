"""What an approver should know of a judged plan: how near its members come if a burn or a whole set is lost."""

import numpy as np

from services.astro import elements
from services.astro.approach import closest_approach
from services.astro.arrays import norm
from services.commands.judge import Verdict
from services.commands.planning import Plan, Situation


def if_a_burn_is_missed(situation: Situation, plan: Plan, verdict: Verdict) -> list[str]:
    """For each pair that one missed burn would bring too close, the worst such burn."""
    flown = verdict.flown
    apart = [check for check in verdict.checks if check.name == "separation" and set(check.subjects) <= flown.keys()]
    worst: dict[tuple[str, ...], tuple[float, str]] = {}
    for id, firings in plan.firings.items():
        rate = 2 * np.pi / elements.period(situation.members[id].state.array)
        for missed in firings:
            # No burn moves a spacecraft further than this, which spares most flights.
            _, along, _ = delta_v = missed.burn.delta_v_rtn(flown[id].dynamics.mass_at(missed.burn.start))
            reach = 1.2 * (3 * abs(along) * (plan.end - missed.start) + 5 * float(norm(delta_v)) / rate)
            exposed = [check for check in apart if id in check.subjects and check.passed and check.margin < reach]
            without = exposed and situation.fly(id, (firing for firing in firings if firing is not missed), plan.end)
            for check in exposed:
                assert without
                other = next(name for name in check.subjects if name != id)
                distance = closest_approach(without, flown[other], missed.start, plan.end).distance_m
                if distance < worst.get(check.subjects, (situation.min_separation_m, ""))[0]:
                    said = (
                        f"if {id} misses its burn at {missed.burn.start}, it comes within {distance:.0f} m of {other}"
                    )
                    worst[check.subjects] = (
                        distance,
                        f"{said}: under the separation of {situation.min_separation_m:.0f} m",
                    )
    return [warning for _, warning in worst.values()]


def if_a_set_is_lost(situation: Situation, plan: Plan, verdict: Verdict) -> dict[str, dict[str, float]]:
    """How near each member comes to each other commanded one if its own commands are not flown."""
    found: dict[str, dict[str, float]] = {id: {} for id in plan.commanded}
    for id in found if len(found) > 1 else ():
        coast = situation.fly(id, (), plan.end)
        found[id] = {
            other: closest_approach(coast, verdict.flown[other], situation.start, plan.end).distance_m
            for other in found
            if other != id
        }
    return found
