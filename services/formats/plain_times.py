"""Many ISO 8601 times at once, where they have the usual form. The rest are left to the full reader."""

from collections.abc import Sequence

import erfa
import numpy as np
from numpy.typing import NDArray

from services.astro import time
from services.astro.arrays import Ints

_FORM, _WIDTH = np.frombuffer(b"0000-00-00T00:00:00", np.uint8), 31
_FIELDS = ((0, 4), (5, 7), (8, 10), (11, 13), (14, 16), (17, 19))
_ZERO, _POINT, _ZULU, _T, _SPACE = b"0.ZT "


def read(texts: Sequence[str], scale: time.TimeScale) -> tuple[Ints, NDArray[np.bool_]]:
    """Epochs, and which of them were read: YYYY-MM-DDThh:mm:ss, with up to nine decimals and an optional Z."""
    epochs, nothing = np.zeros(len(texts), np.int64), np.zeros(len(texts), bool)
    try:
        characters = np.array(texts, f"S{_WIDTH}").view(np.uint8).reshape(-1, _WIDTH).T.copy()
    except UnicodeEncodeError:
        return epochs, nothing
    lengths, every = np.fromiter(map(len, texts), np.int64, len(texts)), np.arange(len(texts))
    lengths -= characters[np.clip(lengths - 1, 0, _WIDTH - 1), every] == _ZULU
    characters[10, characters[10] == _SPACE] = _T
    digits = characters - np.uint8(_ZERO)
    good = (lengths == 19) | ((lengths > 20) & (lengths < 30) & (characters[19] == _POINT))
    for k, wanted in enumerate(_FORM):
        good &= digits[k] < 10 if wanted == _ZERO else characters[k] == wanted
    decimals = digits[20:29] * (np.arange(20, 29)[:, None] < lengths)
    year, month, day, hour, minute, second = (_number(digits[first:last]) for first, last in _FIELDS)
    good &= (decimals < 10).all(axis=0) & (hour < 24) & (minute < 60) & (second < 60)
    good &= (year >= time.FIRST_YEAR) & (year <= time.LAST_YEAR)

    dates, which = np.unique(((year * 100 + month) * 100 + day)[good], return_inverse=True)
    fields = np.column_stack([dates // 10000, dates // 100 % 100, dates % 100]).astype(np.int32)
    real = erfa.ufunc.cal2jd(*fields.T)[2] == 0
    midnights = np.zeros(len(dates), np.int64)
    midnights[real] = time.from_calendars([(y, m, d, 0, 0, 0.0) for y, m, d in fields[real].tolist()], scale)
    epochs[good] = midnights[which] + ((hour * 3600 + minute * 60 + second) * time.NS + _number(decimals))[good]
    good[good] = real[which]
    return epochs, good


def _number(digits: NDArray[np.uint8]) -> Ints:
    value = np.zeros(digits.shape[1], np.int64)
    for place in digits:
        value = value * 10 + place
    return value
