import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scripts.peers import load_satkit
from services.astro import elements, frames, time
from services.astro.state import State
from services.astro.time import Epoch
from services.errors import InvalidInputError
from tests.fleet import EPOCH
from tests.satkit_truth import satkit_time

EPOCHS = st.integers(Epoch.parse("1972-01-02T00:00:00").ns, Epoch.parse("2099-01-01T00:00:00").ns)
GEO_STATE = State(EPOCH, (30e6, 29e6, 4e6), (-2100.0, 2200.0, 50.0))


@given(EPOCHS, st.sampled_from(time.TIME_SCALES))
def test_text_keeps_every_nanosecond(ns, scale):
    assert Epoch.parse(time.to_iso(np.array([ns]), scale)[0], scale).ns == ns


def test_a_leap_second_is_a_second_of_its_own():
    before = Epoch.parse("2016-12-31T23:59:59Z")
    assert str(before + 1.5) == "2016-12-31T23:59:60.500Z"
    assert Epoch.parse("2017-01-01T00:00:00Z") - before == 2


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("2024-03-01T00:00:37", "TAI"),
        ("2024-03-01T00:01:09.184", "TT"),
        ("2024-03-01 00:00:18", "GPS"),
        ("2024-061T00:00:00Z", "UTC"),
        ("2024-02-29T18:30:00-05:30", "UTC"),
    ],
)
def test_one_instant_in_many_spellings(text, scale):
    assert Epoch.parse(text, scale) == EPOCH


@pytest.mark.parametrize(
    "text", ["2023-02-29T00:00:00", "2023-366T00:00:00", "1960-01-01T00:00:00", "2024-03-01T24:00:00", ""]
)
def test_times_that_never_were_are_refused(text):
    with pytest.raises(InvalidInputError):
        Epoch.parse(text)


def test_itrf_agrees_with_erfa_evaluated_directly(environment):
    epoch, earth = EPOCH + 40000, environment.earth_orientation
    epochs = np.array([epoch.ns])
    xp, yp, dx, dy, ut1_minus_tai = earth.at(time.utc_mjd(epochs))[0]
    (day,), (fraction,) = time.julian_dates(epochs, "TAI")
    x, y, s = erfa.xys06a(day, fraction + 32.184 / 86400)
    spin = erfa.era00(day, fraction + ut1_minus_tai / 86400)
    matrix = erfa.c2tcio(erfa.c2ixys(x + dx, y + dy, s), spin, erfa.pom00(xp, yp, 0))
    ours = State.from_array(epoch, GEO_STATE.array).in_frame("ITRF", earth)
    assert np.linalg.norm(ours.position_m - matrix @ GEO_STATE.position_m) < 0.1


@pytest.mark.parametrize(("frame", "metres"), [("ITRF", 0.3), ("EME2000", 0.01), ("TEME", 0.5)])
def test_frames_agree_with_satkit(environment, frame, metres):
    satkit = load_satkit()
    turn = satkit.frametransform.rotation(satkit.frame.GCRF, getattr(satkit.frame, frame), satkit_time(EPOCH))
    ours = GEO_STATE.in_frame(frame, environment.earth_orientation)
    assert np.linalg.norm(ours.position_m - turn * np.array(GEO_STATE.position_m)) < metres


def test_a_point_on_the_earth_moves_at_the_earths_rate(environment):
    moving = State(EPOCH, (6378137.0, 0, 0), (0, 0, 0), "ITRF").in_frame("GCRF", environment.earth_orientation)
    assert np.linalg.norm(moving.velocity_m_s) == pytest.approx(465.1011, abs=1e-3)


@given(EPOCHS, st.sampled_from(frames.FRAMES), st.sampled_from(frames.FRAMES))
def test_frames_go_there_and_back(environment, ns, one, other):
    state, earth = State.from_array(Epoch(ns), GEO_STATE.array, one), environment.earth_orientation
    assert state.in_frame(other, earth).in_frame(one, earth).array == pytest.approx(state.array, abs=1e-4)


SMALL = st.one_of(st.just(0.0), st.floats(-0.6, 0.6))


@given(st.floats(7e6, 5e7), SMALL, SMALL, SMALL, SMALL, st.floats(-3, 3))
def test_elements_go_there_and_back_also_for_circular_and_equatorial_orbits(a, ex, ey, hx, hy, longitude):
    back = elements.to_equinoctial(elements.from_equinoctial(a, ex, ey, hx, hy, longitude))
    assert np.array(back) == pytest.approx([a, ex, ey, hx, hy, longitude], rel=1e-10, abs=1e-10)


def test_elements_match_vallados_worked_example():
    orbit = elements.to_equinoctial(np.array([6524.834, 6862.875, 6448.296, 4.901327, 5.533756, -1.976341]) * 1e3)
    assert orbit.a == pytest.approx(36127.343e3, rel=1e-6)
    assert np.hypot(orbit.ex, orbit.ey) == pytest.approx(0.832853, abs=1e-6)
    assert np.degrees(2 * np.arctan(np.hypot(orbit.hx, orbit.hy))) == pytest.approx(87.870, abs=1e-3)
