"""Members of a slot that others command. What is amiss with their orbits is not ours to mend."""

from collections.abc import Collection
from dataclasses import replace

from services.commands.planning import Strategy
from services.geo.geo_ei import GeoEi


def neighbour_ids(strategy: Strategy) -> tuple[str, ...]:
    """A formation's chief is none, since the deputies' places depend on it."""
    return tuple(id for id in strategy.member_ids if isinstance(strategy, GeoEi) and id not in strategy.commanded_ids)


def kept_ids(strategy: Strategy) -> tuple[str, ...]:
    """The other members. Only their telemetry moves a simulated group's clock."""
    return tuple(id for id in strategy.member_ids if id not in neighbour_ids(strategy))


def without(strategy: Strategy, absent: Collection[str]) -> Strategy:
    """The slot as it can be kept while these neighbours have no orbit."""
    if not (isinstance(strategy, GeoEi) and (gone := set(absent) & set(neighbour_ids(strategy)))):
        return strategy
    return replace(
        strategy,
        members=tuple(member for member in strategy.members if member.id not in gone),
        chief=None if strategy.chief in gone else strategy.chief,
        line_of_sight=tuple(line for line in strategy.line_of_sight if gone.isdisjoint(line.between)),
    )


def unchecked(id: str, why: str) -> str:
    return f"the distance to the neighbour {id} is unchecked: {why}"
