"""Writing the Modified ITC ephemerides of the Spaceflight Safety Handbook for Satellite Operators."""

import re
import unicodedata
from datetime import date

import numpy as np

from services.astro.arrays import Floats, Ints, norm
from services.astro.constants import MU_EARTH
from services.astro.time import NS, Epoch, to_iso
from services.formats.ccsds_out import in_rtn, lower_triangles

_MILLISECOND = NS // 1000
_TERMS_A_LINE = 7


def write(epochs: Ints, states: Floats, covariances: Floats | None, created: Epoch) -> str:
    """From EME2000, in order of time. Without covariances there are only the states' lines, never zeros."""
    step_s = np.diff(epochs).max(initial=0) / NS
    whole, kept = np.unique(_rounded(epochs), return_index=True)
    states = _moved(states[kept], (whole - epochs[kept]) / NS)
    times = to_iso(whole)
    lines = [
        f"created:{_in_header(str(created))}",
        f"ephemeris_start:{_in_header(times[0])} ephemeris_stop:{_in_header(times[-1])} step_size:{step_s:.12g}",
        "ephemeris_source:stationkeeper" + " (no covariance)" * (covariances is None),
        "UVW",
    ]
    triangles = [[]] * len(times) if covariances is None else lower_triangles(in_rtn(covariances[kept], states))
    for when, state, terms in zip(times, (states / 1e3).tolist(), triangles, strict=True):
        lines.append(" ".join([_by_day_of_year(when), *(f"{value:.10f}" for value in state)]))
        lines += (" ".join(terms[k : k + _TERMS_A_LINE]) for k in range(0, len(terms), _TERMS_A_LINE))
    return "\n".join(lines) + "\n"


def file_name(catalog_number: int | None, name: str, epochs: Ints, operational: bool, label: str) -> str:
    """An operational file replaces the one that is being screened; a special one is screened beside it."""
    start = _by_day_of_year(to_iso(_rounded(epochs[:1]))[0])[4:11]
    category = "Operational" if operational else "Special"
    return f"MEME_{catalog_number or 0:05}_{_field(name)}_{start}_{category}_{_field(label)}_UNCLASSIFIED.txt"


def _field(text: str) -> str:
    """Underscores part the fields of a file's name."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[A-Za-z0-9]+", plain))[:64] or "UNNAMED"


def _rounded(epochs: Ints) -> Ints:
    return (epochs + _MILLISECOND // 2) // _MILLISECOND * _MILLISECOND


def _moved(states: Floats, seconds: Floats) -> Floats:
    """The format's times end at the millisecond, and half of one is nearly 4 m of a low orbit."""
    gravity = -MU_EARTH * states[:, :3] / norm(states[:, :3])[:, None] ** 3
    return states + np.hstack([states[:, 3:], gravity]) * seconds[:, None]


def _in_header(iso: str) -> str:
    return f"{iso[:10]} {iso[11:19]} UTC"


def _by_day_of_year(iso: str) -> str:
    return f"{date.fromisoformat(iso[:10]):%Y%j}{iso[11:].replace(':', '')}"
