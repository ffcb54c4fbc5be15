"""Loaders for the real flight data that STATIONKEEPER_TEST_DATA points to."""

import csv
import gzip
import re

import numpy as np

from services.astro import frames
from services.astro.time import Epoch, to_iso
from services.estimation.measurements import Fixes
from services.formats.environment_files import bundled_environment
from services.formats.mean_elements import tle_pairs, tle_state
from services.formats.reader import read_telemetry
from services.formats.telemetry import FileOptions


def sp3_states(paths, name=None):
    """Epochs and ITRF states of one object over several files."""
    blocks = [read_telemetry(path.read_bytes(), FileOptions(object=name)).blocks[0] for path in paths]
    epochs, first = np.unique(np.concatenate([block.epochs for block in blocks]), return_index=True)
    return epochs, np.vstack([block.states for block in blocks])[first]


def as_fixes(epochs, itrf_states, sigma=np.nan):
    states = Fixes.of(epochs, itrf_states).states
    return Fixes.of(
        epochs, frames.convert(states, epochs, "ITRF", "GCRF", bundled_environment().earth_orientation), sigma
    )


def grace_fixes(data, letter):
    """Epochs and ITRF states of the point fixes, whose velocities are unusable."""
    with gzip.open(data / "grace-2010/LEOGPS_Results.txt.gz", "rt") as file:
        rows = [line.split() for line in list(file)[1:] if line.strip()]
    first = {"A": 2, "B": 11}[letter]
    epochs = np.array([Epoch.parse(f"{row[0]}T{row[1]}", "GPS").ns for row in rows])
    return epochs, np.array([row[first : first + 6] for row in rows], float)


def grace_truth(data, letter):
    with gzip.open(data / f"grace-2010/grc{letter.lower()}_truth.csv.gz", "rt") as file:
        rows = [line.split(",") for line in file if line.strip()]
    days = ["-".join(part.zfill(2) for part in reversed(row[0].split("/"))) for row in rows]
    epochs = np.array([Epoch.parse(f"{day}T{row[1]}", "GPS").ns for day, row in zip(days, rows, strict=True)])
    return epochs, np.array([row[2:5] for row in rows], float) * 1e3


def grace_range(data):
    with gzip.open(data / "grace-2010/grc_kb_rng.csv.gz", "rt") as file:
        rows = [line.split(",") for line in file if line.startswith("27/")]
    epochs = np.array([Epoch.parse(f"2010-07-27T{row[1]}", "GPS").ns for row in rows])
    return epochs, np.array([row[2] for row in rows], float)


def telemetry_body(epochs, states, frame, time_scale="UTC", **more):
    rows = [
        {"epoch": when, "position_m": state[:3]} | ({"velocity_m_s": state[3:]} if state[3:] else {})
        for when, state in zip(to_iso(epochs, time_scale), states.tolist(), strict=True)
    ]
    return {"frame": frame, "time_scale": time_scale, "states": rows, **more}


def cubesat_rows(data):
    """Epochs and ITRF states of every row, those without a fix included."""
    with (data / "cubesat-2021/gps_2021-03-09.csv").open() as file:
        rows = [line.strip().split(",") for line in list(file)[1:]]
    return np.array([Epoch.parse(row[0]).ns for row in rows]), np.array([row[1:7] for row in rows], float)


def w3b_stations(data):
    text = (data / "w3b-2010/od_test_W3.in").read_text()

    def each(name):
        return re.findall(rf"^ground\.station\.{name}\s*\[\d\]\s*=\s*(\S+)", text, re.MULTILINE)

    rows = zip(each("name"), each("latitude"), each("longitude"), each("altitude"), strict=True)
    noise = {"sigma_range_m": 20, "sigma_angle_deg": 0.02, "range_bias_sigma_m": 30e3, "angle_bias_sigma_deg": 0.5}
    return {
        n: {"latitude_deg": float(a), "longitude_deg": float(b), "altitude_m": float(c), **noise} for n, a, b, c in rows
    }


def w3b_measurements(data):
    rows = [line.split() for line in (data / "w3b-2010/W3B.aer").read_text().splitlines() if line.startswith("20")]
    return [
        {"epoch": epoch, "station": station}
        | (
            {"range_m": float(x[0]) * 1e3}
            if kind == "RANGE"
            else {"azimuth_deg": float(x[0]), "elevation_deg": float(x[1])}
        )
        for epoch, kind, station, *x in rows
    ]


def element_sets(path):
    """Each set's epoch and its two lines, in order of time."""
    found = {tle_state(first, second).epoch: f"{first}\n{second}\n" for _, first, second in tle_pairs(path.read_text())}
    return sorted(found.items())


def logged_burns(data, name):
    """Their times, in order. Fengyun's log is in UTC+8."""
    if name == "Fengyun-4A":
        lines = (data / "fengyun/manFY4A.txt.fy").read_text().split("\n")
        return sorted(Epoch.parse(line.split('"')[1][:19]) + -8 * 3600 for line in lines if line.strip())
    with (data / "leo-missions/burns.csv").open() as file:
        return sorted(Epoch.parse(row["mid_time"]) for row in csv.DictReader(file) if row["satellite"] == name)


def telstar(data):
    """The stations by name, and the ranges."""
    with (data / "telstar-2023/stations.csv").open() as sites, (data / "telstar-2023/ranges.csv").open() as ranges:
        stations = {row.pop("station"): {name: float(x) for name, x in row.items()} for row in csv.DictReader(sites)}
        rows = [
            {"epoch": row["utc"], "station": row["station"], "range_m": float(row["range_m"])}
            for row in csv.DictReader(ranges)
        ]
    return stations, rows
