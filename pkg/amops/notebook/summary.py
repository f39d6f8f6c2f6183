"""A figure's data in a few rounded numbers, which nbval compares in place of the picture.

Numbers, not a hash: last bits differ between machines, and a failure should show what moved.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle

_DIGITS = 4
_FEW_VALUES = 8


def summarize(fig: Figure) -> str:
    """Describe every line, bar, point, image, mesh, contour and text of a figure."""
    lines = []
    for axes in fig.axes:
        if axes.get_label() != "<colorbar>":
            title = axes.get_title("left") or axes.get_title()
            lines.append(f"axes {title!r}: {axes.get_ylabel()!r} against {axes.get_xlabel()!r}")
            lines += [f"  {line}" for line in _artists(axes)]
    return "\n".join(lines)


def _artists(axes: Axes) -> Iterator[str]:
    for line in axes.lines:
        yield f"line{_label(line)} {_points(line.get_xydata())}"
    boxes = [patch.get_bbox().bounds for patch in axes.patches if isinstance(patch, Rectangle)]
    if boxes:
        yield f"bars at {_points(np.array(boxes)[:, :2])} size {_points(np.array(boxes)[:, 2:])}"
    for patch in axes.patches:
        if not isinstance(patch, Rectangle | FancyArrowPatch):
            outline = patch.get_patch_transform().transform(patch.get_path().vertices)
            yield f"shape{_label(patch)} {_points(outline)}"
    for image in axes.images:
        yield f"image {_numbers(image.get_array())} over {_numbers(image.get_extent())}"
    for collection in axes.collections:
        yield _collection(collection)
    if axes.texts:
        yield "text " + " | ".join(repr(text.get_text()) for text in axes.texts)


def _collection(collection: Collection) -> str:
    points: Any
    if isinstance(collection, QuadMesh):
        kind, points = "mesh", collection.get_coordinates()
    elif isinstance(collection, PathCollection):
        kind, points = "points", collection.get_offsets()
    else:
        paths = [np.asarray(path.vertices) for path in collection.get_paths()]
        kind, points = "outline", np.concatenate([np.empty((0, 2)), *paths])
    values = collection.get_array()
    colored = "" if values is None else f" values {_numbers(values)}"
    return f"{kind}{_label(collection)} {_points(points)}{colored}"


def _label(artist: Any) -> str:
    label = str(artist.get_label() or "_")
    return "" if label.startswith("_") else f" {label!r}"


def _points(points: Any) -> str:
    pairs = np.ma.asarray(points).reshape(-1, 2)
    return f"x {_numbers(pairs[:, 0])} y {_numbers(pairs[:, 1])}"


def _numbers(values: Any) -> str:
    """Give the count, the range, the mean, and a mean with uneven weights that sees the order."""
    data: Any = np.ma.asarray(values, dtype=float).filled(np.nan).ravel()
    finite = np.isfinite(data)
    if not finite.any():
        return f"[0 of {data.size}]"
    weights = ((np.arange(1, data.size + 1) * (5**0.5 - 1) / 2) % 1)[finite]
    data, size = data[finite], data.size
    # Digits follow the spread, so a nearly flat curve is seen, but stop short of rounding noise.
    scale = max(np.ptp(data), 1e-2 * np.abs(data).max(), 1e-9)
    decimals = _DIGITS - 1 - int(np.floor(np.log10(scale * 1.0123)))
    low, high, mean, weighted = (
        f"{round(float(f'{value:.10g}'), decimals) + 0.0:.10g}"
        for value in (data.min(), data.max(), data.mean(), np.average(data, weights=weights))
    )
    count = f"{size}" if data.size == size else f"{data.size} of {size}"
    tally = ""
    if data.size > _FEW_VALUES and (data == data.round()).all() and np.ptp(data) < _FEW_VALUES:
        tally = f", tally {np.unique(data, return_counts=True)[1].tolist()}"
    return f"[{count}: {low}..{high}, mean {mean}, weighted {weighted}{tally}]"
