"""Requests that are sent again under the same key."""

from tests import fleet
from tests.service.helpers import request_for
from tests.stack import unique


def test_a_repeated_request_does_not_show_the_secret_again(api):
    request = {"body": {"name": unique("once"), "roles": ["viewer"]}, "headers": {"Idempotency-Key": unique("key")}}
    assert [api.ok("POST", "/v1/tokens", **request)["secret"] is None for _ in range(2)] == [False, True]


def test_an_idempotency_key_gives_the_same_job_and_fits_one_request_only(api):
    headers, request = {"Idempotency-Key": unique("key")}, request_for(fleet.OREKIT_CASES[0])
    first, again = (api.ok("POST", "/v1/propagations", request, headers=headers) for _ in range(2))
    assert first["id"] == again["id"]
    assert api.post("/v1/propagations", json=request | {"step_s": 60}, headers=headers).status_code == 409
    assert api.ok("GET", f"/v1/jobs/{first['id']}", headers={"Prefer": "wait=60"})["status"] == "succeeded"
