"""The state of one seed as it is played."""

from collections import Counter
from dataclasses import dataclass, field
from random import Random

from tests.campaign.flight import iso
from tests.campaign.service import Service
from tests.campaign.world import World

OPEN = "proposed", "approved"


@dataclass(eq=False)
class Run:
    """`handed` has every set that a claim gave, `loaded` those that the service knows to be on board and awaits a
    report of, and `uploads` every request that posted telemetry."""

    service: Service
    world: World
    random: Random
    undisturbed: bool
    log: list[str] = field(default_factory=list)
    tally: Counter = field(default_factory=Counter)
    handed: dict[str, dict] = field(default_factory=dict)
    loaded: dict[str, dict] = field(default_factory=dict)
    uploads: list[tuple[str, dict]] = field(default_factory=list)

    @property
    def now(self):
        return self.world.crafts[0].point.time

    def note(self, text):
        self.log.append(f"{iso(self.now)[5:19]} {text}")

    def did(self, step, text=""):
        """Returns True, which is how a step says that it could be taken."""
        self.tally["steps", step] += 1
        self.note(f"{step} {text}")
        return True

    def chance(self, share):
        return self.random.random() < share

    def any_of(self, choices):
        return self.random.choice(choices) if choices else None

    def craft_of(self, command_set):
        return next(craft for craft in self.world.crafts if craft.id == command_set["spacecraft_id"])

    def group_of(self, command_set):
        return next(group for group in self.world.groups if group.id == command_set["group_id"])

    def sets(self, statuses, groups=None):
        """In an order that does not depend on their random ids."""
        listed = [
            one
            for group in groups or self.world.groups
            for one in self.service.items("/v1/command-sets", group_id=group.id)
            if one["status"] in statuses
        ]
        return sorted(listed, key=lambda one: (one["spacecraft_id"], one["uplink_by"]))

    def act(self, command_set, action, body=None, may_be=()):
        return self.service.ask("POST", f"/v1/command-sets/{command_set['id']}/{action}", body, may_be=may_be)
