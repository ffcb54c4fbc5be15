"""Reported burns that went wrong, told apart from each other and from burns that nobody reported."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from services.astro.dynamics import Burn
from services.errors import EstimationError
from services.estimation import batch, burn_search, unmodelled

# A reported burn that is this many deviations off is estimated freely.
_ANOMALY_SIGMAS = 4.0


def explained(found: batch.Fit, detect_burns: bool) -> batch.Fit:
    """A fit that trusts a bad burn edits away all that lies on one side of it, and so feels no strain.

    So where something is unexplained, every burn is doubted at once, and those that then agree are trusted again.
    """
    smooth = unmodelled.not_spikes(found)
    if found.parameters.burns and unmodelled.worth_a_search(found, smooth):
        with suppress(EstimationError):
            doubting = batch.refit(found, replace(found.parameters, loose=frozenset(found.parameters.burns)), smooth)
            trial = _trusting_again(burn_search.with_unreported_burns(doubting) if detect_burns else doubting)
            before, after = (unmodelled.unexplained(one, smooth, trial) for one in (found, trial))
            if after * unmodelled.IMPROVEMENT < before:
                return trial
    found = _freed_of_strain(found)
    return burn_search.with_unreported_burns(found) if detect_burns else found


def _trusting_again(found: batch.Fit) -> batch.Fit:
    trusting = replace(found.parameters, loose=frozenset())

    def is_off(burn: Burn) -> bool:
        columns = trusting.columns[burn]
        error, root = found.values[columns], trusting.root[columns, columns]
        spread = root @ root.T + found.covariance[columns, columns]
        return float(error @ np.linalg.solve(spread, error)) > _ANOMALY_SIGMAS**2

    return _freed_of_strain(batch.refit(found, replace(trusting, loose=frozenset(filter(is_off, trusting.burns)))))


def _freed_of_strain(found: batch.Fit) -> batch.Fit:
    """The worst burn is freed first, so that its neighbours do not take the blame."""
    while True:
        parameters = found.parameters
        strain = {
            burn: float(np.linalg.norm(np.linalg.solve(parameters.root[columns, columns], found.values[columns])))
            for burn in parameters.burns
            if burn not in parameters.loose and (columns := parameters.columns[burn])
        }
        worst = max(strain, key=strain.__getitem__, default=None)
        if worst is None or strain[worst] < _ANOMALY_SIGMAS:
            return found
        found = batch.refit(found, replace(parameters, loose=parameters.loose | {worst}))
