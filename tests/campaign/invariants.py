"""What must hold whatever happens. Nothing here asks the service's own judge."""

import hashlib
import json

import numpy as np

from tests.campaign.flight import Burn, fly, iso, seconds
from tests.campaign.limits import breaches
from tests.campaign.run import OPEN

MOST_FALSE_ALARMS = 0.02
_ALARMS = "at_risk", "unknown"


def burns_of(command_set):
    return {one["id"]: Burn.commanded(one) for one in command_set["commands"] if one["kind"] == "burn"}


def _burns_for(craft, sets):
    return [burn for one in sets if one["spacecraft_id"] == craft.id for burn in burns_of(one).values()]


def _foreseeable(run, group, sets, start, end):
    """The breaches that follow from what was told and shown, if these sets fly too.

    A burn that only the last fix or two hint at may be seen or not, so a breach must follow either way.
    """
    start = max(start, *(craft.fixes[-1].time for craft in group.members))
    if start >= end:
        return []

    def found(sharp_eyed):
        flights = {craft: craft.known_flights(_burns_for(craft, sets), end, sharp_eyed) for craft in group.members}
        return breaches(group, flights, start, end, run.world.regime.sample_step_s)

    seen = found(sharp_eyed=True)
    anyway = {breach.check for breach in found(sharp_eyed=False)} if seen else ()
    return [breach for breach in seen if breach.check in anyway]


def no_burn_is_flown_twice(run, command_set):
    assert command_set["id"] not in run.handed, f"set {command_set['id']} was handed over twice"
    near_s = 6 * run.world.regime.sample_step_s
    for id, burn in burns_of(command_set).items():
        for record in run.craft_of(command_set).records:
            assert record.command_id != id, f"command {id} was handed over twice"
            if record.command_id and (old := record.real):
                # A plan on top of a burn that the service knows of may need about as much again, by chance.
                alike = np.dot(burn.direction_rtn, old.direction_rtn) > 0.99
                alike &= abs(burn.impulse_n_s / record.planned.impulse_n_s - 1) < (0.005 if record.told else 0.1)
                assert not (alike and burn.overlaps(old, near_s)), f"{burn} repeats {old}, which is on board"


def the_set_is_safe(run, command_set):
    group, craft = run.group_of(command_set), run.craft_of(command_set)
    assert not group.held, f"a set was handed over while {group.role} is held"
    first = seconds(command_set["commands"][0]["start"])
    assert first >= craft.fixes[-1].time, f"a set was handed over after the fixes had passed its start, {iso(first)}"
    for burn in burns_of(command_set).values():
        assert not any(map(burn.overlaps, craft.told_burns)), f"{burn} overlaps a burn that the service knows of"

    cycle = run.service.get(f"/v1/cycles/{command_set['cycle_id']}")
    flying = [command_set, *(one for one in cycle["command_sets"] if one["status"] in OPEN)]
    offered = (cycle.get("best_effort") or {}).get("checks", ())
    excused = {(check["name"], frozenset(check["subjects"])) for check in offered if not check["passed"]}
    if cycle["recovery"]:
        excused |= {(name, frozenset([craft.id])) for name in ("longitude_box", "latitude_box")}
    start, end = (seconds(cycle[name]) + run.world.regime.lead_time_s for name in ("as_of", "next_as_of"))
    for sharing in (one for one in run.world.groups if craft in one.members):
        for breach in _foreseeable(run, sharing, flying, start, end):
            if craft.id in breach.subjects:
                assert breach.check in excused, f"{craft.role}'s set was handed over, and breaks the {breach}"


def the_outlook_hides_nothing(run, group):
    """Also where a later step happens to save the truth from the breach."""
    outlook = group.outlook
    if outlook["status"] in _ALARMS:
        return
    start, end = seconds(outlook["as_of"]), seconds(outlook["until"])
    sets = _still_to_fly(run, start) if outlook["status"] == "pending" else []
    found = _foreseeable(run, group, sets, start, end)
    assert not found, f"{group.role}'s outlook is {outlook['status']}, and misses the {found[0]}"


def _still_to_fly(run, as_of):
    return [one for one in run.sets(OPEN) if seconds(one["commands"][0]["start"]) >= as_of]


def a_breach_was_foretold(run, group, flights, start, end):
    """Call it before the fixes of these true flights are posted. No set is uplinked between an outlook and the flight
    that follows it, so `pending` is a warning too."""
    ways = {craft: [flight] for craft, flight in flights.items()}
    if not (found := breaches(group, ways, start, end, run.world.regime.sample_step_s)):
        return
    breach, outlook = min(found, key=lambda one: one.time), group.outlook
    run.note(f"  truth: {breach}")
    involved = [craft for craft in group.members if craft.id in breach.subjects]
    if outlook["status"] != "ok":
        kind = "foretold"
    elif breach.time > seconds(outlook["until"]):
        kind = "beyond the outlook"
    else:
        hidden = any(record.planned.start < breach.time for craft in involved for record in craft.unshown)
        assert hidden, f"{group.role}'s outlook was ok, and the truth broke the {breach}"
        kind = "from a cause not yet told or shown"
    run.tally["limit breaks", kind] += 1


def count_false_alarm(run, group):
    outlook = group.outlook
    run.tally["undisturbed", "outlooks"] += 1
    if outlook["status"] in _ALARMS:
        sets, end = _still_to_fly(run, run.now), seconds(outlook["until"])
        flights = {c: [fly(c.point, c.real_burns + _burns_for(c, sets), end)] for c in group.members}
        if not breaches(group, flights, run.now, end, run.world.regime.sample_step_s, tolerant=False):
            run.tally["undisturbed", "false alarms"] += 1
            run.note("  that is a false alarm")


def false_alarms_are_rare(tally):
    false, outlooks = tally["undisturbed", "false alarms"], tally["undisturbed", "outlooks"]
    assert not false or false < MOST_FALSE_ALARMS * outlooks, f"{false} of {outlooks} outlooks were false alarms"


def the_ledger_has_the_burns(run, craft):
    ledger = run.service.get(f"/v1/spacecraft/{craft.id}/propellant")
    listed = sorted((seconds(entry["start"]), entry["duration_s"]) for entry in ledger["entries"])
    told = sorted((burn.start, burn.duration_s) for burn in craft.told_burns)
    same = len(listed) == len(told) and np.allclose(listed, told, rtol=0, atol=1e-3)
    assert same, f"{craft.role}'s ledger has the burns {listed}, and was told of {told}"
    since, mass_kg = craft.gauging or (0.0, craft.config["mass_kg"])
    mass_kg -= sum(burn.propellant_kg for burn in craft.told_burns if burn.start >= since)
    assert abs(ledger["mass_kg"] - mass_kg) < 1e-6, f"{craft.role}'s ledger has {ledger['mass_kg']} kg, not {mass_kg}"


def every_trail_verifies(run):
    chains = [f"spacecraft:{craft.id}" for craft in run.world.crafts]
    for group in run.world.groups:
        chains += [f"group:{group.id}", *(one["id"] for one in run.service.items(f"/v1/groups/{group.id}/cycles"))]
    for chain in chains:
        link, entries = "0" * 64, run.service.items("/v1/audit", chain=chain)
        assert entries, f"{chain} has no trail"
        for number, entry in enumerate(entries, 1):
            hashed = {name: entry[name] for name in ("chain", "time", "actor", "action", "details")}
            hashed |= {"sequence": number, "previous_hash": link}
            link = hashlib.sha256(json.dumps(hashed, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
            assert link == entry["hash"], f"entry {number} of the trail of {chain} does not verify"
    run.tally["verified", "trails"] += len(chains)
