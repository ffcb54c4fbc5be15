"""CCSDS samples that we read, and messages that we write, against an independent parser."""

import csv
import io

import ccsds_ndm
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.astro import elements
from services.astro.dynamics import Body
from services.astro.state import State
from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.formats import csv_out, oem, opm
from tests.unit.test_tables import read

NAMES = st.text(min_size=1, max_size=40) | st.sampled_from(["Télécom\n2", "A [km]", "<b>&amp;", "x\r\nMETA_STOP"])
EPOCHS = st.integers(0, 9 * 10**11).map(lambda ms: Epoch(ms * 10**6))


def orbit(a, count):
    return elements.from_equinoctial(a, 0, 0, 0.3, 0, float(elements.mean_motion(np.array(a))) * 60 * np.arange(count))


@given(NAMES, EPOCHS, st.floats(7e6, 4.3e7), st.booleans())
def test_an_oem_comes_back_whole(name, epoch, a, xml):
    epochs, states = epoch.plus(60 * np.arange(6)), orbit(a, 6)
    written = oem.write(name, "EME2000", [(epochs[:3], states[:3]), (epochs[3:], states[3:])], epoch, [name], xml)
    blocks = read(written).blocks
    assert np.concatenate([block.epochs for block in blocks]).tolist() == epochs.tolist()
    assert np.vstack([block.states for block in blocks]) == pytest.approx(states, abs=1e-4)
    theirs = [[v.x, v.y, v.z] for segment in ccsds_ndm.from_str(written).segments for v in segment.data.state_vector]
    assert np.array(theirs) * 1e3 == pytest.approx(states[:, :3], abs=1e-4)


@given(NAMES, EPOCHS, st.floats(-10, 10), st.booleans())
def test_an_opm_comes_back_whole(name, epoch, delta_v, xml):
    state, burn = State.from_array(epoch, orbit(7e6, 1)[0]), opm.Maneuver(epoch + 60, 5.0, 0.1, (0, delta_v, 0), name)
    written = opm.write(name, state, Body(100, 1, 2.2, 1, 1.3), [burn], epoch, [name], xml)
    assert read(written).blocks[0].states[0] == pytest.approx(state.array, abs=1e-4)
    (theirs,) = ccsds_ndm.from_str(written).segment.data.maneuver_parameters
    assert theirs.man_dv_2 * 1e3 == pytest.approx(delta_v, abs=1e-9)


@given(st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0")), st.floats(allow_nan=False))
def test_csv_keeps_numbers_and_makes_no_formula(name, number):
    _, (cell, figure) = csv.reader(io.StringIO(csv_out.write(("name", "n"), [(name, number)]), newline=""))
    assert float(figure) == number
    assert cell in (name, f"'{name}")
    assert not cell.lstrip(" ").startswith(tuple("=+-@"))


def test_every_sample_is_read_or_refused_by_name(data):
    counts = dict.fromkeys(("oem", "omm", "opm", "tdm"), 0)
    for path in sorted((data / "ccsds").glob("*/*")):
        content = path.read_text()
        try:
            telemetry = read(content)
            if not telemetry.blocks or not len(telemetry.blocks[0].rows):
                assert telemetry.tracks or telemetry.rejected[0].reason, path
            counts[telemetry.format] += 1
        except InvalidInputError as error:
            assert any(word in str(error) for word in ("not supported", "not modelled", "object=")), (path, error)
            assert "MARS" in str(error).upper() or "= MARS" not in content.upper(), path
    assert (counts["oem"], counts["omm"], counts["opm"]) == (1, 9, 6)


def test_the_iss_file_is_the_same_in_kvn_and_xml(data):
    one, other = (read(path.read_bytes()).blocks[0] for path in sorted((data / "iss").iterdir()))
    assert one.epochs.tolist() == other.epochs.tolist()
    assert one.states == pytest.approx(other.states, abs=1e-5)


def test_tles_are_marked_as_low_accuracy(data):
    telemetry = read((data / "cubesat-2021/tle_2021-03-09.txt").read_bytes())
    assert (telemetry.blocks[0].frame, telemetry.sigmas[0]) == ("TEME", 2000)
    assert "low accuracy" in telemetry.warnings[0]
