"""The propellant ledger."""

from typing import Annotated

from sqlalchemy import Connection

from services.astro.arrays import norm
from services.astro.time import Epoch
from services.operations.fleet.burns import ACTING, BURNS, StoredBurn, burns_since
from services.operations.fleet.spacecraft import SPACECRAFT, Gauging
from services.operations.platform import Paging
from services.shapes import Answer, about, values_of


class LedgerEntry(StoredBurn):
    delta_v_m_s: float | None
    mass_after_kg: float


class Ledger(Answer):
    mass_kg: Annotated[float, about("After all burns that are executed or on board")]
    propellant_left_kg: float | None
    entries: list[LedgerEntry]
    gauging: Annotated[Gauging | None, about("The latest, which the masses count from")] = None


def propellant_ledger(connection: Connection, spacecraft_id: str, most: int) -> Ledger:
    """The latest burns, oldest first, each with the mass that it leaves."""
    spacecraft = SPACECRAFT.find(connection, spacecraft_id)
    latest = BURNS.page(connection, Paging(limit=most), spacecraft_id=spacecraft_id, status=ACTING).items
    mass, flown = burns_since(connection, spacecraft, min((row.end for row in latest), default=Epoch(0)))
    entries = []
    for row in flown:
        delta_v = float(norm(row.expected.delta_v_rtn(mass))) if mass > row.propellant_kg else None
        mass -= row.propellant_kg
        entries.append(LedgerEntry(**values_of(row.answer), delta_v_m_s=delta_v, mass_after_kg=mass))
    dry = spacecraft.config.dry_mass_kg
    return Ledger(
        mass_kg=mass,
        propellant_left_kg=None if dry is None else mass - dry,
        entries=entries,
        gauging=spacecraft.gauging,
    )
