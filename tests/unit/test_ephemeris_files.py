"""Ephemerides with covariance, as ccsds-ndm and Brahe read them."""

import re

import brahe
import ccsds_ndm
import numpy as np
import pytest

from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.formats import itc, ocm, oem
from services.formats.ocm import Submission
from tests.unit.test_messages import orbit
from tests.unit.test_tables import read

START = Epoch.parse("2024-12-31T23:55:00Z")
EPOCHS, STATES = START.plus(60 * np.arange(12)), orbit(7e6, 12)
PARTS = (slice(0, 5), slice(4, 12))
ARCS = [(EPOCHS[part], STATES[part]) for part in PARTS]
AXES = ("x", "y", "z", "x_dot", "y_dot", "z_dot")


def from_rtn(matrix, state):
    normal = np.cross(state[:3], state[3:])
    axes = np.column_stack([state[:3], np.cross(normal, state[:3]), normal])
    turn = np.kron(np.eye(2), axes / np.linalg.norm(axes, axis=0))
    return turn @ matrix @ turn.T


def thin():
    """10 km by 10 m, with the radial speed all but fixed by the place along the orbit."""
    root = np.diag([10, 1e4, 10, 1e-4, 0.01, 0.01]) @ (np.eye(6) + np.tri(6, k=-1) * np.arange(1, 7) / 50)
    root[3] -= 1.08e-3 * root[1]
    return root @ root.T


COVARIANCES = np.array([from_rtn(thin() * (1 + k), state) for k, state in enumerate(STATES)])
BY_ARC = [COVARIANCES[part] for part in PARTS]


def whole(triangle_km):
    matrix = np.zeros((6, 6))
    matrix[np.tril_indices(6)] = triangle_km
    return (matrix + np.tril(matrix, -1).T) * 1e6


def oem_covariances(segment):
    names = [f"c{row}_{column}" for k, row in enumerate(AXES) for column in AXES[: k + 1]]
    return [whole([getattr(one, name) for name in names]) for one in segment.data.covariance_matrix]


def assert_same_ellipsoids(found, expected):
    """Along every axis, the shortest too; so each is positive definite."""
    roots = np.linalg.cholesky(expected)
    ratios = np.linalg.eigvalsh(np.linalg.solve(roots, np.linalg.solve(roots, np.array(found)).mT))
    assert ratios == pytest.approx(np.ones((len(expected), 6)), abs=1e-3)


@pytest.mark.parametrize("xml", [False, True])
def test_an_oem_has_a_covariance_for_each_state(xml):
    written = oem.write("SAT", "EME2000", ARCS, START, [], xml, BY_ARC)
    for segment, expected in zip(ccsds_ndm.from_str(written).segments, BY_ARC, strict=True):
        assert_same_ellipsoids(oem_covariances(segment), expected)
        labels = [(one.epoch, one.cov_ref_frame) for one in segment.data.covariance_matrix]
        assert labels == [(one.epoch, "EME2000") for one in segment.data.state_vector]
    ours = read(written)
    assert ([len(block.epochs) for block in ours.blocks], ours.rejected) == ([5, 8], [])
    assert xml or max(map(len, written.splitlines())) <= 254
    assert "COV" not in oem.write("SAT", "EME2000", ARCS, START, [], xml).upper()


def test_an_ocm_pairs_each_trajectory_block_with_a_covariance_block():
    message = ccsds_ndm.from_str(ocm.write("Télécom [2]\nMETA_STOP", ARCS, BY_ARC, START, ["a"], "7", Submission()))
    meta, data = message.segment.metadata, message.segment.data
    assert (meta.object_name, meta.ocm_data_elements) == ("Telecom (2) META_STOP", "ORB, ORB, COV, COV")
    for path, spread, part in zip(data.traj, data.cov, PARTS, strict=True):
        assert (path.traj_ref_frame, spread.cov_ref_frame) == ("EME2000", "RSW_INERTIAL")
        for lines in (path.traj_lines, spread.cov_lines):
            assert [Epoch.parse(line.epoch).ns for line in lines] == EPOCHS[part].tolist()
        assert np.array([line.values for line in path.traj_lines]) * 1e3 == pytest.approx(STATES[part], abs=1e-4)
        matrices = [whole(line.values) for line in spread.cov_lines]
        assert_same_ellipsoids(list(map(from_rtn, matrices, STATES[part])), COVARIANCES[part])


