"""Orbit determination: from measurements to a judged solution."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from services.astro import elements
from services.astro.constants import DAY
from services.astro.dynamics import AreaChange, Body, Burn, Dynamics, ForceChoices, ForceModel
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN
from services.errors import EstimationError, PropagationError
from services.estimation import batch, dump_fit, element_jumps, first_guess, ground, quality, relative, report
from services.estimation.dump_record import DumpRecord
from services.estimation.element_sets import ElementSeries, ElementSets
from services.estimation.measurements import Fixes, Series
from services.estimation.parameters import Empirical, Impulse, Parameters
from services.estimation.routine import Routine
from services.estimation.sequential import run_filter
from services.estimation.solution import Solution
from services.shapes import Flag, Number, Request, about, all_different

FEWEST_FIXES = 4
_GUESSES_TRIED = 4
_STEADY_PUSH, _SIGNIFICANT = Empirical(term="constant", axes="t", sigma_m_s2=1e-9), 3.0
_ANY_PUSH = Empirical(term="constant", axes="t", sigma_m_s2=1e-5)
_CLEARLY_BETTER, _ENOUGH_TO_JUDGE = 0.75, 30
_LEFT_OUT = (
    "{} of {} element sets were left out: fixes cover their time, they do not have the latest burn, "
    "or they are too old for this much drag"
)


@dataclass(frozen=True)
class Observations:
    """`earlier` is a known orbit to start from where the measurements give no first guess.

    `first_guess` and `impulses` are what a user adds to the measurements: where to start, and when burns were made.
    `usual_rms` is what each station's measurements of each kind have left in earlier fits, and `routine` what is
    known of the spacecraft's momentum dumps.
    """

    fixes: Fixes
    tracking: tuple[ground.GroundSeries, ...] = ()
    sightings: tuple[relative.Sighting, ...] = ()
    earlier: State | None = None
    first_guess: State | None = None
    impulses: tuple[Impulse, ...] = ()
    sets: ElementSets = field(default_factory=ElementSets.none)
    usual_rms: Mapping[tuple[str, str], float] = field(default_factory=dict)
    routine: Routine = field(default_factory=Routine)


class FitOptions(Request):
    force_model: ForceChoices | None = None
    method: Literal["batch", "filter"] = "batch"
    process_noise_m2_s3: Annotated[Number, about("The filter's, on each axis", ge=0, le=1)] = 1e-10
    empirical_accelerations: Annotated[tuple[Empirical, ...] | None, Field(max_length=6)] = None
    detect_burns: Flag = True
    learn_dumps: Annotated[Flag, about("Take small unreported burns that recur for momentum dumps")] = True

    def check(self) -> None:
        all_different([f"{one.term} {axis}" for one in self.empirical_accelerations or () for axis in one.axes], "term")


def usual_arc_s(radius_m: float) -> float:
    """How much telemetry a fit takes unless told: a day in low orbits, up to three higher up."""
    return float(np.clip(3.1 * 2 * np.pi / elements.mean_motion(radius_m), DAY, 3 * DAY))


def determine(
    observations: Observations,
    body: Body,
    burns: tuple[Burn, ...],
    environment: Environment,
    options: FitOptions | None = None,
    observer: tuple[str, Solution] | None = None,
    areas: tuple[AreaChange, ...] = (),
) -> Solution:
    """With an observer's solution, its sightings count too, and the result has a relative state."""
    options, own = options or FitOptions(), observations.fixes.series()
    sightings = [one for one in observations.sightings if observer and one.source == observer[0]]
    times = [one.epochs for part in (own[:1], observations.tracking, sightings) for one in part]
    count, chosen = sum(map(len, times)), _sets_to_fit(observations, burns, options)
    if not chosen.sets and (count < FEWEST_FIXES or (not own and count < 3 * FEWEST_FIXES)):
        raise EstimationError(f"too little data: {count} measurements do not give an orbit")
    epochs, of_sets = np.unique(np.concatenate([*times, chosen.sets.epochs])), chosen.sets.series(environment)
    start, end = Epoch(int(epochs[0])), Epoch(int(epochs[-1]))
    if outside := [one for one in observations.impulses if not start <= one.start < end]:
        raise EstimationError(f"the burn time {outside[0].start} is outside the measurements, {start} to {end}")

    rough, seen = [observations.fixes, ground.rough_fixes(list(observations.tracking))], []
    if observer:
        name, known = observer
        watcher = propagate(known.state, known.dynamics, environment, end, start, with_partials=True)
        seen = [relative.against(one, watcher) for one in sightings]
        own[:1] = [relative.with_observers_error(one, watcher, known.covariance) for one in own[:1]]
        rough.append(relative.rough_fixes(seen))
    series: list[Series] = [*own, *observations.tracking, *seen, *of_sets]
    newest_set = State.from_array(Epoch(int(chosen.sets.epochs[-1])), of_sets[0].states[-1]) if of_sets else None

    def dynamics_for(state: State) -> Dynamics:
        orbit = state.in_frame("GCRF", environment.earth_orientation).array
        return Dynamics(ForceModel.suited_to(orbit).overridden(options.force_model), body, burns, areas=areas)

    failure = EstimationError(
        "no first guess: the fixes do not lie on an orbit. Check their frame, time scale and units"
        if own
        else "no first guess: these measurements do not give positions. Give first_guess (a TLE, OMM or OPM)"
    )
    for guess in _guesses(observations.first_guess, rough, newest_set or observations.earlier):
        try:
            if isinstance(guess, State):
                guess = first_guess.from_state(guess, epochs, dynamics_for(guess), environment)
            parameters = Parameters(
                dynamics_for(guess.state),
                series,
                start,
                end,
                options.empirical_accelerations or (),
                observations.impulses,
            )
            found = batch.fit_growing(parameters, guess.state, guess.reach_s, environment)
            solution = _estimate(found, options, observations)
        except (EstimationError, PropagationError) as error:
            failure = EstimationError(str(error))
            continue
        maneuvers, doubts = [*chosen.maneuvers, *solution.maneuvers], [*chosen.doubts, *solution.doubts]
        solution = replace(solution, maneuvers=maneuvers, doubts=doubts)
        if len(chosen.sets) < len(observations.sets):
            solution.warnings.append(
                _LEFT_OUT.format(len(observations.sets) - len(chosen.sets), len(observations.sets))
            )
        return replace(solution, relative=relative.relative_state(solution, name, watcher)) if observer else solution
    raise failure


