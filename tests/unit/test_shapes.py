"""What the types promise: a wrong field is found before anything runs, and a route without roles does not start."""

import pytest
from fastapi import APIRouter
from mypy import api as mypy
from pydantic import ValidationError

from api.access import Guarded, UnguardedRouteError, all_guarded
from services.cycle.group import Group
from services.shapes import dump, load, parse
from tests import fleet
from tests.conftest import ROOT

MISSPELT = """
from dataclasses import replace
from services.operations.cycles import CycleInputs

def use(inputs: CycleInputs) -> None:
    print(inputs.group.lead_time_s, inputs.members["a"].spacecraft.mass_kg)
    print(inputs.group.lead_time)
    print(inputs.members["a"].burns[0].thrust)
    replace(inputs, asof=inputs.as_of)
"""


@pytest.mark.slow
def test_a_misspelt_field_in_a_cycles_inputs_is_a_mypy_error(tmp_path, monkeypatch):
    (tmp_path / "misspelt.py").write_text(MISSPELT)
    monkeypatch.chdir(ROOT)
    errors = [line for line in mypy.run([str(tmp_path / "misspelt.py")])[0].splitlines() if ": error:" in line]
    assert len(errors) == 3
    assert all(f'"{name}"' in error for name, error in zip(("lead_time", "thrust", "asof"), errors, strict=True))


def test_a_route_without_roles_is_refused():
    with pytest.raises(UnguardedRouteError, match="/forgotten"):
        APIRouter(route_class=Guarded).get("/forgotten")(lambda: None)
    plain = APIRouter()
    plain.get("/unguarded")(lambda: None)
    with pytest.raises(UnguardedRouteError, match="/unguarded"):
        all_guarded(plain)


def test_a_group_survives_being_stored():
    windows = [{"start": "2016-12-31T23:59:60.123456789Z", "end": "2024-03-01T00:00:00+02:00"}]
    group = parse(Group, {"strategy": fleet.slot_strategy("a", "b"), "constraints": {"forbidden_windows": windows}})
    assert load(Group, dump(group)) == group
    assert dump(group)["constraints"]["forbidden_windows"][0]["start"] == windows[0]["start"]


def test_what_was_stored_opens_although_it_would_now_be_refused():
    twice = {"strategy": fleet.slot_strategy("a", "a")}
    with pytest.raises(ValidationError, match="listed twice"):
        parse(Group, twice)
    assert load(Group, twice).strategy.member_ids == ("a", "a")
