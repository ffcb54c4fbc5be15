"""What is on record of the spacecraft, their groups and the stations.
It owns burns, drag areas, calibrations and the propellant ledger.
"""

from services.operations.fleet.burns import (
    AREAS,
    BURNS,
    AreaRow,
    BurnCalibration,
    BurnRow,
    BurnStatus,
    GivenBurn,
    OutsideBurn,
    StoredBurn,
    areas_since,
    balance_ledger,
    burns_since,
    list_burns,
    mass_after_all_burns,
    record_outside_burn,
)
from services.operations.fleet.groups import (
    GROUP_LABELS,
    GROUPS,
    MEMBERS,
    GroupRow,
    Hold,
    Membership,
    PendingApproval,
    StoredGroup,
    find_group,
    groups_of,
    is_foreign,
    list_groups,
    make_due,
    neighbours_of,
    note_telemetry,
)
from services.operations.fleet.propellant import Ledger, propellant_ledger
from services.operations.fleet.spacecraft import (
    SPACECRAFT,
    SPACECRAFT_LABELS,
    ContactWindows,
    Gauging,
    SpacecraftRow,
    StoredSpacecraft,
    get_contacts,
    get_spacecraft,
    in_service,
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
    "AREAS", "BURNS", "GROUPS", "GROUP_LABELS", "MEMBERS", "SPACECRAFT", "SPACECRAFT_LABELS", "STATIONS", "AreaRow",
    "BurnCalibration", "BurnRow", "BurnStatus", "ContactWindows", "Gauging", "GivenBurn", "GroupRow", "Hold", "Ledger",
    "Membership", "OutsideBurn", "PendingApproval", "SpacecraftRow", "StoredBurn", "StoredGroup", "StoredSpacecraft",
    "ThrusterCalibration", "areas_since", "balance_ledger", "burns_since", "calibrations", "find_group", "get_contacts",
    "get_spacecraft", "get_station", "groups_of", "in_service", "is_foreign", "list_burns", "list_calibrations",
    "list_groups", "list_spacecraft", "list_stations", "make_due", "mass_after_all_burns", "neighbours_of",
    "note_measured_burns", "note_telemetry", "propellant_ledger", "put_contacts", "put_station", "record_outside_burn",
]  # fmt: skip