def _sets_to_fit(observations: Observations, burns: tuple[Burn, ...], options: FitOptions) -> element_jumps.Screened:
    """Beside other measurements, it is those that show the burns; and beside fixes, only newer sets add anything."""
    sets, fixes = observations.sets, observations.fixes.epochs
    if len(fixes) >= quality.FEWEST_GOOD:
        return element_jumps.Screened(sets[sets.epochs > fixes[-1]])
    if len(fixes) or observations.tracking or observations.sightings:
        return element_jumps.Screened(sets)
    return element_jumps.screened(sets, [*burns, *observations.impulses], options.detect_burns)


def _guesses(given: State | None, rough: list[Fixes], earlier: State | None) -> Iterator[first_guess.Guess | State]:
    if given:
        yield given
    for fixes in rough:
        if len(fixes.epochs) >= FEWEST_FIXES:
            guesses = first_guess.first_guesses(fixes)[:_GUESSES_TRIED]
            # Rough positions make a rough orbit, which needs more than a few measurements to start on.
            yield from guesses if fixes is rough[0] else (guess.state for guess in guesses)
    if earlier:
        yield earlier


def _estimate(found: batch.Fit, options: FitOptions, observations: Observations) -> Solution:
    routine = observations.routine if options.learn_dumps else replace(observations.routine, record=None)
    found, of_missed_dumps = dump_fit.explained(found, routine, options.detect_burns)
    left_to_us = options.empirical_accelerations is None and options.force_model in (None, ForceChoices())
    if left_to_us and found.parameters.known.forces.drag == "none":
        found = _with_steady_push(found)
    for column in report.COEFFICIENTS.values():
        if found.values[column] < 0:  # it has soaked up some other error
            held = replace(found.parameters, held=found.parameters.held | {column})
            # Over the many days of a history of sets, whatever that error is must still be followed.
            pushed = left_to_us and column == CD_COLUMN and isinstance(held.series[0], ElementSeries)
            found = batch.refit(found, replace(held, empirical=(_ANY_PUSH,)) if pushed else held)
    if options.method == "filter":
        solution = report.from_filter(found, run_filter(found, options.process_noise_m2_s3), observations.usual_rms)
    else:
        solution = report.from_batch(found, observations.usual_rms)
    searched = options.detect_burns and not solution.doubts and dump_fit.searchable(found)
    seen = dump_fit.record_of(found) if searched else DumpRecord()
    solution = replace(solution, covariance=solution.covariance + of_missed_dumps, small_burns=seen)
    return routine.having_seen(seen).applied(solution)


def _with_steady_push(found: batch.Fit) -> batch.Fit:
    """Above the air, heat and antennas give real spacecraft a faint push along-track that ruins predictions.

    It is kept only where the measurements show it clearly, since fitting noise with it would do the same.
    """
    pushed = batch.refit(found, replace(found.parameters, empirical=(_STEADY_PUSH,)))
    column = pushed.parameters.columns["constant_t_m_s2"].start
    significant = abs(pushed.values[column]) > _SIGNIFICANT * np.sqrt(pushed.covariance[column, column])
    before, after = (np.mean(one.rows[0].residuals[found.rows[0].used] ** 2) for one in (found, pushed))
    many = found.rows[0].used.sum() >= _ENOUGH_TO_JUDGE and before > batch.least_noise(found.rows[0].series) ** 2
    return pushed if significant or (many and after < _CLEARLY_BETTER * before) else found
