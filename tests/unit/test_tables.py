"""Tables as people and spreadsheets write them give the same fixes as a clean one, or a reason."""

import gzip
import random
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from services.astro import elements, frames
from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.formats import motion, oem, plain_times
from services.formats.environment_files import bundled_environment
from services.formats.reader import read_telemetry
from services.formats.telemetry import Block, FileOptions

START = datetime(2024, 3, 14, 23, 30)  # noqa: DTZ001
TIMES = [START + timedelta(minutes=k) for k in range(60)]
EPOCHS = Epoch.parse(START.isoformat()).plus(60 * np.arange(60))
RATE = float(elements.mean_motion(np.array(7e6)))
STATES = elements.from_equinoctial(7e6, 0, 0, 0.4, 0.1, RATE * 60 * np.arange(60))
FIXED = frames.convert(STATES, EPOCHS, "GCRF", "ITRF", bundled_environment().earth_orientation)
TOLD = {"frame": "GCRF", "time_scale": "UTC"}
NAMES = "x,y,z,vx,vy,vz"


def text(header, when=datetime.isoformat, states=STATES, sep=",", number="{:.6f}".format):
    rows = [sep.join([when(t), *map(number, state)]) for t, state in zip(TIMES, states, strict=True)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def read(content, **options):
    return read_telemetry(content.encode() if isinstance(content, str) else content, FileOptions(**options))


def since(t, *origin):
    return (t - datetime(*origin)).total_seconds()  # noqa: DTZ001


def week(t):
    return "{:.0f},{}".format(*divmod(since(t, 1980, 1, 6) + 18, 604800))


CLEAN = text(f"time,{NAMES}")
DAYS = text(f"time,{NAMES}", lambda t: f"{since(t, 1899, 12, 30) / 86400:.11f}")
SAME = {
    "bom": (CLEAN.encode("utf-8-sig"), TOLD),
    "utf-16, tabs": (CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"), TOLD),
    "code page": (("Orbite réelle\n\n" + CLEAN).encode("cp1252"), TOLD),
    "gzip": (gzip.compress(CLEAN.encode()), TOLD),
    "decimal commas": (CLEAN.replace(",", ";").replace(".", ","), TOLD),
    "spaces and decimal commas": (CLEAN.replace(",", "  ").replace(".", ","), TOLD),
    "thousands": (text(f"time,{NAMES}", number='"{:,.6f}"'.format), TOLD),
    "title and empty rows": ("Export,,\nframe: GCRF\ntime system = UTC\n,,,\n" + CLEAN.replace("\n", "\n\n"), {}),
    "order and case": (text("EPOCH,VZ,VY,VX,Z,Y,X", states=STATES[:, ::-1]), TOLD),
    "units": (
        text("UTC,x [km],y (km),z_km,vx [km/s],VelY_km_s,z_dot [km/s]", states=STATES / 1e3, number=str),
        {"frame": "GCRF"},
    ),
    "row of units": (text(f"time,{NAMES}\n,km,km,km,km/s,km/s,km/s", states=STATES / 1e3, number=str), TOLD),
    "two columns": (text(f"Date,Time,{NAMES}", lambda t: f"{t:%d/%m/%Y,%H:%M:%S}"), TOLD),
    "american": (text(f"time,{NAMES}", lambda t: f"{t:%m/%d/%Y %I:%M:%S %p}"), TOLD),
    "month names": (
        text("Time (UTCG)   x (m)   y (m)   z (m)   vx (m/sec)   vy (m/sec)   vz (m/sec)",
             lambda t: f"{t:%d %b %Y %H:%M:%S.000}", sep="   "),
        {"frame": "GCRF"},
    ),
    "day of year": (text(f"time,{NAMES}", lambda t: f"{t:%Y-%jT%H:%M:%SZ}"), {"frame": "GCRF"}),
    "offset": (text(f"time,{NAMES}", lambda t: f"{t + timedelta(hours=2):%FT%T}+02:00"), {"frame": "GCRF"}),
    "fields": (text(f"year,month,day,hour,min,sec,{NAMES}", lambda t: f"{t:%Y,%m,%d,%H,%M,%S}"), TOLD),
    "mjd": (text(f"MJD,{NAMES}", lambda t: f"{since(t, 1858, 11, 17) / 86400:.11f}"), TOLD),
    "unix": (text(f"unix_time,{NAMES}", lambda t: str(since(t, 1970, 1, 1))), {"frame": "GCRF"}),
    "gps week": (text(f"gps_week,gps_seconds,{NAMES}", week), {"frame": "GCRF"}),
    "time of week": (text(f"week,time_of_week,{NAMES}", week), {"frame": "GCRF"}),
    "milliseconds of week": (
        text(f"week,iTOW [ms],{NAMES}", lambda t: week(t).removesuffix(".0") + "000"), {"frame": "GCRF"},
    ),
    "spreadsheet days": (DAYS, TOLD | {"time_format": "spreadsheet"}),
    "gmat report": (
        text("Sat.UTCGregorian   " + "   ".join(f"Sat.EarthICRF.{name}" for name in NAMES.upper().split(",")),
             lambda t: f"{t:%d %b %Y %H:%M:%S.000}", STATES / 1e3, "   ", str),
        {"frame": "GCRF"},
    ),
    "no header": (text(""), TOLD | {"columns": f"time,{NAMES}"}),
    "own names": (text("t,A,B,C,vx,vy,vz"), TOLD | {"columns": "x=a,y=b,z=c"}),
    "other columns": (text(f"time,{NAMES},sigma_x,mag_x", states=np.hstack([STATES, STATES[:, :2]])), TOLD),
}  # fmt: skip


@pytest.mark.parametrize("name", SAME)
def test_an_ordinary_table_gives_the_same_fixes_as_a_clean_one(name):
    content, options = SAME[name]
    telemetry = read(content, **options)
    (block,) = telemetry.blocks
    assert (block.frame, telemetry.rejected, telemetry.warnings) == ("GCRF", [], [])
    assert np.abs(block.epochs - EPOCHS).max() < 2000
    assert block.states == pytest.approx(STATES, abs=1e-5)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CLEAN, {"frame": "GCRF"}, "time_scale="),
        (CLEAN, {"time_scale": "UTC"}, "frame="),
        (text("time,eci_x,eci_y,eci_z", states=STATES[:, :3]), {"time_scale": "UTC"}, "frame="),
        (text(""), TOLD, "columns="),
        (text(f"time,{NAMES}", lambda t: f"03/04/2024 {t:%T}"), TOLD, "date_order="),
        (text(f"time,{NAMES}", lambda t: str(since(t, 1980, 1, 6))), TOLD | {"time_scale": "GPS"}, "time_format="),
        (DAYS, TOLD, "time_format=.*spreadsheet"),
        (text(f"utc,{NAMES}"), TOLD | {"time_scale": "GPS"}, "contradicts"),
        (text("time,x [ft],y [ft],z [ft]", states=STATES[:, :3]), TOLD, "'ft'"),
        (text(f"time,{NAMES}", states=FIXED), TOLD, "Earth-fixed"),
        (text("time,x,y,z", states=STATES[:, :3]), TOLD | {"frame": "ITRF"}, "inertial frame"),
        (
            text(
                f"time,{NAMES}",
                states=np.hstack([STATES[:, :3], STATES[:, 3:] - np.cross([0, 0, 7.292e-5], STATES[:, :3])]),
            ),
            TOLD,
            "velocities",
        ),
        (text("time,a_pos_x,a_pos_y,a_pos_z,b_pos_x,b_pos_y,b_pos_z"), TOLD, "object="),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_what_is_ambiguous_or_inconsistent_is_refused_with_the_way_out(content, options, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(content, **options)


def test_bad_rows_are_listed_by_line_and_a_leap_second_is_kept():
    rows = [
        "2016-12-31T23:59:59,7000000,0,0,3", "2016-12-31T23:59:60,7000000,7500,0,3",
        "2017-01-01T00:00:00,7000000,15000,0,3",
        "2017-01-01T00:00:01,7000000,oops,0,3", "2017-01-01T00:00:02,7000000,0,0,0",
        "2017-01-01T00:00:60,7000000,0,0,3",
        "2017-01-01T00:00:04,70000",
    ]  # fmt: skip
    telemetry = read("\n".join(["utc,x,y,z,fix_type", *rows]), frame="GCRF")
    assert np.diff(telemetry.blocks[0].epochs).tolist() == [10**9, 10**9]
    assert sorted(one.row for one in telemetry.rejected) == [5, 6, 7, 8]


def test_real_tables_load_as_they_are(data):
    cubesat = read((data / "cubesat-2021/gps_2021-03-09.csv").read_bytes())
    assert (cubesat.blocks[0].frame, cubesat.blocks[0].time_scale, cubesat.warnings) == ("ITRF", "UTC", [])
    assert sum("no fix" in one.reason for one in cubesat.rejected) == 1416 - 959
    assert len(cubesat.blocks[0].rows) > 920
    told = {"frame": "ITRF", "time_scale": "GPS"}
    truth = read((data / "grace-2010/grcb_truth.csv.gz").read_bytes(), columns=f"date,time,{NAMES}", **told)
    fixes = read((data / "grace-2010/LEOGPS_Results.txt.gz").read_bytes(), object="grcb", **told).blocks[0]
    assert truth.understood.units["vx"] == "dm/s"
    precise = truth.blocks[0].states[np.searchsorted(truth.blocks[0].epochs, fixes.epochs)]
    assert np.median(np.linalg.norm(precise[:, :3] - fixes.states[:, :3], axis=1)) < 100


@pytest.mark.parametrize(("a", "e", "step"), [(6.8e6, 0, 1), (7e6, 0.01, 900), (2.66e7, 0.7, 300), (4.2164e7, 0, 3600)])
@pytest.mark.parametrize("frame", ["GCRF", "ITRF"])
def test_the_cross_check_passes_true_orbits(a, e, step, frame, environment):
    start, times = (
        elements.from_equinoctial(a, e, 0, 0.01 if a > 4e7 else 0.5, 0, np.array([0.0])),
        step * np.arange(200.0),
    )
    here, soon, before = (elements.two_body_positions(start, times + shift) for shift in (0, 0.01, -0.01))
    epochs, noise = Epoch(int(EPOCHS[0])).plus(times), np.random.default_rng(1).normal(0, 50, (200, 3))
    states = np.hstack([here + noise, (soon - before) / 0.02])
    states = frames.convert(states, epochs, "GCRF", frame, environment.earth_orientation)
    assert motion.cross_check(Block(frame, "UTC", np.arange(200), epochs, states)) is None


@pytest.mark.slow
def test_fuzzed_files_are_read_or_cleanly_refused(data):
    messages = [oem.write("S", "GCRF", [(EPOCHS[:5], STATES[:5])], Epoch(0), [], xml) for xml in (False, True)]
    seeds = [(content[:1200], options) for content, options in SAME.values()] + [(one, {}) for one in messages]
    paths = [*sorted((data / "ccsds").glob("*/*")), data / "cubesat-2021/tle_2021-03-09.txt"]
    seeds += [(path.read_bytes()[:6000], {}) for path in paths]
    seeds.append((gzip.decompress(next((data / "swarm-2018").glob("*.gz")).read_bytes())[:3000], {}))
    pieces = [
        b"",
        b"\n",
        b",",
        b" ",
        b'"',
        b"-",
        b"9" * 30,
        b"1e999",
        b"nan",
        b"=",
        b"<",
        b":",
        b"\xff",
        b"0",
        b"\xc2\xb2",
        b"[",
    ]
    chance, refused = random.Random(1), 0
    for _ in range(4000):
        content, options = chance.choice(seeds)
        content = bytearray(content.encode() if isinstance(content, str) else content)
        for _ in range(chance.randint(1, 8)):
            at = chance.randrange(len(content) + 1)
            content[at : at + chance.choice((0, 1, 3, 20))] = chance.choice(pieces)
        try:
            assert all(np.isfinite(b.states[:, :3]).all() for b in read(bytes(content), **options).blocks)
        except InvalidInputError:
            refused += 1
    assert 400 < refused < 3600


@given(st.datetimes(datetime(1970, 1, 1), datetime(2101, 1, 1)), st.integers(0, 30), st.sampled_from(" 09TZ.:-é\0"))  # noqa: DTZ001
@settings(max_examples=1000)
def test_the_bulk_reader_of_times_agrees_with_the_full_one(when, at, other):
    texts = [when.isoformat(), f"{when}Z", when.isoformat()[:at] + other + when.isoformat()[at + 1 :]]
    for text, ns, good in zip(texts, *plain_times.read(texts, "UTC"), strict=True):
        assert not good or Epoch.parse(text).ns == ns
    assert plain_times.read(texts[:2], "UTC")[1].all() == (1972 <= when.year <= 2099)
