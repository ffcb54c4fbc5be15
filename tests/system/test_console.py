"""The console in a real Chromium, on the demo's fleet."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from services.astro.constants import DAY
from tests import fleet
from tests.conftest import ROOT, missing
from tests.service.outlook.world import geo, outlook
from tests.service.slots import slot_out_of_sight
from tests.stack import TOKEN, Server, unique

MARKUP = '<img src=x onerror="alert(1)"><b>bold</b>'
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not path:
        missing("there is no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def demo(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("demo"), ["demo"]) as server:
        yield server


@pytest.fixture
def page(browser, demo):
    """Fails its test on a console error, a script's alert or a request to another host."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.on("request", lambda sent: sent.url.startswith((demo.url, "blob:", "data:")) or faults.append(sent.url))
    yield page
    page.close()
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def test_sign_in_upload_cycle_review_approve_and_audit(demo, page):
    demo.cli("apply", ROOT / "examples/fleet.yaml")
    page.goto(demo.url)
    page.get_by_label("Token").fill(TOKEN)
    page.keyboard.press("Enter")
    for name in ("lead", "trail"):
        page.get_by_role("link", name="Fleet").click()
        page.get_by_role("link", name=name, exact=True).click()
        page.get_by_label("Drop a file").set_input_files(ROOT / f"examples/telemetry/{name}.csv")
        expect(page.get_by_text("table, ITRF, UTC")).to_be_visible()
        assert demo.api.ok("GET", f"/v1/spacecraft/{name}/telemetry/batches")["items"] == []
        press(page, "Accept")
        expect(page.get_by_text("121 rows were stored")).to_be_visible()
    page.goto(f"{demo.url}/#/groups/pair")
    expect(page.get_by_text("No cycle has run yet")).to_be_visible()
    press(page, "Run cycle")
    expect(page.get_by_text("without commands").first).to_be_visible()
    press(page, "Approve")
    (one,) = demo.api.ok("GET", "/v1/command-sets?group_id=pair")["items"]
    expect(page.get_by_role("dialog")).to_contain_text(one["digest"])
    press(page, "Confirm approval")
    expect(page.locator(".timeline")).to_contain_text("approved by admin")
    expect(page.get_by_text("hash chain verified")).to_be_visible()
    with page.expect_download() as download:
        press(page, "OPM")
    assert one["digest"] in download.value.path().read_text()

    demo.api.act(one, "in-doubt", {"claim_id": demo.api.claim(one)["claim_id"], "reason": MARKUP})
    press(page, "Resolve")
    page.get_by_label("Reason").fill("the pass was lost")
    press(page, "They were not sent")
    expect(page.locator(".timeline")).to_contain_text("rejected by admin")


def decide(page, name, reason, confirmation, within=None):
    press(within or page, name)
    page.get_by_label("Reason").fill(reason)
    press(page, confirmation)


def fleet_row(demo, page, group):
    page.goto(f"{demo.url}/#token={TOKEN}")
    return page.locator(".whole tbody").filter(has_text=group)


def test_a_group_turns_red_when_its_only_set_is_rejected(demo, page):
    group, _ = geo(demo.api)
    (command_set,) = demo.api.cycle(group)["command_sets"]
    row = fleet_row(demo, page, group)
    expect(row.locator(".outlook.settled.warn")).to_have_text("▲ pending")
    demo.api.act(command_set, "reject", {"reason": "not today"})
    expect(row.locator(".outlook.settled.bad")).to_have_text("✕ at risk")
    expect(row).to_contain_text(re.compile(r"✕ longitude box -.*first violation in [\d.]+ d.*Run a cycle now"))
    expect(row.locator(".good")).to_have_count(0)


