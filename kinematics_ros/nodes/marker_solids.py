"""The solids that RViz draws for a marker, in the marker's own frame."""

import numpy as np
from visualization_msgs.msg import Marker

from kinematics_ros import Obstacle
from kinematics_ros.collision.bounds import MAX_OBSTACLES
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.spatial.checks import Array

ARROW_STRIP = 12  # Humble has no name for it
NOT_SOLID = {
    Marker.ARROW,
    Marker.LINE_STRIP,
    Marker.LINE_LIST,
    Marker.POINTS,
    Marker.TEXT_VIEW_FACING,
    ARROW_STRIP,
}


def name_of(marker: Marker) -> str:
    return f"{marker.ns:.80}/{marker.id}"


def same_solids(a: Marker, b: Marker) -> bool:
    fields = ("action", "type", "scale", "mesh_resource", "points")
    return all(getattr(a, name) == getattr(b, name) for name in fields)


def is_quick(marker: Marker) -> bool:
    """Whether `solids_of` needs no file and no mesh, and so takes only microseconds."""
    x, y, z = _scale(marker)
    return {Marker.CUBE: True, Marker.CYLINDER: x == y, Marker.SPHERE: x == y == z}.get(marker.type, False)


def solids_of(marker: Marker) -> list[Obstacle]:
    """Raises KinematicsError, naming the marker."""
    name, scale = name_of(marker), _scale(marker)
    if marker.action != Marker.ADD:
        raise _refusal(marker, f"its action is {marker.action}, where ADD (0) was expected")
    match marker.type:
        case Marker.CUBE:
            return [Obstacle(name, box=(1, 1, 1), scale=scale)]
        case Marker.SPHERE:
            return [Obstacle(name, sphere=0.5, scale=scale)]
        case Marker.CYLINDER:
            return [Obstacle(name, cylinder=(0.5, 1), scale=scale)]
        case Marker.CUBE_LIST:
            return _at_each_point(Obstacle(name, box=(1, 1, 1), scale=scale), marker)
        case Marker.SPHERE_LIST:  # RViz draws these round, whatever their scale
            return _at_each_point(Obstacle(name, sphere=0.5, scale=np.abs(scale).max()), marker)
        case Marker.MESH_RESOURCE:
            return [Obstacle(name, mesh=marker.mesh_resource, scale=scale)]
        case Marker.TRIANGLE_LIST:
            if not marker.points or len(marker.points) % 3:
                raise _refusal(marker, f"it needs 3 points for each triangle, and has {len(marker.points)}")
            return [Obstacle(name, mesh=_points(marker).reshape(-1, 3, 3), scale=scale)]
    raise _refusal(marker, f"there is no marker type {marker.type}")


def _at_each_point(solid: Obstacle, marker: Marker) -> list[Obstacle]:
    if len(marker.points) > MAX_OBSTACLES:
        raise _refusal(marker, f"it has more points than the limit of {MAX_OBSTACLES:,}")
    return [solid.replace(pose=point) for point in _points(marker)]


def _scale(marker: Marker) -> tuple[float, float, float]:
    return marker.scale.x, marker.scale.y, marker.scale.z


def _points(marker: Marker) -> Array:
    return np.array([(point.x, point.y, point.z) for point in marker.points])


def _refusal(marker: Marker, cause: str) -> InvalidInputError:
    return InvalidInputError(f"obstacle {name_of(marker)!r}: {cause}")
