"""Bad input gets a 4xx that names the cause, and loses nothing."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests import fleet

GOOD = {"epoch": "2024-03-01T00:00:00Z", "position_m": [7e6, 0, 0], "velocity_m_s": [0, 7546, 0]}
JSON = {"Content-Type": "application/json"}


def body(*states, **more):
    return json.dumps({"frame": "GCRF", "states": list(states), **more})


def later(**changes):
    return GOOD | {"epoch": "2024-03-01T00:01:00Z"} | changes


@pytest.fixture
def url(api):
    return f"/v1/spacecraft/{api.register('sat', fleet.LEO)}/telemetry"


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        pytest.param(body(later(position_m=[float("nan"), 0, 0])), 422, "NaN", id="nan"),
        pytest.param(body(later(position_m=[7000, 0, 0])), 422, "km sent as m", id="km"),
        pytest.param(body(later(position_m=[42164, 0, 0])), 422, "km sent as m", id="geo-km"),
        pytest.param(body(later(velocity_m_s=[0, 7.5, 0])), 422, "km/s", id="km/s"),
        pytest.param(body(later(position_m=[5e6, 0, 0])), 422, "inside the Earth", id="inside"),
        pytest.param(body(later(position_m=[1e300, 0, 0])), 422, "beyond Earth orbit", id="huge"),
        pytest.param(body(later(), frame="B1950"), 422, "not 'B1950'", id="frame"),
        pytest.param(body(later(), time_scale="UT1"), 422, "time_scale", id="scale"),
        pytest.param(body(later(epoch="2023-12-31T23:59:60Z")), 422, "does not exist", id="no-leap-second"),
        pytest.param(body(later(epoch="yesterday")), 422, "ISO 8601", id="epoch"),
        pytest.param(body(later(colour="red")), 422, "colour: unknown field", id="unknown-field"),
        pytest.param(body(), 422, "states", id="empty"),
        pytest.param(body(later())[:-3], 400, "not valid JSON", id="broken"),
        pytest.param("[" * 100_000, 400, "nested", id="deep"),
        pytest.param(b"\xff\xfe\xfd", 400, "JSON", id="binary"),
        pytest.param(b" " * (33 * 2**20), 413, "too large", id="oversize"),
        pytest.param(lambda: (b" " * 2**20 for _ in range(33)), 413, "too large", id="oversize-chunked"),
    ],
)
def test_bad_input_is_refused_with_its_cause(api, url, content, status, cause):
    assert api.post(url, content=body(GOOD), headers=JSON).json()["accepted"] == 1
    response = api.post(url, content=content() if callable(content) else content, headers=JSON)
    assert response.status_code == status
    assert response.headers["content-type"] == "application/problem+json"
    assert cause in response.json()["detail"]
    assert [batch["accepted"] for batch in api.ok("GET", f"{url}/batches")["items"]] == [1]


def test_good_rows_are_kept_beside_bad_ones(api, url):
    receipt = api.post(url, content=body(GOOD, later(position_m=[1, 2, 3]), GOOD), headers=JSON).json()
    assert (receipt["accepted"], receipt["duplicates"]) == (1, 1)
    assert [row["row"] for row in receipt["rejected"]] == [2]


def test_the_same_telemetry_is_stored_once_also_when_sent_at_the_same_time(api, url):
    fixes = fleet.fixes_until(fleet.leo_pair()[0], fleet.LEO, 3600, 60)
    with ThreadPoolExecutor(6) as pool:
        receipts = list(pool.map(lambda _: api.ok("POST", url, fixes), range(6)))
    assert sorted((r["accepted"], r["duplicates"]) for r in receipts) == [(0, 61)] * 5 + [(61, 0)]
    orbit = api.result(url.replace("telemetry", "orbit-determinations"))
    assert orbit["used"] + orbit["rejected"] == 61


def test_the_same_instant_is_a_duplicate_in_any_time_scale_and_another_value_is_a_conflict(api, url):
    api.post(url, content=body(GOOD), headers=JSON)
    in_tai = body(GOOD | {"epoch": "2024-03-01T00:00:37"}, time_scale="TAI")
    assert api.post(url, content=in_tai, headers=JSON).json()["duplicates"] == 1
    response = api.post(url, content=body(GOOD | {"position_m": [7.001e6, 0, 0]}), headers=JSON)
    assert response.status_code == 409
    assert "1000 m away" in response.json()["detail"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"hello", "not recognised"),
        (gzip.compress(b"x" * 999, mtime=0)[:-9], "gzip"),
        (bytes(range(256)), "binary"),
    ],
)
def test_unreadable_files_are_refused(api, url, content, cause):
    response = api.post(f"{url}/files", content=content)
    assert response.status_code == 422
    assert cause in response.json()["detail"]


def test_lists_come_in_pages(api, url):
    for minute in range(5):
        api.post(url, content=body(GOOD | {"epoch": f"2024-03-01T00:0{minute}:00"}), headers=JSON)
    first = api.ok("GET", f"{url}/batches", params={"limit": 3})
    rest = api.ok("GET", f"{url}/batches", params={"limit": 3, "cursor": first["next_cursor"]})
    assert [batch["start"][15] for batch in first["items"] + rest["items"]] == list("43210")
    assert rest["next_cursor"] is None