@pytest.mark.slow
def test_green_needs_an_outlook_that_is_ok_and_up_to_date(demo, page):
    group, satellite = geo(demo.api)
    command_set = demo.api.uplink(demo.api.cycle(group)["command_sets"][0])
    expect(fleet_row(demo, page, group).locator(".outlook.good")).to_have_text("✓ ok")
    settled, path = outlook(demo.api, group), f"**/v1/groups/{group}/outlook"
    page.route(path, lambda route: route.fulfill(json=settled | {"up_to_date": False}))
    page.get_by_role("link", name=group).click()
    expect(page.locator(".outlook.unsettled")).to_have_text("● updating, was ok")
    expect(page.locator("main .good")).to_have_count(0)
    page.unroute(path)
    expect(page.locator(".outlook.good")).to_be_visible()

    demo.api.act(command_set, "cancelled", {"reason": "a reboot cleared the queue"})
    expect(page.locator(".outlook.settled.bad")).to_have_text("✕ at risk")
    expect(page.get_by_text("▲ cancelled")).to_be_visible()
    page.get_by_role("link", name=satellite.id).click()
    expect(page.get_by_text("Latest burns")).to_be_visible()
    expect(page.get_by_text("▲ cancelled").first).to_be_visible()


@pytest.mark.slow
def test_a_group_without_an_orbit_needs_a_person_and_is_held_and_released(demo, page):
    group = demo.api.group(fleet.slot_strategy(demo.api.register("silent", fleet.GEO)))
    row = fleet_row(demo, page, group)
    expect(row.locator(".outlook.bad")).to_have_text("✕ unknown: needs a person")
    decide(page, "Hold", MARKUP, "Confirm hold", within=row)
    expect(row).to_contain_text("▲ held")
    row.get_by_role("link", name=group).click()
    expect(page.locator(".live")).to_contain_text(MARKUP)
    decide(page, "Release", "telemetry is on its way", "Confirm release")
    expect(page.get_by_role("button", name="Hold", exact=True)).to_be_visible()
    assert demo.api.ok("GET", f"/v1/groups/{group}")["hold"] is None


@pytest.mark.slow
def test_a_best_effort_is_waived_and_a_dry_run_offers_nothing(demo, page):
    closed = {"forbidden_windows": [{"start": str(fleet.EPOCH), "end": str(fleet.EPOCH + 4 * DAY)}]}
    group, _ = geo(demo.api, strategy={"longitude_half_width_deg": 0.055}, constraints=closed)
    fleet_row(demo, page, group).wait_for()
    dry = demo.api.result(f"/v1/groups/{group}/cycles", {"dry_run": True})
    page.goto(f"{demo.url}/#/cycles/{dry['id']}")
    expect(page.get_by_text("▲ dry run")).to_be_visible()
    expect(page.get_by_role("button", name="Waive")).to_have_count(0)
    page.goto(f"{demo.url}/#/cycles/{demo.api.cycle(group)['id']}")
    expect(page.get_by_role("columnheader", name="Coasting")).to_be_visible()
    decide(page, "Waive", "the neighbours have agreed", "Confirm waiver")
    expect(page.get_by_text(re.compile("waived by admin at .*: the neighbours have agreed"))).to_be_visible()
    expect(page.get_by_role("button", name="Approve")).to_be_enabled()


@pytest.mark.slow
def test_a_dry_run_a_withheld_set_and_a_pending_approval_are_shown(demo, page):
    group, _ = geo(demo.api)
    fleet_row(demo, page, group).wait_for()
    dry = demo.api.result(f"/v1/groups/{group}/cycles", {"dry_run": True})
    page.goto(f"{demo.url}/#/cycles/{dry['id']}")
    expect(page.locator("section").filter(has_text="Commands that it would offer")).to_contain_text("east-west")

    cycle, stored = demo.api.cycle(group), demo.api.ok("GET", f"/v1/groups/{group}")
    cycle["command_sets"][0]["withheld"] = "a neighbour's set is in doubt"
    page.route(f"**/v1/cycles/{cycle['id']}", lambda route: route.fulfill(json=cycle))
    page.goto(f"{demo.url}/#/cycles/{cycle['id']}")
    expect(page.get_by_text("Withheld from uplink: a neighbour's set is in doubt")).to_be_visible()

    asked = {"approval": {"mode": "auto", "max_delta_v_m_s": 5, "best_effort": False}}
    stored["pending_approval"] = asked | {"requested_by": "night-shift"}
    page.route(re.compile(f"/v1/groups/{group}(/approval/confirm)?$"), lambda route: route.fulfill(json=stored))
    page.get_by_role("link", name=group).click()
    expect(page.locator(".live")).to_contain_text("night-shift asks to change the approval from manual to auto up to 5")
    press(page, "Confirm")
    with page.expect_request("**/approval/confirm") as sent:
        press(page, "Put it in force")
    assert sent.value.post_data_json == asked


