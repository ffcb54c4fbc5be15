"""The vector that is estimated: the state, cd, cr, each push's size, and each series' bias."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from services.astro.arrays import Floats, norm
from services.astro.dynamics import Burn, Dynamics, Push
from services.astro.time import Epoch
from services.astro.trajectory import CD_COLUMN, CR_COLUMN, FIRST_PUSH_COLUMN
from services.estimation.measurements import Series

# Prior deviations. A burn's are shares of its delta-v, the second being about one degree.
BURN_SIZE_SIGMA, BURN_POINTING_SIGMA = 0.05, 0.02
_COEFFICIENT_SIGMA = {CD_COLUMN: 1.0, CR_COLUMN: 0.5}
_FREE_POSITION_M, _FREE_VELOCITY_M_S = 1e7, 1e4


@dataclass(frozen=True, eq=False)
class Parameters:
    """Nominal values and their prior. `root` is a square root of the prior covariance."""

    dynamics: Dynamics
    nominal: Floats
    root: Floats
    burn_columns: dict[Burn, slice]
    bias_columns: dict[int, int]

    @classmethod
    def of(cls, dynamics: Dynamics, series: Sequence[Series], start: Epoch, end: Epoch) -> "Parameters":
        """Every burn that touches the span gets three pushes, which carry its error."""
        body = dynamics.body
        burns = [burn for burn in dynamics.burns if burn.end > start and burn.start < end]
        pushes = [Push(burn.start, burn.end, axis) for burn in burns for axis in range(3)]
        biased = [index for index, one in enumerate(series) if one.bias_sigma]
        nominal = np.zeros(FIRST_PUSH_COLUMN + len(pushes) + len(biased))
        nominal[CD_COLUMN], nominal[CR_COLUMN] = body.cd, body.cr

        sigmas = np.zeros(len(nominal))
        sigmas[:3], sigmas[3:6] = _FREE_POSITION_M, _FREE_VELOCITY_M_S
        for column, share in _COEFFICIENT_SIGMA.items():
            sigmas[column] = share * nominal[column]
        bias_columns = {index: len(nominal) - len(biased) + k for k, index in enumerate(biased)}
        for index, column in bias_columns.items():
            sigmas[column] = series[index].bias_sigma
        root = np.diag(sigmas)
        burn_columns = {}
        for k, burn in enumerate(burns):
            columns = burn_columns[burn] = slice(FIRST_PUSH_COLUMN + 3 * k, FIRST_PUSH_COLUMN + 3 * k + 3)
            along = np.outer(burn.direction_rtn, burn.direction_rtn)
            size = norm(burn.delta_v_rtn(dynamics.mass_at(burn.start))) / burn.duration_s
            root[columns, columns] = size * (BURN_SIZE_SIGMA * along + BURN_POINTING_SIGMA * (np.eye(3) - along))
        return cls(replace(dynamics, pushes=tuple(pushes)), nominal, root, burn_columns, bias_columns)

    def applied(self, values: Floats) -> Dynamics:
        body = replace(self.dynamics.body, cd=float(values[CD_COLUMN]), cr=float(values[CR_COLUMN]))
        sizes = values[FIRST_PUSH_COLUMN:].tolist()
        pushes = (replace(p, acceleration_m_s2=size) for p, size in zip(self.dynamics.pushes, sizes, strict=False))
        return replace(self.dynamics, body=body, pushes=tuple(pushes))

    def holding(self, column: int) -> "Parameters":
        """The same, with one parameter kept at its nominal value."""
        root = self.root.copy()
        root[column] = 0.0
        return replace(self, root=root)
