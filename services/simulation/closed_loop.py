"""A group kept in a simulated world, by the same code that runs real cycles."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from services.astro.arrays import as_vector, norm, unit
from services.astro.dynamics import Burn, Dynamics, ForceModel
from services.astro.environment import Environment
from services.astro.propagator import propagate
from services.astro.state import State
from services.astro.time import Epoch, spaced
from services.astro.trajectory import Trajectory
from services.commands.firing import Firing
from services.commands.planning import Member
from services.commands.spacecraft import Spacecraft
from services.cycle.evidence import Evidence
from services.cycle.group import Auto
from services.cycle.run import Outcome, decide, run_cycle
from services.estimation.determination import Observations, usual_arc_s
from services.estimation.dump_record import DumpRecord
from services.estimation.measurements import Fixes
from services.formation.deadband import Deadband
from services.formation.keeping import Reference
from services.simulation import launch, measures
from services.simulation.dumps import TrueDumps
from services.simulation.scenario import Scenario

_FIXES_AN_ARC, _GLANCE_S = 288, 30.0


@dataclass
class _Flyer:
    """One spacecraft: what is true of it, and what the ground knows."""

    spacecraft: Spacecraft
    state: State
    truth: Dynamics
    believed: Dynamics
    fixes: Fixes = field(default_factory=lambda: Fixes.of(np.empty(0, np.int64), np.empty((0, 3))))
    dumps: TrueDumps | None = None
    small_burns: DumpRecord = field(default_factory=DumpRecord)

    @property
    def evidence(self) -> Evidence:
        known, observations = self.believed, Observations(self.fixes)
        return Evidence(
            self.spacecraft, known.body, known.burns, observations, known.areas, small_burns=self.small_burns
        )

    def expected_from(self, now: Epoch) -> Dynamics:
        """Without fits, only dumps that are declared are known."""
        return replace(self.believed, dumps=self.spacecraft.declared_dumps(now))


class World:
    def __init__(self, scenario: Scenario, seed: int, environment: Environment) -> None:
        self.scenario, self.environment, self.random = scenario, environment, np.random.default_rng(seed)
        self.now, self.flyers = scenario.start, dict[str, _Flyer]()
        self.due: Epoch | None = None
        suited = ForceModel.suited_to(launch.reference_orbit(scenario))
        real, known = (suited.overridden(one) for one in (scenario.force_model, scenario.group.fit_options.force_model))
        bodies = {id: one.body(one.mass_kg) for id, one in scenario.members.items()}
        truths = {id: Dynamics(real, replace(body, cd=body.cd * scenario.density_scale)) for id, body in bodies.items()}
        for id, state in launch.first_states(scenario, truths, environment, self.random).items():
            self.flyers[id] = _Flyer(scenario.spacecraft[id], state, truths[id], Dynamics(known, bodies[id]))
        self.arc_s = scenario.navigation.arc_s or usual_arc_s(float(norm(state.position_m)))
        self.step_s = scenario.navigation.step_s or self.arc_s / _FIXES_AN_ARC
        self.fits = bool(scenario.navigation.sigma_position_m and scenario.navigation.filtered and scenario.control)
        for id, flyer in self.flyers.items():
            if dumps := scenario.true_dumps(id):
                flyer.dumps = TrueDumps(dumps, self.now + -self.arc_s, self.random)
            if self.fits:
                self._observe(flyer, self._flown(flyer, self.now + -self.arc_s))

    def run(self, progress: Callable[[float], None] = lambda _: None) -> measures.Record:
        start, duration_s = self.scenario.start, self.scenario.span_s
        record, end = measures.record_for(self.scenario), start + duration_s
        while end - self.now > 1:
            outcome = self.decide()
            record.add(outcome, self.uplink(outcome), self.advance(min(self.next_cycle(), end)))
            progress((self.now - start) / duration_s)
        return record

    def decide(self) -> Outcome:
        group, flyers = self.scenario.group, self.flyers.items()
        if not self.scenario.control:
            return Outcome("no_action")
        if not self.fits:
            members = {id: Member(id, f.spacecraft, self._glimpsed(id), f.expected_from(self.now)) for id, f in flyers}
            return decide(group.strategy, group.situation(self.now, members, self.environment))
        outcome = run_cycle(group, self.now, {id: flyer.evidence for id, flyer in flyers}, self.environment)
        for id, solution in outcome.solutions.items():
            self.flyers[id].small_burns = solution.small_burns.after(self.flyers[id].small_burns)
        return outcome

    def uplink(self, outcome: Outcome) -> dict[str, list[Firing]]:
        """Returns the burns as they will really be flown. Of a rejected cycle, only a best effort may be."""
        real, rule, effort = {}, self.scenario.group.approval, outcome.best_effort
        allowed = not effort or (isinstance(rule, Auto) and rule.best_effort and not effort.objections)
        self.due = outcome.terms.next_as_of if outcome.terms and allowed else None
        if (offer := outcome.offer) and allowed:
            for id, firings in offer.plan.firings.items():
                flyer, real[id] = self.flyers[id], [replace(f, burn=self._as_flown(f.burn)) for f in firings]
                flyer.believed = flyer.believed.with_burns(firing.burn for firing in firings)
                flyer.truth = flyer.truth.with_burns(firing.burn for firing in real[id])
            for id, changes in offer.plan.areas.items():
                flyer = self.flyers[id]
                flyer.believed, flyer.truth = flyer.believed.with_areas(changes), flyer.truth.with_areas(changes)
        return real

    def next_cycle(self) -> Epoch:
        group, strategy = self.scenario.group, self.scenario.group.strategy
        if self.scenario.navigation.filtered or not (isinstance(strategy, Deadband) and strategy.law == "two_burn"):
            return self.due if self.due and self.due > self.now else self.now + strategy.cycle_s
        members = {id: Member(id, f.spacecraft, f.state, f.truth) for id, f in self.flyers.items()}
        reference = Reference(strategy, group.situation(self.now, members, self.environment))
        free = max([self.now + _GLANCE_S, *(burn.end + 1 for f in self.flyers.values() for burn in f.truth.burns)])
        last = reference.look_until
        return min(
            strategy.first_trigger(reference, d, reference.coast(d.id), free, last) or last for d in strategy.deputies
        )

    def _glimpsed(self, id: str) -> State:
        state, navigation = self.flyers[id].state, self.scenario.navigation
        if id not in self.scenario.group.strategy.commanded_ids:
            return state
        sigmas = np.repeat([navigation.sigma_position_m, navigation.sigma_velocity_m_s or 0.0], 3)
        return State.from_array(state.epoch, state.array + self.random.normal(0, sigmas))

    def advance(self, until: Epoch) -> dict[str, Trajectory]:
        flown = {id: self._flown(flyer, until) for id, flyer in self.flyers.items()}
        self.now = until
        for id, flyer in self.flyers.items():
            flyer.state = flown[id].state(until)
            if self.fits:
                self._observe(flyer, flown[id])
            forget = until + -max(self.arc_s, flyer.spacecraft.rest_s)
            flyer.truth, flyer.believed = flyer.truth.since(until), flyer.believed.since(forget)
        return flown

    def _flown(self, flyer: _Flyer, until: Epoch) -> Trajectory:
        kicks = flyer.dumps.between(*sorted((self.now, until))) if flyer.dumps else ()
        return propagate(flyer.state, replace(flyer.truth, pushes=kicks), self.environment, until)

    def _as_flown(self, burn: Burn) -> Burn:
        errors, along = self.scenario.execution, np.array(burn.direction_rtn)
        size = max(1 + self.random.normal(0, errors.sigma_magnitude), 1e-3)
        lean = self.random.normal(0, np.radians(errors.sigma_pointing_deg), 3)
        direction = as_vector(unit(along + lean - (lean @ along) * along))
        return replace(burn, thrust_n=burn.thrust_n * size, isp_s=burn.isp_s * size, direction_rtn=direction)

    def _observe(self, flyer: _Flyer, truth: Trajectory) -> None:
        navigation, old, first = self.scenario.navigation, flyer.fixes, self.now + -self.arc_s
        epochs = spaced(self.now, max(first, truth.start), self.step_s)[-2::-1]
        sigmas = navigation.sigma_position_m, navigation.sigma_velocity_m_s or np.nan
        states = truth.states(epochs) + self.random.normal(0, 1, (len(epochs), 6)) * np.repeat(sigmas, 3)
        kept = old.epochs >= first.ns
        flyer.fixes = Fixes.of(np.append(old.epochs[kept], epochs), np.vstack([old.states[kept], states]), *sigmas)
