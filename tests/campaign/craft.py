"""A spacecraft twice over: what it really does, and what the service has been told or shown of that."""

from dataclasses import dataclass, field

from tests.campaign.flight import Burn, Point, fly

FIX_SIGMA_M = 3.0
# A burn that went otherwise than told is shown once this many fixes follow it, and it has moved the last this far.
_FIXES_TO_SHOW, _SHOWN_M = 3, 20 * FIX_SIGMA_M


@dataclass(eq=False)
class Record:
    """One burn. `told` is None where the service believes in no such burn, and `real` where none fires."""

    planned: Burn
    told: Burn | None = None
    real: Burn | None = None
    set_id: str | None = None
    command_id: str | None = None
    burn_id: str | None = None
    reported: bool = False

    @property
    def untold_n_s(self):
        told, real = (burn.impulse_n_s if burn else 0.0 for burn in (self.told, self.real))
        return abs(told - real)


@dataclass(eq=False)
class Craft:
    """`fixes` are the true points of which the service has had a measurement. `doubted` has, for each set in doubt,
    its burns in order."""

    role: str
    id: str
    config: dict
    point: Point
    records: list[Record] = field(default_factory=list)
    fixes: list[Point] = field(default_factory=list)
    doubted: dict[str, list[Record]] = field(default_factory=dict)
    gauging: tuple[float, float] | None = None

    @property
    def real_burns(self):
        return [record.real for record in self.records if record.real]

    @property
    def told_burns(self):
        return [record.told for record in self.records if record.told]

    @property
    def unshown(self):
        """The burns, past or to come, that differ from what was told, and that the fixes do not yet make plain."""
        return [record for record in self.records if record.untold_n_s and not self._is_shown(record)]

    def _is_shown(self, record):
        after_s = [fix.time - record.planned.end for fix in self.fixes if fix.time > record.planned.end]
        return len(after_s) >= _FIXES_TO_SHOW and record.untold_n_s / self.point.mass_kg * after_s[-1] > _SHOWN_M

    def known_flights(self, more, end, sharp_eyed):
        """What can be foreseen with these further burns: a flight for each way that the sets in doubt may have gone.

        They start at the last fix or, unless `sharp_eyed`, at the last before any burn that is only half shown.
        """
        limit = self.fixes[-1].time
        if not sharp_eyed:
            limit = min([limit, *(record.planned.start for record in self.unshown)])
        start = next(fix for fix in reversed(self.fixes) if fix.time <= limit)
        ways = [[]]
        for records in self.doubted.values():
            counts = {0, sum(bool(record.real) for record in records), len(records)}
            ways = [way + [record.planned for record in records[:count]] for way in ways for count in counts]
        return [fly(start, [*self.told_burns, *more, *way], end) for way in ways]

    def is_free(self, burn):
        return not any(burn.overlaps(one, 600) for r in self.records for one in (r.planned, r.real) if one)
