"""A slot's neighbour, which others command, known by its operator's ephemeris or by element sets."""

import time
from dataclasses import dataclass

import numpy as np
import pytest

from services.astro.constants import DAY
from services.astro.time import Epoch
from services.formats import oem
from tests import fleet
from tests.satkit_truth import Truth, satkit_time
from tests.service.helpers import alerts_of, post_file
from tests.service.outlook.world import Flown, claim, outlook

AUTO = {"mode": "auto", "max_delta_v_m_s": 10}
BARE = fleet.GEO | {"thrusters": []}
STEP_S, SEPARATION_M = 1800, 5000


@dataclass
class Slot:
    """Our satellite with two days of fixes, and a neighbour 0.12 deg east of it of which nothing is known yet."""

    api: object
    group: str
    ours: Flown
    neighbour: str
    first_state: object

    def path(self, days, *kicks):
        """The neighbour's epochs and states. A kick is a day and an RTN delta-v."""
        truth = Truth(self.first_state, BARE, 8, 0)
        truth.kicks = {truth.epoch + day * DAY: np.array(delta_v) for day, delta_v in kicks}
        return truth.fly(truth.epoch + days * DAY, STEP_S)

    def publish(self, epochs, states):
        return post_file(self.api, self.neighbour, oem.write("NEIGHBOUR", "GCRF", [(epochs, states)], fleet.EPOCH, []))

    def coasting(self):
        """The separation check of a dry run without burns, and that cycle."""
        cycle = self.api.result(f"/v1/groups/{self.group}/cycles", {"dry_run": True, "only_given_burns": True})
        return separation(cycle), cycle


def separation(judged):
    return next((check for check in judged["checks"] if check["name"] == "separation"), None)


def slot(api, start=fleet.EPOCH, config=BARE, **group):
    ours, neighbour = api.register("ours", fleet.GEO), api.register("neighbour", config)
    places = {"id": ours, "longitude_offset_deg": -0.04}, {"id": neighbour, "longitude_offset_deg": 0.08}
    states = fleet.geo_states(fleet.slot_strategy(*places, cycle_days=7), start)
    strategy = fleet.slot_strategy(places[0], places[1] | {"commanded": False}, cycle_days=7)
    flown = Flown(api, ours, states[ours], fleet.GEO, STEP_S)
    flown.report(2 * DAY)
    group = api.group(strategy, min_separation_m=SEPARATION_M, approval=AUTO, **group)
    return Slot(api, group, flown, neighbour, states[neighbour])


def least_distance(world, path, until):
    """From our satellite's true path, which is flown on."""
    epochs, states = world.ours.truth.fly(Epoch.parse(until), STEP_S)
    return np.linalg.norm(states[:, :3] - path[1][np.isin(path[0], epochs), :3], axis=1).min()


def test_its_ephemeris_is_followed_with_its_burns_and_does_not_move_the_clock(api):
    world = slot(api)
    path = world.path(12, (1.2, (0, 0, 0.5)), (4.1, (0, 0.12, 0)), (6.1, (0, -0.12, 0)))
    world.publish(*path)
    present, ahead = str(world.ours.truth.epoch), outlook(api, world.group)
    check, cycle = world.coasting()
    assert cycle["as_of"] == ahead["as_of"] == present
    assert ahead["status"] == "ok"
    assert check["value"] == pytest.approx(least_distance(world, path, cycle["next_as_of"]), abs=500)
    assert check["allowance"] > 100
    assert not [warning for warning in cycle["warnings"] if world.neighbour in warning]
    assert "unreported_burn" not in alerts_of(api, world.group)


def test_a_revised_ephemeris_replaces_the_old_and_stops_a_set_that_it_makes_unsafe(api):
    world = slot(api, config=fleet.GEO)
    world.publish(*world.path(12))
    cycle = api.cycle(world.group)
    (ours,) = cycle["command_sets"]
    assert (ours["spacecraft_id"], ours["status"]) == (world.ours.id, "approved")

    crossing = world.path(12, (3, (0, 0.15, 0)))
    receipt = world.publish(*crossing)
    assert (receipt["accepted"], receipt["rejected_count"]) == (len(crossing[0]), 0)
    assert world.publish(*crossing)["accepted"] == 0
    assert claim(api, ours).status_code == 204
    assert "separation" in api.ok("GET", f"/v1/command-sets/{ours['id']}")["reason"]
    assert api.result(f"/v1/cycles/{cycle['id']}/replays")["same"]


