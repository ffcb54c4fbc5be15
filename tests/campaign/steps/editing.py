"""Changes to spacecraft and groups."""

from tests.campaign import invariants
from tests.campaign.flight import iso
from tests.stack import unique


def _edit(run, path, **changes):
    """What the GET gave, changed, under its ETag. A second editor who read the same is then refused."""
    read = run.service.ask("GET", path)
    unchanged = {"If-Match": read.headers["etag"]}
    written = run.service.ask("PUT", path, read.json() | changes, unchanged)
    if written.json()["revision"] != read.json()["revision"]:
        late = run.service.ask("PUT", path, read.json(), unchanged, may_be=[412])
        assert late.status_code == 412, f"an edit of {path} overwrote one that it had not seen"


def _reconfigure(run, group, **changes):
    _edit(run, f"/v1/groups/{group.id}", **changes)
    group.config |= changes


def rename(run):
    if run.chance(0.5):
        craft = run.any_of(run.world.crafts)
        _edit(run, f"/v1/spacecraft/{craft.id}", name=unique("name"))
        return run.did("rename", craft.role)
    group = run.any_of(run.world.groups)
    _reconfigure(run, group, name=unique("name"))
    return run.did("rename", group.role)


def apply_again(run):
    run.did("apply again")
    for craft in run.world.crafts:
        run.service.ask("PUT", f"/v1/spacecraft/{craft.id}", craft.config)
        invariants.the_ledger_has_the_burns(run, craft)
    for group in run.world.groups:
        run.service.ask("PUT", f"/v1/groups/{group.id}", group.config)
    return True


def tighten(run):
    """To about what a plan can still keep, so that some miss by a little."""
    group = run.any_of(run.world.groups)
    strategy = group.config["strategy"]
    if strategy["kind"] == "geo_ei" and run.chance(0.7):
        half_width_deg = round(run.random.uniform(0.035, 0.075), 4)
        _reconfigure(run, group, strategy=strategy | {"longitude_half_width_deg": half_width_deg})
        return run.did("tighten", f"{group.role}'s box to {half_width_deg} deg")
    if len(group.members) > 1:
        least_m = round(group.first_separation_m * run.random.uniform(1.3, 2.6))
        _reconfigure(run, group, min_separation_m=least_m)
        return run.did("tighten", f"{group.role}'s separation to {least_m} m")


def switch_approval(run):
    group = run.any_of(run.world.groups)
    auto = {"mode": "auto", "max_delta_v_m_s": 5.0, "best_effort": run.chance(0.6)}
    approval = {"mode": "manual"} if group.config.get("approval", {}).get("mode") == "auto" else auto
    _reconfigure(run, group, approval=approval)
    return run.did("switch approval", f"{group.role} {approval}")


def gauge(run):
    craft = run.any_of(run.world.crafts)
    burns = [burn for record in craft.records for burn in (record.planned, record.real) if burn]
    if not any(burn.start <= run.now <= burn.end for burn in burns):
        craft.gauging = run.now, round(craft.point.mass_kg * run.random.uniform(0.999, 1.0), 4)
        run.did("gauge", f"{craft.role} {craft.gauging[1]} kg")
        run.service.post(f"/v1/spacecraft/{craft.id}/masses", {"epoch": iso(run.now), "mass_kg": craft.gauging[1]})
        invariants.the_ledger_has_the_burns(run, craft)
        return True
