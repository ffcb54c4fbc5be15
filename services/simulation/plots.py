"""Plots as plain data, thinned so that no extreme is lost."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from services.astro.arrays import Floats, Ints

Plot = dict[str, Any]
MOST_POINTS = 1500


def thinned(values: Floats, most: int = MOST_POINTS) -> Ints:
    """Rows to keep: in each stretch, those with the least and the greatest value of every column."""
    columns = values.reshape(len(values), -1)
    if len(columns) <= most:
        return np.arange(len(columns))
    size = -(-2 * len(columns) * columns.shape[1] // most)
    padded = np.pad(columns, ((0, -len(columns) % size), (0, 0)), mode="edge").reshape(-1, size, columns.shape[1])
    starts = size * np.arange(len(padded))[:, None]
    picks = np.concatenate([starts + padded.argmin(axis=1), starts + padded.argmax(axis=1)], axis=None)
    return np.unique(np.minimum(picks, len(columns) - 1))


def rounded(values: Floats) -> list[float]:
    return [float(f"{value:.7g}") for value in values.tolist()]


def line_plot(title: str, x: str, y: str, lines: Mapping[str, Floats], square: bool = False) -> Plot:
    """A line over time is joined; a track in a plane is shown as points once it has been thinned."""
    series = []
    for name, points in lines.items():
        kept = thinned(points[:, 1]) if x == "days" else np.arange(0, len(points), -(-len(points) // MOST_POINTS))
        joined = x == "days" or len(kept) == len(points)
        series.append({"name": name, "x": rounded(points[kept, 0]), "y": rounded(points[kept, 1]), "joined": joined})
    return {"title": title, "x_label": x, "y_label": y, "square": square, "series": series}
