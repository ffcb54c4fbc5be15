"""The scheduler's side: claims, uplinks that go well or badly, and the reports that follow."""

from dataclasses import replace

from tests.campaign import invariants
from tests.campaign.craft import Record
from tests.campaign.flight import iso, seconds
from tests.campaign.service import WAIT
from tests.campaign.steps.burning import as_it_fires
from tests.campaign.steps.watching import pass_time
from tests.stack import eventually


def claim(run, wanted, lease_s=600):
    """Every set that leaves the service leaves it here."""
    asked = {name: wanted[name] for name in ("group_id", "spacecraft_id")} | {"lease_s": lease_s}
    hasty = run.chance(0.3)
    answer = run.service.ask("POST", "/v1/uplink/claims", asked, {} if hasty else WAIT)
    if hasty and "retry-after" in answer.headers:
        answer = run.service.ask("POST", "/v1/uplink/claims", asked, WAIT)
    if answer.status_code == 204:
        left = run.service.get(f"/v1/command-sets/{wanted['id']}")
        why = left.get("withheld") or left["reason"]
        run.note(f"  not handed over: {left['status']}, {why}")
        assert why or run.group_of(wanted).held, f"a set that is {left['status']} was kept back without a reason"
        run.tally["claims", f"set {'withheld' if left['status'] == 'approved' else left['status']}"] += 1
        return None
    command_set = answer.json()["command_set"]
    run.note(f"  handed over: {', '.join(map(_brief, invariants.burns_of(command_set).values()))}")
    invariants.no_burn_is_flown_twice(run, command_set)
    invariants.the_set_is_safe(run, command_set)
    run.handed[command_set["id"]] = command_set
    run.tally["claims", "set handed over"] += 1
    return answer.json()


def _brief(burn):
    return f"{iso(burn.start)[5:16]} {burn.duration_s:.2f} s {[round(float(x), 1) for x in burn.direction_rtn]}"


def _send(run, command_set, most=None):
    """The first `most` burns reach the spacecraft, which ignores any whose time has passed."""
    records = [
        Record(burn, set_id=command_set["id"], command_id=id) for id, burn in invariants.burns_of(command_set).items()
    ]
    directions = {command["id"]: tuple(command["direction_rtn"]) for command in command_set["commands"]}
    for record in records[:most]:
        if record.planned.start > run.now:
            record.real = as_it_fires(run, replace(record.planned, direction_rtn=directions[record.command_id]))
    run.craft_of(command_set).records += records
    return records


def note_on_board(run, command_set, records):
    """The service now counts on every burn, so it is told at once of those that did not arrive."""
    run.loaded[command_set["id"]] = command_set
    for record in records:
        record.told = record.planned
    if missing := [record for record in records if not record.real]:
        _report(run, command_set, missing, partial=True)


def uplink(run, group=None):
    return uplink_each(run, run.sets(["approved"], group and [group]))


def uplink_each(run, sets):
    for one in sets:
        _uplink(run, one)
    return bool(sets)


def uplink_one(run):
    return (one := run.any_of(run.sets(["approved"]))) and _uplink(run, one)


def _uplink(run, wanted):
    run.did("uplink", run.craft_of(wanted).role)
    if claimed := claim(run, wanted):
        command_set = claimed["command_set"]
        run.act(command_set, "uplinked", {"claim_id": claimed["claim_id"]})
        note_on_board(run, command_set, _send(run, command_set))
    return True


def late_uplink(run):
    """The scheduler comes only after the set's first command was due."""
    if one := run.any_of(run.sets(["approved"])):
        run.did("late uplink", run.craft_of(one).role)
        late_s = seconds(one["commands"][0]["start"]) - run.now + 2 * run.world.regime.fix_step_s
        pass_time(run, late_s, run.world.crafts if run.chance(0.3) else ())
        return _uplink(run, one)


