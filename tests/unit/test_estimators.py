"""Honest covariances, the smoother, and the tracking models."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import chi2

from scripts.peers import load_satkit
from services.astro import frames
from services.astro.dynamics import Dynamics, ForceChoices, ForceModel, Push
from services.astro.events import pass_windows
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import spaced
from services.errors import EstimationError, InvalidInputError
from services.estimation.determination import FitOptions, Observations, determine
from services.estimation.ground import GroundSeries, Station
from services.estimation.measurements import Fixes
from services.formats.reader import read_orbit, read_telemetry
from services.formats.telemetry import FileOptions
from tests.fleet import EPOCH
from tests.unit.test_propagator import BODY, orbit

FORCES = ForceChoices(gravity_degree=4, drag="exponential")
NO_FIXES = Fixes.of(np.empty(0, np.int64), np.empty((0, 3)))


def synthetic_fit(environment, seed, method, noise_m2_s3=0.0):
    """A random orbit whose coefficients, and for the filter whose accelerations, follow the priors."""
    random = np.random.default_rng(seed)
    state = orbit(random.uniform(6.85e6, 7.3e6), random.uniform(0, 0.01), random.uniform(0, 1.2), random.uniform(-3, 3))
    body = replace(BODY, cd=BODY.cd * random.uniform(0.5, 2), cr=BODY.cr * random.uniform(0.5, 1.5))
    pushes = tuple(
        Push(EPOCH + at, EPOCH + (at + 150), axis, random.normal(0, np.sqrt(noise_m2_s3 / 150)))
        for at in range(0, 9000 if noise_m2_s3 else 0, 150)
        for axis in range(3)
    )
    dynamics = Dynamics(ForceModel.suited_to(state.array).overridden(FORCES), body, (), pushes)
    truth, epochs = propagate(state, dynamics, environment, EPOCH + 9000), spaced(EPOCH, EPOCH + 9000, 120)
    fixes = Fixes.of(epochs, truth.positions(epochs) + random.normal(0, 5, (len(epochs), 3)), 5)
    options = FitOptions(force_model=FORCES, method=method, process_noise_m2_s3=noise_m2_s3, detect_burns=False)
    return truth, determine(Observations(fixes), BODY, (), environment, options)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "noise"), [("batch", 0.0), ("filter", 1e-8)])
def test_mean_nees_of_200_fits_is_inside_its_99_percent_interval(environment, method, noise):
    nees = []
    for seed in range(200):
        truth, solution = synthetic_fit(environment, seed, method, noise)
        error = solution.state.array - truth.state(solution.state.epoch).array
        nees.append(error @ np.linalg.solve(solution.covariance, error))
    low, high = chi2.ppf([0.005, 0.995], 6 * 200) / 200
    print(f"{method}: mean NEES {np.mean(nees):.2f}, interval {low:.2f} to {high:.2f}")
    assert low < np.mean(nees) < high


def test_the_smoother_follows_what_the_batch_fit_cannot(environment):
    def rms(method):
        truth, solution = synthetic_fit(environment, 1, method, 1e-6)
        return np.sqrt(np.mean((solution.smoothed[:, :3] - truth.positions(solution.epochs)) ** 2))

    assert rms("filter") < 3 < rms("batch") / 3


def tracked(environment, truth, station, kind, random, bias=0.0):
    """Two-way ranges by brute force on the trajectory itself; their rates by differences over 10 s."""
    windows = pass_windows(truth, truth.start + 10, truth.end + -10, station)
    epochs = np.concatenate([spaced(start, end, 20) for start, end in windows])

    def antenna(at):
        fixed = np.tile([*station.position, 0, 0, 0], (len(at), 1))
        return frames.convert(fixed, at, "ITRF", "GCRF", environment.earth_orientation)[:, :3]

    def two_way(at):
        down = up = np.zeros(len(at))
        for _ in range(4):
            there = truth.positions(at - np.rint(down / 0.299792458).astype(np.int64))
            down = np.linalg.norm(there - antenna(at), axis=1)
            up = np.linalg.norm(there - antenna(at - np.rint((down + up) / 0.299792458).astype(np.int64)), axis=1)
        return (down + up) / 2

    if kind == "range":
        numbers = (two_way(epochs) + bias + random.normal(0, 1, len(epochs)))[:, None]
    else:
        rates = (two_way(epochs + 5 * 10**9) - two_way(epochs - 5 * 10**9)) / 10 + random.normal(0, 1e-3, len(epochs))
        numbers = np.column_stack([rates, np.full(len(epochs), 10.0)])
    return GroundSeries(kind, str(station.latitude_deg), station, epochs, numbers, environment)


def test_range_and_range_rate_give_the_orbit_and_the_bias_from_a_rough_guess(environment):
    state, random = orbit(7.0e6, 0.001, 0.9), np.random.default_rng(0)
    truth = propagate(state, Dynamics(ForceModel.suited_to(state.array), BODY), environment, EPOCH + 86400)
    stations = [
        Station(latitude_deg=lat, longitude_deg=lon, altitude_m=0, troposphere=False)
        for lat, lon in ((68, 20), (-25, 130))
    ]
    tracking = tuple(
        tracked(environment, truth, s, kind, random, 40.0) for s in stations for kind in ("range", "range_rate")
    )
    with pytest.raises(EstimationError, match="first_guess"):
        determine(Observations(NO_FIXES, tracking), BODY, (), environment)
    guess = State.from_array(EPOCH, state.array + np.array([2e3, -2e3, 1e3, 1, -1, 1]))
    solution = determine(Observations(NO_FIXES, tracking, first_guess=guess), BODY, (), environment)
    assert solution.doubts == []
    assert np.abs(solution.state.array - truth.state(solution.state.epoch).array).max() < 1
    assert [one.bias.value for one in solution.residuals] == pytest.approx([40, 0, 40, 0], abs=0.5)
    assert [one.rms for one in solution.residuals] == pytest.approx([1, 1e-3, 1, 1e-3], rel=0.3)


def test_troposphere_and_refraction_have_their_textbook_sizes():
    station = Station(latitude_deg=45, longitude_deg=0, altitude_m=0)
    assert station.delay_m(np.array([90.0, 10.0])) == pytest.approx([2.4, 13.3], rel=0.03)
    assert station.bending_deg(np.array([0.0, 10.0])) == pytest.approx([0.57, 0.09], rel=0.05)


@pytest.mark.parametrize(
    ("sample", "named"),
    [
        ("TDMExample8", "ANGLE_TYPE = XSYE"),
        ("TDMExample6", "PATH = 1,2,3,2,1"),
        ("TDMExampleAllKeywordsSequential", "TIMETAG_REF"),
    ],
)
@pytest.mark.parametrize("form", ["txt", "xml"])
def test_tdm_metadata_that_is_not_modelled_is_refused_by_name(data, sample, named, form):
    with pytest.raises(InvalidInputError, match=named):
        read_telemetry((data / f"ccsds/tdm/{sample}.{form}").read_bytes(), FileOptions())


def test_tdm_corrections_and_count_intervals():
    meta = "TIME_SYSTEM = UTC\nPARTICIPANT_1 = A\nPARTICIPANT_2 = B\nPATH = 1,2,1\nINTEGRATION_INTERVAL = 10\n"
    meta += "INTEGRATION_REF = END\nCORRECTION_RANGE = 0.5\nCORRECTIONS_APPLIED = NO"
    rows = "RANGE = 2024-061T00:00:00 900\nDOPPLER_INTEGRATED = 2024-061T00:00:05 -1.5\nMAG = 2024-061T00:00:05 4"
    read = read_telemetry(
        f"CCSDS_TDM_VERS = 2.0\nMETA_START\n{meta}\nMETA_STOP\nDATA_START\n{rows}\nDATA_STOP".encode(), FileOptions()
    )
    assert [(t.source, t.epochs.tolist(), t.numbers.tolist()) for t in read.tracks] == [
        ("A", [EPOCH.ns], [[900500]]),
        ("A", [EPOCH.ns], [[-1500, 10]]),
    ]
    assert "MAG" in read.rejected[0].reason


def test_a_first_guess_from_a_tle_an_omm_and_an_opm(data):
    text = (data / "cubesat-2021/tle_2021-03-09.txt").read_text()
    satkit, ours = load_satkit(), read_orbit(text)
    tle = satkit.TLE.from_lines(text.splitlines())[0]
    assert ours.position_m == pytest.approx(satkit.sgp4(tle, tle.epoch)[0], abs=50)
    kvn, xml = (read_orbit((data / f"ccsds/omm/32275.{form}").read_text()) for form in ("omm", "xml"))
    assert kvn == xml
    assert np.linalg.norm(kvn.position_m) == pytest.approx(25.51e6, rel=1e-3)
    assert read_orbit((data / "ccsds/opm/OPMExample1.txt").read_text()).position_m[0] == pytest.approx(6503514)
