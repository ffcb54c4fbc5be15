"""Cycles, and what an approver does with them."""

from tests.campaign.flight import iso
from tests.campaign.run import OPEN
from tests.campaign.steps.burning import stray_burn


def start_cycle(run, group, **more):
    return run.service.post(f"/v1/groups/{group.id}/cycles", {"as_of": iso(run.now), **more})


def conclude(run, group, job):
    cycle = run.service.result(job)
    run.tally["cycles", cycle["status"]] += 1
    run.note(f"  {cycle['status']}{', a recovery' * cycle['recovery']} {cycle['reason'] or ''}")
    if group.held or any(craft.doubted for craft in group.members):
        assert not cycle["command_sets"], f"{group.role} got sets while it is held, or a member's set is in doubt"
    elif cycle.get("best_effort") and not cycle["command_sets"] and not run.undisturbed and run.chance(0.7):
        answer = run.service.ask("POST", f"/v1/cycles/{cycle['id']}/waive", {"reason": "the lesser evil"}, may_be=[409])
        run.did("waive", "" if answer.is_success else answer.json()["detail"])
    return True


def plan(run, group=None):
    group = group or run.any_of(run.world.groups)
    run.did("cycle", group.role)
    return conclude(run, group, start_cycle(run, group))


def _given_burns(run, group):
    strategy = group.config["strategy"]
    craft = run.any_of([one for one in group.members if one.id != strategy.get("chief")])
    start = run.now + run.world.regime.lead_time_s + 600 + run.random.uniform(0, run.world.regime.cycle_s / 2)
    burn, thruster = stray_burn(run, craft, start, scale=0.3)
    given = {"spacecraft_id": craft.id, "thruster_id": thruster["id"], "start": iso(burn.start)}
    given |= {"duration_s": burn.duration_s}
    given |= {} if "direction_rtn" in thruster else {"direction_rtn": burn.direction_rtn}
    return {"burns": [given], "only_given_burns": run.chance(0.4)}


def plan_with_given_burns(run):
    group = run.any_of(run.world.groups)
    given = _given_burns(run, group)
    run.did("given burns", f"{group.role} {given}")
    return conclude(run, group, start_cycle(run, group, **given))


def dry_run(run):
    group = run.any_of(run.world.groups)
    given = _given_burns(run, group) if run.chance(0.5) else {}
    run.did("dry run", f"{group.role} {given}")
    before = {one["id"] for one in run.sets(OPEN, [group])}
    cycle = run.service.result(start_cycle(run, group, dry_run=True, **given))
    assert not cycle["command_sets"], "a dry run has sets"
    assert {one["id"] for one in run.sets(OPEN, [group])} <= before, "a dry run offered a set"
    return True


def approve(run, group=None):
    sets = run.sets(["proposed"], group and [group])
    for one in sets:
        run.did("approve", run.craft_of(one).role)
        run.act(one, "approve", {"digest": one["digest"]}, may_be=[409])
    return bool(sets)


def reject(run):
    if one := run.any_of(run.sets(OPEN)):
        run.act(one, "reject", {"reason": "not convinced"}, may_be=[409])
        return run.did("reject", run.craft_of(one).role)


def hold(run):
    if group := run.any_of([one for one in run.world.groups if not one.held]):
        run.service.post(f"/v1/groups/{group.id}/hold", {"reason": "an anomaly"})
        group.held = True
        return run.did("hold", group.role)


def release(run):
    held = [group for group in run.world.groups if group.held]
    for group in held:
        run.service.post(f"/v1/groups/{group.id}/release", {"reason": "all is known again"})
        group.held = False
        run.did("release", group.role)
    return bool(held)
