"""Between stored JSON documents and the frozen types that compute."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

from services.astro.arrays import Floats, Ints, as_vector
from services.astro.dynamics import Burn, Push
from services.astro.events import Window
from services.astro.state import State
from services.astro.station import Site
from services.astro.time import Epoch, to_iso
from services.commands.contacts import Contacts
from services.commands.cycle import Group
from services.commands.planning import Strategy
from services.commands.spacecraft import Spacecraft
from services.commands.windows import Constraints
from services.errors import ConflictError
from services.estimation.determination import FitOptions
from services.estimation.parameters import Empirical, Impulse
from services.formation.deadband import Deadband
from services.formation.design import MeanOrbit
from services.formation.differential_drag import DifferentialDrag
from services.formation.lqr_pwm import LqrPwm
from services.formation.optimal import FormationOptimal
from services.formats.reader import read_orbit
from services.geo import line_of_sight
from services.geo.geo_ei import GeoEi
from services.geo.restoration import Restoration
from services.operations.records import Document
from services.simulation.scenario import Execution, Navigation, Scenario, Start

T = TypeVar("T")

STRATEGIES: dict[str, type[Strategy]] = {
    "lqr_pwm": LqrPwm,
    "deadband": Deadband,
    "differential_drag": DifferentialDrag,
    "formation_optimal": FormationOptimal,
    "geo_ei": GeoEi,
}


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def load(kind: type[T], document: Document) -> T:
    """A dataclass from a document with the same field names. Other fields are passed over."""
    return _adapter(kind).validate_python(document)  # type: ignore[arg-type]


def group_from(config: Document) -> Group:
    chosen, limits = config["strategy"], config.get("constraints", {})
    strategy = load(STRATEGIES[chosen["kind"]], chosen | {"arrive_by": optional_epoch(chosen.get("arrive_by"))})
    windows = _windows(limits.get("forbidden_windows", ()))
    constraints = Constraints(windows, limits.get("no_burns_in_eclipse", False))
    return Group(
        strategy,
        config["lead_time_s"],
        config.get("min_separation_m"),
        constraints,
        fit_options(config.get("estimation", {})),
    )


def scenario_from(document: Document) -> Scenario:
    group = group_from(document["group"])
    duration_s = document["cycles"] * group.strategy.cycle_s if "cycles" in document else document["duration_s"]
    return Scenario(
        Epoch.parse(document["start"]),
        duration_s,
        group,
        {id: load(Spacecraft, document["spacecraft"][id]) for id in group.strategy.member_ids},
        load(MeanOrbit, document["chief_orbit"]) if "chief_orbit" in document else None,
        document["design_method"],
        {id: load(Start, offset) for id, offset in document["offsets"].items()},
        load(Navigation, document["navigation"]),
        load(Execution, document["execution"]),
        document.get("force_model", {}),
        document["density_scale"],
        document["control"],
    )


def state_from(document: Document) -> State:
    epoch = Epoch.parse(document["epoch"], document.get("time_scale", "UTC"))
    return State(epoch, as_vector(document["position_m"]), as_vector(document["velocity_m_s"]), document["frame"])


def state_document(state: State) -> Document:
    return {
        "epoch": str(state.epoch),
        "frame": state.frame,
        "position_m": list(state.position_m),
        "velocity_m_s": list(state.velocity_m_s),
    }


def burn_from(document: Document) -> Burn:
    start, direction = Epoch.parse(document["start"]), as_vector(document["direction_rtn"])
    return Burn(start, document["duration_s"], document["thrust_n"], document["isp_s"], direction)


def burn_document(burn: Burn) -> Document:
    return asdict(burn) | {"start": str(burn.start), "direction_rtn": list(burn.direction_rtn)}


def push_from(document: Document) -> Push:
    start, end = Epoch.parse(document["start"]), Epoch.parse(document["end"])
    return Push(start, end, document["axis"], document["acceleration_m_s2"], document["shape"])


def push_document(push: Push) -> Document:
    return asdict(push) | {"start": str(push.start), "end": str(push.end)}


def optional_epoch(text: str | None) -> Epoch | None:
    return None if text is None else Epoch.parse(text)


def fit_options(document: Document) -> FitOptions:
    plain = {
        name: document[name]
        for name in ("force_model", "method", "process_noise_m2_s3", "detect_burns")
        if name in document
    }
    terms, guess = document.get("empirical_accelerations"), document.get("first_guess")
    return FitOptions(
        empirical=None if terms is None else tuple(load(Empirical, term) for term in terms),
        impulses=tuple(Impulse(Epoch.parse(one["start"]), one["duration_s"]) for one in document.get("burn_times", ())),
        first_guess=read_orbit(guess) if isinstance(guess, str) else state_from(guess) if guess else None,
        **plain,
    )


def state_rows(epochs: Ints, states: Floats) -> list[Document]:
    pairs = zip(to_iso(epochs), states.tolist(), strict=True)
    return [{"epoch": f"{when}Z", "position_m": state[:3], "velocity_m_s": state[3:]} for when, state in pairs]


def restoration_from(slot: Strategy, chosen: Document) -> Restoration:
    sights = slot.line_of_sight if isinstance(slot, GeoEi) else ()
    sight = next((one for one in sights if list(one.between) == chosen["between"]), None)
    if sight is None or not isinstance(slot, GeoEi):
        raise ConflictError("the group no longer has this line of sight")
    impulses = (
        line_of_sight.Impulse(Epoch.parse(i["epoch"]), "RTN".index(i["axis"]), i["delta_v_m_s"])
        for i in chosen["impulses"]
    )
    return Restoration(
        slot, sight, chosen["spacecraft_id"], line_of_sight.Option(tuple(impulses), Epoch.parse(chosen["restored_at"]))
    )


def _windows(listed: Iterable[Document]) -> tuple[Window, ...]:
    return tuple((Epoch.parse(one["start"]), Epoch.parse(one["end"])) for one in listed)


def contacts_from(document: Document) -> Contacts:
    given = {id: _windows(windows) for id, windows in document["given"].items()}
    return Contacts(
        given, tuple(load(Site, one) for one in document["stations"]), document.get("uplink_s", Contacts.uplink_s)
    )
