"""Array types, and the small vector operations that every module needs."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Vector = tuple[float, float, float]

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def norm(vectors: ArrayLike) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def dot(a: ArrayLike, b: ArrayLike) -> Floats:
    return np.einsum("...i,...i->...", np.asarray(a, float), np.asarray(b, float))


def cross(a: Floats, b: Floats) -> Floats:
    """np.cross, without the argument handling that is most of its time on single vectors."""
    return a[..., _NEXT] * b[..., _LAST] - a[..., _LAST] * b[..., _NEXT]


def unit(vectors: ArrayLike) -> Floats:
    return np.asarray(vectors, float) / norm(vectors)[..., None]


def as_vector(values: ArrayLike) -> Vector:
    x, y, z = np.asarray(values, float).tolist()
    return x + 0.0, y + 0.0, z + 0.0  # adding zero turns -0.0 into 0.0


def wrap(angle: ArrayLike) -> Floats:
    """The same angle in [-pi, pi)."""
    return (np.asarray(angle, float) + np.pi) % (2 * np.pi) - np.pi


def shortened(vector: Floats, longest: float) -> Floats:
    return vector * min(1.0, max(longest, 0.0) / max(float(norm(vector)), 1e-15))
