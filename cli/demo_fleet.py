"""The demo's groups and spacecraft, and where they start."""

from typing import Any

from services.astro.dynamics import Body, Dynamics, ForceModel
from services.astro.state import State
from services.astro.time import Epoch
from services.formats.environment_files import bundled_environment
from services.geo.geo_ei import GeoEi
from services.shapes import load
from services.simulation import orbits

Document = dict[str, Any]

_LEO: Document = {
    "mass_kg": 100.0, "dry_mass_kg": 85.0, "drag_area_m2": 1.0, "cd": 2.2, "srp_area_m2": 1.0, "cr": 1.3,
    "thrusters": [{"id": "main", "thrust_n": 1.0, "isp_s": 220.0, "min_on_s": 0.1, "max_on_s": 300.0, "slew_s": 180.0}],
}  # fmt: skip
_DRAG: Document = {
    "mass_kg": 100.0,
    "drag_area_m2": 2.0,
    "drag_area_range_m2": [1, 3],
    "cd": 2.2,
    "srp_area_m2": 2.0,
    "cr": 1.3,
}
_GEO: Document = {
    "mass_kg": 3000.0, "dry_mass_kg": 2400.0, "drag_area_m2": 113.0, "cd": 2.2, "srp_area_m2": 113.0, "cr": 1.3,
    "thrusters": [
        {"id": name, "thrust_n": 10.0, "isp_s": 290.0, "min_on_s": 0.1, "direction_rtn": direction}
        for name, direction in {"east": [0, 1, 0], "west": [0, -1, 0], "north": [0, 0, 1], "south": [0, 0, -1]}.items()
    ],
}  # fmt: skip
_SLOT: Document = {
    "kind": "geo_ei", "longitude_deg": 19.2, "longitude_half_width_deg": 0.1, "latitude_half_width_deg": 0.1,
    "cycle_days": 14, "eccentricity_radius": 2.25e-4,
    "members": [
        {"id": f"demo-geo-{k}", "eccentricity_centre": [1.5e-4 * x, 1.5e-4 * y],
         "inclination_centre_deg": [0.015 * x, 0.015 * y]}
        for k, (x, y) in enumerate([(1, 0), (-0.5, 0.87), (-0.5, -0.87)], 1)
    ],
}  # fmt: skip


def _pair(kind: str, chief: str, deputy: str, separation_m: float, **more: float) -> Document:
    geometry = {"kind": "along_track", "separation_m": separation_m}
    return {
        "kind": kind,
        "chief": chief,
        "deputies": [{"id": deputy, "geometry": geometry}],
        "horizon_s": 43200,
        **more,
    }


# By id: the group, and what each of its spacecraft is.
GROUPS: dict[str, tuple[Document, Document]] = {
    "demo-slot": ({"name": "Collocated slot, 19.2° E", "min_separation_m": 5000, "strategy": _SLOT}, _GEO),
    "demo-formation": (
        {"name": "LQR/PWM pair", "strategy": _pair("lqr_pwm", "demo-chief", "demo-deputy", 200e3)},
        _LEO,
    ),
    "demo-drag": (
        {
            "name": "Drag-only pair",
            "strategy": _pair("differential_drag", "demo-drag-1", "demo-drag-2", 10e3, tolerance_m=250),
        },
        _DRAG,
    ),
}
_ORBITS = {"lqr_pwm": (585e3, 10.0, 210e3), "differential_drag": (450e3, 97.2, 12e3)}


def launch(strategy: Document, spacecraft: Document, epoch: Epoch) -> dict[str, tuple[State, Dynamics]]:
    body, environment = load(Body, spacecraft), bundled_environment()
    if strategy["kind"] == "geo_ei":
        slot, dynamics = load(GeoEi, strategy), Dynamics(ForceModel(8, 8, sun_moon=True, srp=True), body)
        return {one.id: (orbits.on_station(epoch, slot, one, dynamics, environment), dynamics) for one in slot.members}
    altitude_m, inclination_deg, apart_m = _ORBITS[strategy["kind"]]
    chief = orbits.circular(epoch, altitude_m, inclination_deg)
    dynamics = Dynamics(ForceModel.suited_to(chief.array), body)
    deputy = orbits.ahead_of(chief, apart_m, dynamics, environment)
    return {strategy["chief"]: (chief, dynamics), strategy["deputies"][0]["id"]: (deputy, dynamics)}
