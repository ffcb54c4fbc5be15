"""The console in a real Chromium, on the demo's fleet."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import fleet
from tests.conftest import ROOT, missing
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
    expect(page.get_by_role("link", name=MARKUP, exact=True)).to_be_visible()
    demo.api.cycle(group)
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
