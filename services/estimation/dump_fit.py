"""A fit's burns, for a spacecraft that dumps momentum or may turn out to."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from services.astro.arrays import Floats, as_vector
from services.astro.dumps import Dumps
from services.errors import EstimationError
from services.estimation import batch, burn_faults, unmodelled
from services.estimation.burn_problem import detected_burns
from services.estimation.dump_record import DumpRecord, first_hint, largest_alike_m_s
from services.estimation.dump_search import DumpSearch, size_of
from services.estimation.routine import Routine

_NOTHING = np.zeros((6, 6))
# A mean square may grow by this factor, and the fit still be as good.
_AS_GOOD = 1.1


def explained(found: batch.Fit, routine: Routine, detect_burns: bool) -> tuple[batch.Fit, Floats]:
    """As `burn_faults.explained`, with the covariance that dumps which were missed add to the last state."""
    expected = routine.expected
    if expected and searchable(found) and detect_burns:
        with suppress(EstimationError, np.linalg.LinAlgError):
            search = DumpSearch(found, unmodelled.not_spikes(found), expected)
            if expected is routine.declared and search.too_faint:
                return burn_faults.explained(_with_mean_push(found, expected), detect_burns), _NOTHING
            trial, missed = _with_dumps(search)
            if _only_dumps(trial, expected):
                return burn_faults.explained(trial, False), missed
    elif routine.declared:
        found = _with_mean_push(found, routine.declared)
    searched = burn_faults.explained(found, detect_burns)
    hint = first_hint(record_of(searched)) if routine.record and not expected else None
    if (expected := expected or hint) and searchable(found) and detect_burns:
        smooth = unmodelled.not_spikes(searched)
        # The general search may have taken a dump for two large burns that cancel, so a first pattern is tried alone.
        for start in (found, searched) if hint else (searched,):
            with suppress(EstimationError, np.linalg.LinAlgError):
                trial, missed = _with_dumps(DumpSearch(start, smooth, expected))
                as_good = unmodelled.mean_square(trial, smooth) < _AS_GOOD * unmodelled.mean_square(searched, smooth)
                if as_good and (not hint or record_of(trial).pattern()):
                    return trial, missed
    return searched, _NOTHING


def searchable(found: batch.Fit) -> bool:
    return bool(unmodelled.searched(found, unmodelled.not_spikes(found)))


def record_of(found: batch.Fit) -> DumpRecord:
    parameters = found.parameters
    seen = (
        (one.start + one.duration_s / 2, as_vector(found.values[parameters.columns[one]] * one.duration_s))
        for one in detected_burns(found)
    )
    return DumpRecord.of(parameters.start, parameters.end, seen)


def _with_dumps(search: DumpSearch) -> tuple[batch.Fit, Floats]:
    return search.fitted(search.best()), search.covariance_of_missed()


def _only_dumps(found: batch.Fit, expected: Dumps) -> bool:
    """Whether the usual number of them explains all; a burn that went wrong could be mimicked by more."""
    sizes, usual = [size_of(found, one) for one in detected_burns(found)], expected.size_m_s
    due = (found.parameters.end - found.parameters.start) / expected.interval_s
    most = (1.5 + expected.irregularity) * (due + 1)
    if max(sizes, default=0.0) > largest_alike_m_s(expected) or sum(sizes) > most * usual:
        return False
    return not unmodelled.worth_a_search(found, unmodelled.not_spikes(found))


def _with_mean_push(found: batch.Fit, declared: Dumps) -> batch.Fit:
    """Or else drag would take the blame for them, and predictions would have them twice."""
    known = replace(found.parameters.known, dumps=replace(declared, start=found.parameters.start))
    with suppress(EstimationError):
        pushed = batch.refit(found, replace(found.parameters, known=known))
        before, after = (np.mean(one.rows[0].residuals[found.rows[0].used] ** 2) for one in (found, pushed))
        if after < _AS_GOOD * before:
            return pushed
    return found