def test_a_viewer_cannot_approve(demo, page):
    secret = demo.api.ok("POST", "/v1/tokens", {"name": unique("viewer"), "roles": ["viewer"]})["secret"]
    page.goto(f"{demo.url}/#token={secret}")
    page.get_by_role("link", name="Review").first.click()
    expect(page.get_by_role("button", name="Approve").first).to_be_disabled()
    assert secret not in page.url


@pytest.mark.slow
def test_every_page_draws_and_markup_stays_text(demo, page):
    group, _ = fleet.launch_pair(demo.api, name=MARKUP)
    page.goto(re.search(r"signed in: (\S+)", demo.log)[1])
    expect(page.locator(".whole").get_by_role("link", name=MARKUP, exact=True)).to_be_visible()
    demo.api.cycle(group)
    expect(page.get_by_role("row").filter(has_text=MARKUP).get_by_text("awaiting approval")).to_be_visible()
    expect(page.get_by_role("link", name=MARKUP, exact=True)).to_have_count(2)
    assert page.locator("main img, main b").count() == 0
    for path, plots in {
        "groups/demo-slot": 5,
        "groups/demo-formation": 5,
        "groups/demo-drag": 5,
        "spacecraft/demo-deputy": 2,
    }.items():
        page.goto(f"{demo.url}/#/{path}")
        page.reload()
        expect(page.locator(".js-plotly-plot")).to_have_count(plots)
    page.get_by_role("link", name="Simulations").click()
    page.get_by_label("Start from").select_option("techsat-21")
    press(page, "Run simulation")
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    expect(page.get_by_role("button", name="Download report")).to_be_visible()
    assert "script-src 'self';" in page.goto(f"{demo.url}/docs").headers["content-security-policy"]
    expect(page.get_by_text("/v1/uplink/claims").first).to_be_visible()


@pytest.mark.slow
def test_a_line_of_sight_option_is_chosen_from_the_front(demo, page):
    strategy = slot_out_of_sight(demo.api)
    page.goto(f"{demo.url}/#token={TOKEN}")
    page.get_by_role("link", name="demo-geo-1").wait_for()
    page.goto(f"{demo.url}/#/groups/{demo.api.group(strategy)}")
    press(page, "Study line of sight")
    expect(page.locator(".js-plotly-plot")).to_have_count(1)
    press(page, "Choose")
    press(page, "Plan it")
    expect(page.get_by_text("▲ recovery", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="Approve")).to_be_enabled()


def test_thinning_keeps_the_extremes_and_the_prediction_is_what_was_checked(demo):
    whole, thin = (
        demo.api.ok("GET", f"/v1/groups/demo-slot/tracks?points={n}")["members"]["demo-geo-1"] for n in (20000, 100)
    )
    assert len(thin["epochs"]) < 120 < len(whole["epochs"])
    assert max(thin["longitude_deg"]) == max(whole["longitude_deg"])
    cycle = demo.api.ok("GET", "/v1/groups/demo-slot/cycles")["items"][0]
    planned, coasting = (
        max(map(abs, one["members"]["demo-geo-1"]["longitude_deg"]))
        for one in demo.api.ok("GET", f"/v1/cycles/{cycle['id']}/prediction").values()
    )
    assert planned == pytest.approx(cycle["checks"][0]["value"], abs=1e-3)
    assert coasting > 0.1
