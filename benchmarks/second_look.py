"""Tragesser's two-burn law with the second burn worked out on arrival, from a new measurement.

A command set has both burns before the first is flown, so ours come from one measured state. The report's
equation 53 takes the velocity on arrival. This is the product's own loop with only that changed.
"""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context

from benchmarks.cases import Document
from services.astro.time import Epoch
from services.commands.firing import Firing
from services.commands.planning import Member, Plan
from services.cycle.run import Outcome
from services.formation.deadband import Deadband, hill_state
from services.formation.keeping import Reference
from services.formation.pulses import Modulator
from services.formats.environment_files import bundled_environment
from services.shapes import parse
from services.simulation import measures
from services.simulation.closed_loop import World
from services.simulation.scenario import Scenario

_NOTICE_S = 12.0


class _LookingAgain(World):
    arrival: Epoch | None = None

    def decide(self) -> Outcome:
        if self.arrival:
            firings, self.arrival = self._on_arrival(self.arrival), None
            return Outcome("planned", plan=Plan({"deputy": firings}, self.now, self.now))
        outcome = super().decide()
        if not (outcome.status == "planned" and outcome.plan):
            return outcome
        first, second = outcome.plan.firings["deputy"]
        self.arrival = second.burn.start + second.burn.duration_s / 2
        return replace(outcome, plan=replace(outcome.plan, firings={"deputy": [first]}))

    def next_cycle(self) -> Epoch:
        return self.arrival + -_NOTICE_S if self.arrival else super().next_cycle()

    def _on_arrival(self, at: Epoch) -> list[Firing]:
        members = {id: Member(id, f.spacecraft, self._glimpsed(id), f.believed) for id, f in self.flyers.items()}
        law = self.scenario.group.strategy
        assert isinstance(law, Deadband)
        reference = Reference(
            law, self.scenario.group.situation(self.now, members, self.environment), at + 4 * law.horizon_s
        )
        chief, deputy = reference.chief.state(at).array, reference.coast("deputy").state(at).array
        miss = hill_state(chief, law.target(reference, law.deputies[0], at)) - hill_state(chief, deputy)
        modulator = Modulator.of(members["deputy"], reference.motion.period_s)
        return modulator.pulse(miss[3:], at, members["deputy"].dynamics.mass_at(at))


def _run(document: Document, number: int) -> Document:
    world = _LookingAgain(parse(Scenario, document), document["seed"] + number, bundled_environment())
    return world.run().document(with_plots=False)


def simulated(document: Document) -> Document:
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        return {"summary": measures.summary(list(pool.map(partial(_run, document), range(document["runs"]))))}
