"""What a seed does: two cycles of routine, with random steps in between."""

from random import Random

from tests.campaign import invariants
from tests.campaign.run import OPEN, Run
from tests.campaign.steps import burning, editing, outages, planning, uplinking, watching
from tests.campaign.world import WORLDS

_CYCLES = 2


def plan_again(run):
    group = run.any_of(run.world.groups)
    planning.plan(run, group)
    planning.approve(run, group)
    uplinking.uplink(run, group)
    return True


_UPSETS = (
    burning.large_burn,
    burning.large_burn,
    burning.future_burn,
    burning.failed_burn,
    editing.tighten,
    planning.reject,
    uplinking.lost_uplink,
    uplinking.half_sent_uplink,
    uplinking.cancel,
    plan_again,
)


def upset_before_the_claim(run):
    """The scheduler comes for sets that were sound when they were approved."""
    for group in run.world.groups:
        if not run.sets(OPEN, [group]):
            planning.plan(run, group)
    planning.approve(run)
    if not (approved := run.sets(["approved"])):
        return True
    while not run.any_of(_UPSETS)(run):
        pass
    uplinking.uplink_each(run, [one for one in approved if one["id"] not in run.handed])
    return True


# By weight. Steps that need an approved set can seldom be taken, so they weigh more.
_STEPS = {
    plan_again: 3,
    upset_before_the_claim: 5,
    planning.plan: 1,
    planning.approve: 3,
    planning.reject: 4,
    planning.dry_run: 1,
    planning.plan_with_given_burns: 2,
    planning.hold: 1,
    planning.release: 8,
    uplinking.uplink_one: 8,
    uplinking.late_uplink: 4,
    uplinking.lost_uplink: 5,
    uplinking.half_sent_uplink: 6,
    uplinking.unconfirmed_uplink: 4,
    uplinking.resolve: 6,
    uplinking.report_partly: 4,
    uplinking.cancel: 4,
    burning.reported_burn: 2,
    burning.mistyped_burn: 1,
    burning.unreported_burn: 3,
    burning.future_burn: 2,
    burning.call_off_future_burn: 2,
    burning.failed_burn: 4,
    burning.oversized_burn: 4,
    editing.rename: 2,
    editing.apply_again: 1,
    editing.tighten: 2,
    editing.switch_approval: 1,
    editing.gauge: 1,
    watching.short_wait: 1,
    watching.telemetry_gap: 2,
}


def new_run(service, seed):
    """Any six seeds in a row have every world and an undisturbed run."""
    random = Random(seed)
    build, undisturbed = WORLDS[seed % len(WORLDS)], seed % 6 == 0
    run = Run(service, build(random), random, undisturbed)
    run.tally["seeds", build.__name__.replace("_", " ")] += 1
    run.tally["undisturbed", "seeds"] += undisturbed
    run.note(build.__name__ + ", undisturbed" * undisturbed)
    return run


def play(run, seed):
    outage = {1: outages.kill, 2: outages.restore}.get(seed % 18)
    outage_in = run.random.randrange(_CYCLES)
    _launch(run)
    for number in range(_CYCLES):
        if outage and number == outage_in:
            outage(run)
        _routine(run)
    uplinking.resolve(run)
    uplinking.report_executed(run)
    watching.look(run)
    for craft in run.world.crafts:
        invariants.the_ledger_has_the_burns(run, craft)
    invariants.every_trail_verifies(run)


def _launch(run):
    for craft in run.world.crafts:
        run.service.ask("PUT", f"/v1/spacecraft/{craft.id}", craft.config)
    watching.pass_time(run, run.world.regime.first_arc_s, watched=False)
    for group in run.world.groups:
        run.service.ask("PUT", f"/v1/groups/{group.id}", group.config)


def _routine(run):
    for chore in (uplinking.resolve, planning.release, uplinking.report_executed):
        if run.undisturbed or run.chance(0.8):
            chore(run)
    for group in run.world.groups:
        planning.plan(run, group)
        _meanwhile(run, 0.2)
        planning.approve(run, group)
        approved = run.sets(["approved"], [group])
        _meanwhile(run, 0.55)
        uplinking.uplink_each(run, [one for one in approved if one["id"] not in run.handed])
    waits = 5 if run.undisturbed else 2
    for _ in range(waits):
        _meanwhile(run, 0.45)
        watching.wait(run, 1 / waits)


def _meanwhile(run, chance):
    """The outlook is not always read, so that claims also meet changes that the judge has yet to see."""
    if run.undisturbed:
        watching.look(run)
        return
    while run.chance(chance):
        while not run.random.choices(list(_STEPS), list(_STEPS.values()))[0](run):
            pass
        if run.chance(0.5):
            watching.look(run)


def retire(run):
    for group in run.world.groups:
        run.service.ask("DELETE", f"/v1/groups/{group.id}", may_be=[404])
    for craft in run.world.crafts:
        run.service.ask("DELETE", f"/v1/spacecraft/{craft.id}", may_be=[404, 409])
