"""Time passes, fixes come in or do not, and the operator reads the outlook."""

import numpy as np

from tests.campaign import invariants
from tests.campaign.craft import FIX_SIGMA_M
from tests.campaign.flight import fly, iso, seconds
from tests.campaign.service import WAIT


def read_outlook(run, group):
    outlook = run.service.get(f"/v1/groups/{group.id}/outlook", WAIT)
    assert outlook["up_to_date"], f"{group.role}'s outlook did not catch up: {outlook}"
    return outlook


def look(run):
    for group in run.world.groups:
        before, group.outlook = group.outlook, read_outlook(run, group)
        if group.outlook != before:
            status, until, reason = (group.outlook.get(name) or "" for name in ("status", "until", "reason"))
            run.note(f"  {group.role} is {status} until {until[5:19]} {reason}")
            run.tally["outlooks", status] += 1
            if run.undisturbed:
                invariants.count_false_alarm(run, group)
        invariants.the_outlook_hides_nothing(run, group)


def pass_time(run, duration_s, silent=(), watched=True):
    """By whole steps between fixes. The members in `silent` send none."""
    start, step_s = run.now, run.world.regime.fix_step_s
    times = start + step_s * np.arange(1, max(round(duration_s / step_s), 1) + 1)
    end = float(times[-1])
    flights = {craft: fly(craft.point, craft.real_burns, end) for craft in run.world.crafts}
    if watched:
        look(run)
        for group in run.world.groups:
            invariants.a_breach_was_foretold(run, group, flights, start, end)
    for craft, flight in flights.items():
        craft.point = flight.point(end)
        if craft not in silent:
            _post_fixes(run, craft, [flight.point(float(time)) for time in times])


def _post_fixes(run, craft, points):
    states = [
        {"epoch": iso(point.time), "position_m": [run.random.gauss(x, FIX_SIGMA_M) for x in point.state[:3]]}
        for point in points
    ]
    body = {"frame": "GCRF", "sigma_position_m": FIX_SIGMA_M, "states": states}
    run.uploads.append((f"/v1/spacecraft/{craft.id}/telemetry", body))
    run.service.post(*run.uploads[-1])
    craft.fixes += points


def wait(run, share=1 / 3):
    """For a share of a cycle, in stretches that an outlook covers."""
    run.did("wait", f"{share:.2f} of a cycle")
    step_s = run.world.regime.fix_step_s
    end = run.now + step_s * max(round(share * run.world.regime.cycle_s / step_s), 1)
    while run.now < end:
        look(run)
        ahead_s = [seconds(g.outlook["until"]) - run.now for g in run.world.groups if g.outlook.get("until")]
        pass_time(run, min([end - run.now, *(s // step_s * step_s for s in ahead_s if s > 3 * step_s)]))
    return True


def short_wait(run):
    run.did("short wait")
    pass_time(run, run.random.randint(1, 6) * run.world.regime.fix_step_s)
    return True


def telemetry_gap(run):
    silent = run.world.crafts if run.chance(0.4) else [run.any_of(run.world.crafts)]
    share = run.random.uniform(0.05, 0.6)
    run.did("telemetry gap", f"of {', '.join(craft.role for craft in silent)} for {share:.2f} of a cycle")
    pass_time(run, share * run.world.regime.cycle_s, silent)
    return True
