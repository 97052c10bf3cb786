"""The coordinate planes."""

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial.checks import Array

PLANES = {"xy": (0, 1, 2), "xz": (0, 2, 1), "yz": (1, 2, 0)}  # across, up, and the normal


def plane_of(points: Array) -> tuple[int, int, int]:
    """Which of PLANES a grid lies in."""
    if points.ndim == 3 and min(points.shape[:2]) > 1:
        for across, up, normal in PLANES.values():
            if (points[..., normal] == points[0, 0, normal]).all():
                return across, up, normal
    raise InvalidInputError("plot_workspace needs a flat grid of points, such as slice_points makes")