def test_an_ocm_without_covariance_says_so():
    message = ccsds_ndm.from_str(ocm.write("SAT", ARCS, None, START, [], "7", Submission()))
    assert (message.header.comment, message.segment.data.cov) == (["This prediction has no covariance"], [])


def test_an_ocm_for_tracss_names_its_operator_and_has_margins():
    names = ["originator_phone", "originator_email", "originator_address", "operator", "owner", "country"]
    given = {name: name.title() for name in names} | {"international_designator": "1998-067A"}
    submission = Submission(purpose="candidate", catalog_number=25544, originator="ACME", **given)
    written = ocm.write("SAT", [(EPOCHS, STATES)], [COVARIANCES], START, [], "7", submission)
    # The standard has free text here, but its schema and this parser have a list without the words of TraCSS.
    assert "\nTRAJ_BASIS = CANDIDATE\n" in written
    message = ccsds_ndm.from_str(written.replace("CANDIDATE", "OTHER"))
    meta, (path,) = message.segment.metadata, message.segment.data.traj
    assert {name: getattr(meta, name) for name in given} == given
    assert (message.header.originator, message.header.message_id, meta.object_designator) == ("ACME", "7", "25544")
    useable = (path.useable_start_time, path.useable_stop_time)
    assert useable == (meta.start_time, meta.stop_time) == (path.traj_lines[5].epoch, path.traj_lines[-6].epoch)
    with pytest.raises(InvalidInputError, match="at least 11 states, and there are 10"):
        ocm.write("SAT", [(EPOCHS[:10], STATES[:10])], None, START, [], "7", submission)


def itc_states(message):
    return np.array([[*one.position, *one.velocity] for one in message.states])


def test_an_itc_file_has_the_layout_and_its_covariance_is_in_uvw():
    written = itc.write(EPOCHS, STATES, COVARIANCES, START + -3600.25)
    lines = written.splitlines()
    assert lines[:4] == [
        "created:2024-12-31 22:54:59 UTC",
        "ephemeris_start:2024-12-31 23:55:00 UTC ephemeris_stop:2025-01-01 00:06:00 UTC step_size:60",
        "ephemeris_source:stationkeeper",
        "UVW",
    ]
    assert [line.split()[0] for line in lines[20:28:4]] == ["2024366235900.000", "2025001000000.000"]
    theirs = brahe.ITC.from_str(written)
    assert itc_states(theirs) == pytest.approx(STATES, abs=1e-6)
    assert_same_ellipsoids(theirs.covariances, np.array([thin() * (1 + k) for k in range(12)]))
    path = theirs.to_trajectory()
    assert_same_ellipsoids([path.covariance(one.epoch) for one in theirs.states], COVARIANCES)


@pytest.mark.parametrize("count", [1, 12])
def test_an_itc_file_without_covariance_has_no_zeros(count):
    theirs = brahe.ITC.from_str(itc.write(EPOCHS[:count], STATES[:count], None, START))
    assert (len(theirs), theirs.has_covariance) == (count, False)
    assert "no covariance" in theirs.header.ephemeris_source


def test_itc_states_are_moved_to_whole_milliseconds_and_none_is_repeated():
    late_s = np.array([-0.0004, 60.0002, 60.0004])
    states = np.array([brahe.state_koe_to_eci(keplerian(t), brahe.AngleFormat.RADIANS) for t in [*late_s, 0, 60]])
    written = itc.write(START.plus(late_s), states[:3], COVARIANCES[:3], START)
    assert re.findall(r"(?m)^\d{13}\S*", written) == ["2024366235500.000", "2024366235600.000"]
    assert itc_states(brahe.ITC.from_str(written)) == pytest.approx(states[3:], abs=1e-5)


def keplerian(seconds):
    return np.array([7e6, 0.01, 1.0, 2.0, 3.0, 1.0 + seconds * np.sqrt(brahe.GM_EARTH / 7e6**3)])


def test_an_itc_file_is_named_by_the_rule():
    name = itc.file_name(900, 'Télé_com/"2"', EPOCHS, True, "prop_7")
    assert name == "MEME_00900_Tele-com-2_3662355_Operational_prop-7_UNCLASSIFIED.txt"
    theirs = brahe.SpaceTrackEphemerisFileName.parse(itc.file_name(None, "衛星", EPOCHS, False, "7"))
    assert (theirs.norad_cat_id, theirs.object_name, theirs.day_of_year, theirs.minute) == (0, "UNNAMED", 366, 55)
    assert theirs.category == brahe.SpaceTrackEphemerisFileCategory.SPECIAL
