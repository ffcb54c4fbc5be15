"""Work that commands nothing.
It owns designs, line-of-sight studies, simulations and the example scenarios.
"""

from services.operations.studies.designs import (
    FORMATION_DESIGN,
    FORMATION_DESIGNS,
    FormationDesign,
    FormationDesignRequest,
    SlotDesign,
    design_formation,
    design_slot,
)
from services.operations.studies.examples import EXAMPLES, Example, example_scenarios
from services.operations.studies.line_of_sight import (
    LINE_OF_SIGHT,
    LINE_OF_SIGHT_STUDIES,
    LineOfSightRequest,
    LineOfSightStudy,
    choose_option,
    request_line_of_sight,
)
from services.operations.studies.simulations import (
    SIMULATION_RUN,
    SIMULATIONS,
    Simulation,
    request_simulation,
    simulate_once,
    simulation_of,
    simulation_report,
)

__all__ = [
    "EXAMPLES", "FORMATION_DESIGN", "FORMATION_DESIGNS", "LINE_OF_SIGHT", "LINE_OF_SIGHT_STUDIES", "SIMULATIONS",
    "SIMULATION_RUN", "Example", "FormationDesign", "FormationDesignRequest", "LineOfSightRequest", "LineOfSightStudy",
    "Simulation", "SlotDesign", "choose_option", "design_formation", "design_slot", "example_scenarios",
    "request_line_of_sight", "request_simulation", "simulate_once", "simulation_of", "simulation_report",
]  # fmt: skip
