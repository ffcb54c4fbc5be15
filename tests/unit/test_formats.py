import gzip

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.astro import elements
from services.astro.time import Epoch
from services.errors import InvalidInputError
from services.formats import csv_out, oem
from services.formats.environment_files import read_cssi
from services.formats.reader import read_telemetry
from services.formats.telemetry import FileOptions
from tests.fleet import EPOCH

SP3 = """#dV2024  3  1  0  0  0.00000000       3 ORBIT IGS20 FIT  XXX
%c M  cc TAI ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc
*  2024  3  1  0  0 37.00000000
PL01 -7000.0000000     0.0000000     1.0000000 999999.999999
VL01     0.0000000-10000.0000000-74000.0000000 999999.999999
PL02  7100.0000000     0.0000000     1.0000000 999999.999999
*  2024  3  1  0  1 37.00000000
PL01     0.0000000     0.0000000     0.0000000 999999.999999
*  2024  3  1  0  2 37.00000000
PL01 -6900.0000000     0.0000000  -800.00
"""
EPOCHS = EPOCH.plus([0, 60, 120])
STATES = elements.from_equinoctial(7e6, 0.01, 0, 0.2, 0, np.array([0, 0.06, 0.12]))
OEM = oem.write("SAT", "EME2000", [(EPOCHS, STATES)], EPOCH, [])


def read(text, **options):
    return read_telemetry(text.encode() if isinstance(text, str) else text, FileOptions(**options))


def test_sp3_touching_fields_units_time_system_and_bad_records():
    telemetry = read(SP3, object="L01")
    (block,) = telemetry.blocks
    assert (block.frame, block.epochs.tolist()) == ("ITRF", [EPOCH.ns])
    assert block.states[0] == pytest.approx([-7e6, 0, 1e3, 0, -1000, -7400])
    assert [rejection.row for rejection in telemetry.rejected] == [8, 10]
    assert "cut short" in telemetry.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (SP3, {}, "L01, L02"),
        (SP3, {"object": "G05"}, "not in the file"),
        (SP3, {"object": "L01", "time_scale": "GPS"}, "contradicts"),
        (SP3.replace("TAI", "ccc"), {"object": "L01"}, "time_scale="),
        (SP3.replace("TAI", "GLO"), {"object": "L01"}, "GLO"),
        (OEM, {"frame": "GCRF"}, "contradicts"),
        (OEM.replace("EARTH", "MARS"), {}, "MARS"),
        (OEM.replace("UTC", "TDB"), {}, "TDB"),
        (OEM.replace("META_STOP", ""), {}, "metadata"),
        ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><oem id="CCSDS_OEM_VERS">&b;</oem>', {}, "DOCTYPE"),
    ],
)
def test_nothing_is_guessed(text, options, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(text, **options)


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.booleans(),
)
def test_an_oem_reads_the_same_however_it_was_saved(encoding, line_end, packed):
    data = OEM.replace("\n", line_end).encode(encoding)
    (block,) = read(gzip.compress(data) if packed else data).blocks
    assert block.epochs.tolist() == EPOCHS.tolist()
    assert block.states == pytest.approx(STATES, abs=1e-4)


def test_the_iss_file_is_the_same_in_kvn_and_xml(data):
    kvn, xml = (read((data / f"iss/ISS.OEM_J2K_EPH.{kind}.gz").read_bytes()).blocks[0] for kind in ("txt", "xml"))
    assert kvn.epochs.tolist() == xml.epochs.tolist()
    assert np.abs(kvn.states - xml.states).max() < 1e-6


def test_the_published_space_weather_file_gives_the_indices_of_its_rows(data, environment):
    weather = read_cssi(gzip.decompress((data / "space-weather/sw19571001.txt.gz").read_bytes()).decode())
    storm = 60441.1  # 2024-05-11, the first three hours
    assert weather.indices(storm)[2][:2].tolist() == [271, 400]
    assert np.hstack(weather.indices(storm)) == pytest.approx(np.hstack(environment.space_weather.indices(storm)))
    assert weather.warnings(EPOCH, EPOCH) == []
    assert "stale" in weather.warnings(EPOCH, Epoch.parse("2030-01-01T00:00:00"))[0]


def test_text_in_a_csv_cannot_become_a_formula():
    assert csv_out.write(["a", "b"], [["=1+1", -2.5]]).splitlines()[1] == "'=1+1,-2.5"
