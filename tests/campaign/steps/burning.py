"""Burns that nobody planned, and planned ones that go wrong."""

import math
from dataclasses import replace

import numpy as np

from tests.campaign.craft import Record
from tests.campaign.flight import Burn, iso
from tests.campaign.steps.watching import pass_time, read_outlook

_THRUST_ERROR = 0.01


def as_it_fires(run, burn):
    return replace(burn, efficiency=1 + _THRUST_ERROR * float(np.clip(run.random.gauss(0, 1), -2, 2)))


def stray_burn(run, craft, start, scale=1.0):
    """Mostly along the track, where it does most harm. Returns the burn and its thruster."""
    direction = run.random.choices([(0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)], [4, 4, 1, 1])[0]
    thruster = next(one for one in craft.config["thrusters"] if tuple(one.get("direction_rtn", direction)) == direction)
    size_m_s = scale * math.exp(run.random.uniform(*np.log(run.world.regime.push_m_s))) * (5 if direction[2] else 1)
    duration_s = round(size_m_s * craft.point.mass_kg / thruster["thrust_n"], 2)
    return Burn(float(round(start)), duration_s, thruster["thrust_n"], thruster["isp_s"], direction), thruster


def _unplanned(run, step, after_s=30, scale=1.0):
    craft = run.any_of(run.world.crafts)
    burn, _ = stray_burn(run, craft, run.now + after_s, scale)
    if not craft.is_free(burn):
        return None, None
    craft.records.append(Record(burn, real=as_it_fires(run, burn)))
    size_m_s = burn.impulse_n_s / craft.point.mass_kg
    run.did(step, f"{craft.role} {size_m_s:.3f} m/s along {burn.direction_rtn} at {iso(burn.start)}")
    return craft, craft.records[-1]


def tell(run, craft, record, burn):
    record.burn_id = run.service.post(f"/v1/spacecraft/{craft.id}/burns", burn.report)["id"]
    record.told = burn


def _withdraw(run, craft, record):
    run.service.post(f"/v1/spacecraft/{craft.id}/burns/{record.burn_id}/withdraw", {"reason": "a mistake"})
    record.told = record.burn_id = None


def _let_it_fire(run, craft):
    silent = [craft] if run.chance(0.3) else []
    pass_time(run, run.random.randint(1, 5) * run.world.regime.fix_step_s, silent)


def reported_burn(run):
    craft, record = _unplanned(run, "reported burn")
    if record:
        _let_it_fire(run, craft)
        tell(run, craft, record, record.planned)
        return True


def mistyped_burn(run):
    craft, record = _unplanned(run, "mistyped burn")
    if record:
        _let_it_fire(run, craft)
        tenfold = replace(record.planned, duration_s=10 * record.planned.duration_s)
        fits = not any(map(tenfold.overlaps, craft.told_burns))
        tell(run, craft, record, tenfold if fits else replace(tenfold, duration_s=tenfold.duration_s / 100))
        for group in run.world.groups:
            read_outlook(run, group)
        _withdraw(run, craft, record)
        tell(run, craft, record, record.planned)
        return True


def unreported_burn(run):
    _, record = _unplanned(run, "unreported burn")
    if record:
        pass_time(run, run.random.randint(1, 8) * run.world.regime.fix_step_s)
        return True


def large_burn(run):
    """One that a standing plan will seldom survive."""
    craft, record = _unplanned(run, "large burn", scale=3.0)
    if record:
        pass_time(run, run.random.randint(3, 7) * run.world.regime.fix_step_s)
        if run.chance(0.5):
            run.note("  it is reported")
            tell(run, craft, record, record.planned)
        return True


def future_burn(run):
    craft, record = _unplanned(run, "future burn", run.random.uniform(0.05, 1.5) * run.world.regime.cycle_s)
    if record:
        tell(run, craft, record, record.planned)
        return True


def _to_come(run):
    return [(c, r) for c in run.world.crafts for r in c.records if r.real and r.told and r.real.start > run.now]


def call_off_future_burn(run):
    if found := run.any_of([(craft, record) for craft, record in _to_come(run) if record.burn_id]):
        craft, record = found
        _withdraw(run, craft, record)
        record.real = None
        return run.did("withdraw", f"{craft.role}'s burn at {iso(record.planned.start)}")


def _spoil(run, step, factor):
    if found := run.any_of([(craft, record) for craft, record in _to_come(run) if record.set_id]):
        craft, record = found
        duration_s = round(factor * record.real.duration_s, 3)
        record.real = replace(record.real, duration_s=duration_s) if factor else None
        return run.did(step, f"{craft.role}'s at {iso(record.planned.start)} will give {factor:.2f} of its plan")


def failed_burn(run):
    return _spoil(run, "failed burn", 0.0)


def oversized_burn(run):
    return _spoil(run, "oversized burn", run.random.uniform(1.2, 2.5))
