"""Killed processes, and a restore from a backup that is older than the last uplink."""

import time

from tests.campaign import invariants
from tests.campaign.run import OPEN
from tests.campaign.steps import burning, planning, uplinking, watching


def kill(run):
    """While an outlook and a cycle are being computed."""
    part, group = run.any_of(["worker", "api"]), run.any_of(run.world.groups)
    watching.short_wait(run)
    run.did(f"kill the {part}", f"in a cycle of {group.role}")
    job = planning.start_cycle(run, group)
    time.sleep(run.random.uniform(0, 0.3))
    run.service.kill(part)
    return planning.conclude(run, group, job)


def restore(run):
    uplinking.resolve(run)
    planning.release(run)
    if run.chance(0.6):
        planning.plan(run, run.world.groups[0])
        planning.approve(run)
    run.did("back up")
    file, uploaded, handed = run.service.back_up(), len(run.uploads), set(run.handed)
    known = {record for craft in run.world.crafts for record in craft.records}

    for group in run.world.groups:
        if not run.sets(OPEN, [group]):
            planning.plan(run, group)
        planning.approve(run, group)
        uplinking.uplink(run, group)
    run.any_of([watching.short_wait, burning.reported_burn])(run)

    run.did("restore")
    run.service.restore(file)
    for group in run.world.groups:
        group.held = True
        planning.plan(run, group)
    assert not run.sets(OPEN), "a set is still open after a restore"
    for upload in run.uploads[uploaded:]:
        run.service.post(*upload)
    _tell_again(run, [one for id, one in run.handed.items() if id not in handed], known)
    planning.release(run)
    for group in run.world.groups:
        planning.plan(run, group)
    planning.approve(run)
    uplinking.uplink(run)
    return True


def _tell_again(run, sent_since, known):
    """As the manual says: resolve the sets in doubt, and report the burns that the backup does not have."""
    doubted = {one["id"]: one for one in run.sets(["in_doubt"])}
    for id, one in doubted.items():
        run.act(one, "resolve", {"uplinked": id in run.handed, "reason": "from the uplink log"})
    for one in sent_since:
        run.loaded.pop(one["id"], None)
        if one["id"] in doubted:
            uplinking.note_on_board(run, one, uplinking.records_of(run, one))
    for craft in run.world.crafts:
        for record in craft.records:
            if record not in known and record.set_id not in doubted and record.told:
                record.set_id = None
                burning.tell(run, craft, record, record.real.rated)
        invariants.the_ledger_has_the_burns(run, craft)
