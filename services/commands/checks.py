"""A check: one requirement against the flown commands."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated

import numpy as np

from services.astro.arrays import Floats, Ints
from services.astro.time import Epoch
from services.shapes import Answer, about

# Limits of the mission, which an approver may waive. Every other check says that the commands cannot be flown.
LIMITS = (
    "separation",
    "radial_normal_gap",
    "passive_separation",
    "longitude_box",
    "latitude_box",
    "geometry",
    "line_of_sight",
    "relocation",
    "drift_orbit",
    "graveyard",
)


class Check(Answer):
    """One requirement against the flown plan."""

    name: str
    subjects: tuple[str, ...]
    passed: bool
    value: Annotated[float, about("Nominal: with the best-known orbits and exact burns")]
    limit: float
    margin: Annotated[float, about("Positive on the safe side of the limit, after the allowance")]
    unit: str
    detail: str
    allowance: Annotated[float, about("What errors of the orbits, forces and burns take off the nominal margin")] = 0.0
    first_violation_at: Annotated[Epoch | None, about("When a limit that is not kept first breaks")] = None

    @classmethod
    def at_most(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        margin = float(limit - value)
        return cls(
            name=name,
            subjects=subjects,
            passed=margin >= 0,
            value=float(value),
            limit=limit,
            margin=margin,
            unit=unit,
            detail=detail,
        )

    @classmethod
    def at_least(
        cls, name: str, subjects: tuple[str, ...], value: float, limit: float, unit: str, detail: str
    ) -> "Check":
        margin = float(value - limit)
        return replace(cls.at_most(name, subjects, value, limit, unit, detail), passed=margin >= 0, margin=margin)

    @property
    def key(self) -> tuple[str, tuple[str, ...]]:
        return self.name, self.subjects

    @property
    def shortfall(self) -> float:
        """As a share of the limit; zero if it passed."""
        return max(-self.margin, 0.0) / (abs(self.limit) or 1.0)

    def allowing(self, epochs: Ints, margins: Floats) -> "Check":
        """With the margins that are left at each epoch once errors are allowed for."""
        margin, broken = min(self.margin, float(margins.min())), epochs[margins < 0]
        only_by_errors = f", and errors of the orbit and the burns may take {self.margin - margin:.4g} {self.unit}"
        return replace(
            self,
            passed=margin >= 0,
            margin=margin,
            allowance=self.margin - margin,
            first_violation_at=Epoch(int(np.min(broken))).rounded_up(1) if len(broken) else None,
            detail=self.detail + only_by_errors * (margin < 0 <= self.margin),
        )


def failures(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if not check.passed]


def in_words(failed: Iterable[Check]) -> str:
    return "; ".join(f"{check.name}: {check.detail}" for check in failed)