def _doubtful_uplink(run, step, share):
    if not (wanted := run.any_of(run.sets(["approved"]))):
        return False
    lapses = run.chance(0.3)
    run.did(step, run.craft_of(wanted).role + ", and the lease runs out" * lapses)
    if claimed := claim(run, wanted, 0.2 if lapses else 600):
        command_set = claimed["command_set"]
        most = int(share * len(invariants.burns_of(command_set)) + 0.5)
        run.craft_of(command_set).doubted[command_set["id"]] = _send(run, command_set, most)
        if not lapses:
            run.act(command_set, "in-doubt", {"claim_id": claimed["claim_id"], "reason": "the link dropped"})
        eventually(lambda: run.service.get(f"/v1/command-sets/{command_set['id']}")["status"] == "in_doubt")
    return True


def lost_uplink(run):
    return _doubtful_uplink(run, "lost uplink", 0.0)


def half_sent_uplink(run):
    return _doubtful_uplink(run, "half-sent uplink", run.random.uniform(0.25, 0.7))


def unconfirmed_uplink(run):
    return _doubtful_uplink(run, "unconfirmed uplink", 1.0)


def resolve(run):
    doubted = [(craft, id) for craft in run.world.crafts for id in craft.doubted]
    for craft, id in doubted:
        records = craft.doubted.pop(id)
        arrived = any(record.real for record in records)
        run.did("resolve", f"{craft.role}'s set as {'uplinked' if arrived else 'not sent'}")
        run.act(run.handed[id], "resolve", {"uplinked": arrived, "reason": "the queue was read back"})
        if arrived:
            note_on_board(run, run.handed[id], records)
    return bool(doubted)


def records_of(run, command_set):
    return [record for record in run.craft_of(command_set).records if record.set_id == command_set["id"]]


def _unreported(run, command_set):
    return [record for record in records_of(run, command_set) if not record.reported]


def _report(run, command_set, records, partial):
    commands = []
    for record in records:
        commands.append({"id": record.command_id, "executed": bool(record.real)})
        if record.real and record.untold_n_s:
            commands[-1]["duration_s"] = record.real.duration_s
        record.told = record.real and replace(record.planned, duration_s=record.real.duration_s)
        record.reported = True
    answer = run.act(command_set, "executed", {"commands": commands, "partial": partial})
    _note_status(run, answer.json())


def _note_status(run, command_set):
    if command_set["status"] != "uplinked":
        del run.loaded[command_set["id"]]


def _is_over(run, record):
    return (record.real or record.planned).end < run.now


def report_executed(run):
    over = [one for one in run.loaded.values() if all(_is_over(run, record) for record in _unreported(run, one))]
    for one in over:
        run.did("execution report", run.craft_of(one).role)
        _report(run, one, _unreported(run, one), partial=False)
    return bool(over)


def report_partly(run):
    past = [(one, [r for r in _unreported(run, one) if _is_over(run, r)]) for one in run.loaded.values()]
    if found := run.any_of([(one, records) for one, records in past if records]):
        run.did("partial report", run.craft_of(found[0]).role)
        _report(run, *found, partial=True)
        return True


def cancel(run):
    ahead = [(one, [r for r in _unreported(run, one) if r.planned.start > run.now]) for one in run.loaded.values()]
    if not (found := run.any_of([(one, records) for one, records in ahead if records])):
        return False
    (command_set, records), body = found, {"reason": "taken off the queue"}
    # The service knows which commands' time has come only from the fixes.
    if run.craft_of(command_set).fixes[-1].time < run.now or run.chance(0.5):
        records = run.random.sample(records, run.random.randint(1, len(records)))
        body["command_ids"] = [record.command_id for record in records]
    starts = ", ".join(iso(record.planned.start)[5:16] for record in records)
    run.did("cancel", f"{run.craft_of(command_set).role}'s at {starts}{', by id' * ('command_ids' in body)}")
    _note_status(run, run.act(command_set, "cancelled", body).json())
    for record in records:
        record.told, record.real, record.reported = None, None, True
    return True
