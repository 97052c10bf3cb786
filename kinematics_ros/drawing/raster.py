"""Which triangle each pixel sees, by scan lines."""

import numpy as np

from kinematics_ros.spatial.checks import Array, Indices

_MOST_FRAGMENTS = 2_000_000  # held at once


def rasterize(triangles: Array, rows: int, columns: int) -> tuple[Array, Indices]:
    """For each pixel the greatest depth, or -inf, and the triangle that has it.

    `triangles` is (T, 3, 3): the column, row and depth of each corner. Pixels lie at whole numbers.
    """
    depths, seen = np.full(rows * columns, -np.inf), np.zeros(rows * columns, np.intp)
    corners = np.take_along_axis(triangles, triangles[..., 1:2].argsort(axis=1), axis=1)
    owners, row = _whole_numbers(corners[:, 0, 1], corners[:, 2, 1], rows)
    low, middle, high = np.moveaxis(corners[owners], 1, 0)
    below = (row < middle[:, 1])[:, None]
    ends = _at_row(low, high, row), _at_row(np.where(below, low, middle), np.where(below, middle, high), row)
    swapped = (ends[0][:, 0] > ends[1][:, 0])[:, None]
    left, right = np.where(swapped, ends[1], ends[0]), np.where(swapped, ends[0], ends[1])
    slopes = (right[:, 2] - left[:, 2]) / np.maximum(right[:, 0] - left[:, 0], 1e-12)
    batches = 1 + int(np.minimum(right[:, 0] - left[:, 0], columns).sum() // _MOST_FRAGMENTS)
    for batch in np.array_split(np.arange(len(row)), batches):
        spans, column = _whole_numbers(left[batch, 0], right[batch, 0], columns)
        spans = batch[spans]
        pixels, depth = (
            row[spans] * columns + column,
            left[spans, 2] + slopes[spans] * (column - left[spans, 0]),
        )
        np.maximum.at(depths, pixels, depth)
        front = depth == depths[pixels]
        seen[pixels[front]] = owners[spans[front]]
    return depths.reshape(rows, columns), seen.reshape(rows, columns)


def _whole_numbers(starts: Array, stops: Array, count: int) -> tuple[Indices, Indices]:
    """Every whole number from 0 to `count` in each half-open range: its range, and itself."""
    first, last = (np.ceil(np.clip(bound, 0, count)).astype(np.intp) for bound in (starts, stops))
    ranges = np.repeat(np.arange(len(first)), last - first)
    return ranges, np.arange(len(ranges)) - (np.cumsum(last - first) - last)[ranges]


def _at_row(start: Array, end: Array, row: Indices) -> Array:
    return start + (end - start) * ((row - start[:, 1]) / (end[:, 1] - start[:, 1]))[:, None]
