"""From what is known of the spacecraft to their orbits, and how far those can be trusted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from services.astro.arrays import norm
from services.astro.dynamics import AreaChange, Body, Burn
from services.astro.environment import Environment
from services.astro.ephemeris import Ephemeris
from services.astro.process_noise import NoiseScales
from services.astro.state import State
from services.astro.time import Epoch
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft
from services.cycle.published import following
from services.errors import EstimationError, InvalidInputError, PropagationError
from services.estimation.determination import FitOptions, Observations, determine, usual_arc_s
from services.estimation.dump_record import DumpRecord
from services.estimation.routine import Routine
from services.estimation.solution import Solution

# In lengths of the usual fit arc: telemetry older than the first is stale, than the second unusable.
STALE_ARCS, UNUSABLE_ARCS = 1.0, 7.0
_COARSE_M = 1000.0


@dataclass(frozen=True)
class Evidence:
    """All that is known of one spacecraft. `body` has the mass before the burns.

    `in_doubt` and `commanded_until` are as in Member. `noise_scales` come from the scores of its earlier predictions.
    `small_burns` are those of its earlier fits; without that record, no momentum dumps are learnt.
    An `ephemeris` takes the place of the observations, and of a fit.
    """

    spacecraft: Spacecraft
    body: Body
    burns: tuple[Burn, ...]
    observations: Observations
    areas: tuple[AreaChange, ...] = ()
    in_doubt: tuple[Burn | AreaChange, ...] = ()
    commanded_until: Epoch | None = None
    noise_scales: NoiseScales = field(default_factory=NoiseScales)
    small_burns: DumpRecord | None = None
    ephemeris: Ephemeris | None = None

    def fit(self, environment: Environment, options: FitOptions, observer: tuple[str, Solution] | None) -> Solution:
        routine = Routine(self.spacecraft.declared_dumps(Epoch(0)), self.small_burns)
        observations = replace(self.observations, routine=routine)
        return determine(observations, self.body, self.burns, environment, options, observer, self.areas)

    def having_seen(self, other: DumpRecord) -> "Evidence":
        return replace(self, small_burns=other.after(self.small_burns)) if self.small_burns else self

    def member(self, id: str, orbit: Solution) -> Member:
        return Member(
            id,
            self.spacecraft,
            orbit.state,
            orbit.dynamics,
            orbit.covariance,
            self.in_doubt,
            self.commanded_until,
            orbit.disturbances(self.noise_scales),
        )

    def doubts(self, id: str, orbit: Solution) -> list[str]:
        found = [f"{id}'s orbit is suspect: {doubt}" for doubt in orbit.doubts]
        found += [f"{id}: {notice}" for notice in orbit.notices]
        sigmas = self.observations.fixes.sigma_position_m
        if len(sigmas) and (sigmas >= _COARSE_M).all():
            found.append(f"{id}'s fixes are all of low accuracy, as TLEs are: {sigmas.min():.0f} m or worse")
        elif len(self.observations.sets) and not (len(sigmas) or self.observations.tracking):
            found.append(f"{id}'s orbit rests on element sets alone, which are of low accuracy and show burns late")
        return found


def fits(
    evidence: Mapping[str, Evidence], options: FitOptions, environment: Environment
) -> Iterator[tuple[str, Solution | str]]:
    """Each member's orbit, or why it has none. One that another measures is fitted after it, and against it."""
    solutions: dict[str, Solution] = {}
    to_fit = ((id, known) for id, known in evidence.items() if not known.ephemeris)
    for id, known in sorted(to_fit, key=lambda item: bool(item[1].observations.sightings)):
        observers = [one.source for one in known.observations.sightings if one.source in solutions]
        observer = (observers[0], solutions[observers[0]]) if observers else None
        try:
            solutions[id] = known.fit(environment, options, observer)
        except (EstimationError, PropagationError, InvalidInputError) as error:
            yield id, f"no orbit for {id} from its telemetry: {error}"
        else:
            yield id, solutions[id]


def followed(evidence: Mapping[str, Evidence], as_of: Epoch, environment: Environment) -> dict[str, Member | str]:
    """Those that have an ephemeris, or why it is of no use."""
    found: dict[str, Member | str] = {}
    for id, known in evidence.items():
        try:
            if known.ephemeris:
                member = following(id, known.spacecraft, known.ephemeris, as_of, environment)
                found[id] = stale(id, member.state, member.state.epoch, as_of, UNUSABLE_ARCS) or member
        except (PropagationError, InvalidInputError) as error:
            found[id] = f"no orbit for {id} from its ephemeris: {error}"
    return found


def arc_s_of(state: State) -> float:
    return usual_arc_s(float(norm(state.position_m)))


def stale(id: str, state: State, last_seen: Epoch, as_of: Epoch, arcs: float) -> str | None:
    """In words, if the telemetry ends more than so many usual arcs before as_of."""
    if (age := as_of - last_seen) > arcs * arc_s_of(state):
        return f"{id}'s telemetry is stale: it ends at {last_seen}, {age / 3600:.0f} h before as_of"
    return None
