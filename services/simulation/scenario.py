"""What a simulation is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from services.astro.arrays import Vector
from services.astro.time import Epoch
from services.commands.cycle import Group
from services.commands.spacecraft import Spacecraft
from services.formation.design import MeanOrbit, Method


@dataclass(frozen=True)
class Navigation:
    """Fixes every `step_s`, fitted as in a real cycle. With no noise, the planner is told the true state.

    If not `filtered`, it is given one noisy state of each deputy, and the chief's true one. The paper's
    deadband law is then run whenever a deputy reaches its trigger, as if it were watched all the time.
    """

    sigma_position_m: float = 0.0
    sigma_velocity_m_s: float | None = None
    step_s: float | None = None
    arc_s: float | None = None
    filtered: bool = True


@dataclass(frozen=True)
class Execution:
    """Deviations of each burn: a share of its size, and an angle about each axis across it."""

    sigma_magnitude: float = 0.0
    sigma_pointing_deg: float = 0.0


@dataclass(frozen=True)
class Start:
    """A deputy's curvilinear offset from its station; with `from_chief`, from the chief."""

    position_rtn_m: Vector = (0.0, 0.0, 0.0)
    velocity_rtn_m_s: Vector = (0.0, 0.0, 0.0)
    from_chief: bool = False
    sigma_position_m: float = 0.0
    sigma_velocity_m_s: float = 0.0


@dataclass(frozen=True)
class Scenario:
    """`force_model` is the real world's; the planners' is the group's. With `control` off, nothing burns."""

    start: Epoch
    duration_s: float
    group: Group
    spacecraft: Mapping[str, Spacecraft]
    chief_orbit: MeanOrbit | None = None
    design_method: Method = "refined"
    offsets: Mapping[str, Start] = field(default_factory=dict)
    navigation: Navigation = field(default_factory=Navigation)
    execution: Execution = field(default_factory=Execution)
    force_model: Mapping[str, object] = field(default_factory=dict)
    density_scale: float = 1.0
    control: bool = True
