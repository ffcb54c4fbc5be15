"""What is on record of the spacecraft, their groups and the stations.
It owns burns, drag areas, calibrations and the propellant ledger.
"""

from services.operations.fleet.burns import (
    AREAS,
    BURNS,
    AreaRow,
    BurnCalibration,
    BurnRow,
    GivenBurn,
    OutsideBurn,
    StoredBurn,
    areas_since,
    burns_since,
    check_mass_left,
    list_burns,
    mass_after_all_burns,
    record_outside_burn,
)
from services.operations.fleet.groups import (
    GROUPS,
    MEMBERS,
    GroupRow,
    Membership,
    StoredGroup,
    find_group,
    groups_of,
    list_groups,
    note_telemetry,
)
from services.operations.fleet.propellant import Ledger, propellant_ledger
from services.operations.fleet.spacecraft import (
    SPACECRAFT,
    ContactWindows,
    SpacecraftRow,
    StoredSpacecraft,
    get_contacts,
    get_spacecraft,
    list_spacecraft,
    put_contacts,
)
from services.operations.fleet.stations import STATIONS, get_station, list_stations, put_station
from services.operations.fleet.thrusters import (
    ThrusterCalibration,
    calibrations,
    list_calibrations,
    note_measured_burns,
)

__all__ = [
    "AREAS", "BURNS", "GROUPS", "MEMBERS", "SPACECRAFT", "STATIONS", "AreaRow", "BurnCalibration", "BurnRow",
    "ContactWindows", "GivenBurn", "GroupRow", "Ledger", "Membership", "OutsideBurn", "SpacecraftRow", "StoredBurn",
    "StoredGroup", "StoredSpacecraft", "ThrusterCalibration", "areas_since", "burns_since", "calibrations",
    "check_mass_left", "find_group", "get_contacts", "get_spacecraft", "get_station", "groups_of", "list_burns",
    "list_calibrations", "list_groups", "list_spacecraft", "list_stations", "mass_after_all_burns",
    "note_measured_burns", "note_telemetry", "propellant_ledger", "put_contacts", "put_station", "record_outside_burn",
]  # fmt: skip