@pytest.mark.slow
def test_beyond_its_end_it_coasts_with_a_wider_allowance_and_a_warning(api):
    world = slot(api)
    epochs, states = world.path(12, (2.5, (0, 0.04, 0)))
    world.publish(epochs[: 3 * 48], states[: 3 * 48])
    short, cycle = world.coasting()
    world.publish(epochs, states)
    whole, _ = world.coasting()
    assert any("ephemeris ends at 2024-03-04" in warning for warning in cycle["warnings"])
    assert short["value"] == pytest.approx(whole["value"], abs=100)
    assert short["allowance"] > whole["allowance"] + 500


def test_a_neighbour_that_is_missing_or_stale_is_never_green(api):
    world = slot(api)
    missing, cycle = outlook(api, world.group), api.cycle(world.group)
    assert missing["status"] == "unknown"
    assert f"the distance to the neighbour {world.neighbour} is unchecked" in missing["reason"]
    assert any("is unchecked" in warning for warning in cycle["warnings"])
    assert [one["status"] for one in cycle["command_sets"]] == ["proposed"]

    world.publish(*world.path(2))
    assert outlook(api, world.group)["status"] in ("ok", "pending")
    world.ours.report(3.5 * DAY)
    stale = outlook(api, world.group)
    assert stale["status"] == "unknown"
    assert f"{world.neighbour}'s telemetry is stale" in stale["reason"]
    assert [one["status"] for one in api.cycle(world.group)["command_sets"]] == ["proposed"]


@pytest.mark.slow
def test_element_sets_give_it_their_uncertainty_and_its_burn_is_no_alarm(api):
    world = slot(api)
    satkit, (epochs, states) = world.ours.truth.satkit, world.path(2)
    times = [satkit_time(Epoch(int(ns))) for ns in epochs]
    for last in (48, 64, 80, 95):
        fitted, _ = satkit.TLE.fit_from_states(list(states[last - 48 : last]), times[last - 48 : last], times[last - 1])
        post_file(api, world.neighbour, "\n".join(fitted.to_2line()) + "\n")
    of_sets, cycle = world.coasting()[0], api.cycle(world.group)
    assert any("element sets alone" in warning for warning in cycle["warnings"])
    assert [one["status"] for one in cycle["command_sets"]] == ["approved"]
    assert outlook(api, world.group)["status"] in ("ok", "pending")
    world.publish(*world.path(12))
    assert of_sets["allowance"] > 2 * world.coasting()[0]["allowance"]


@pytest.mark.slow
def test_one_that_another_group_commands_is_fitted_and_its_burns_hold_nothing_here(api):
    world = slot(api, config=fleet.GEO)
    theirs = Flown(api, world.neighbour, world.first_state, fleet.GEO, STEP_S)
    api.group(fleet.slot_strategy(theirs.id, longitude_deg=19.28))
    theirs.burn(DAY, -0.02)
    theirs.report(2.5 * DAY)
    cycle = api.cycle(world.group)
    assert cycle["as_of"] == outlook(api, world.group)["as_of"] == str(world.ours.truth.epoch)
    assert any("an unreported burn" in warning for warning in cycle["warnings"])
    assert [one["status"] for one in cycle["command_sets"]] == ["approved"]
    assert "unreported_burn" not in alerts_of(api, world.group)


@pytest.mark.slow
def test_on_the_wall_clock_rows_of_the_future_are_taken(api):
    world = slot(api, Epoch.parse(time.strftime("%Y-%m-%dT%H:%M:00", time.gmtime())) + -2 * DAY, clock="wall")
    epochs, states = world.path(12)
    assert world.publish(epochs, states)["accepted"] == len(epochs)
    ahead = outlook(api, world.group)
    assert ahead["status"] == "ok"
    assert Epoch.parse(ahead["as_of"]) - world.ours.truth.epoch < DAY / 2
    assert separation(ahead)["passed"]
