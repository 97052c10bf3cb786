"""Forward and inverse kinematics of serial arms and closed chains."""

# Python started in the source folder finds this copy first; the built srv, msg and kernel lie elsewhere.
__path__ = __import__("pkgutil").extend_path(__path__, __name__)

from importlib import import_module
from typing import TYPE_CHECKING, Any

from kinematics_ros.errors import DescriptionError, InvalidInputError, KinematicsError, KinematicsWarning
from kinematics_ros.formats import bundled_robots, load_robot, parse_urdf
from kinematics_ros.ik import IKBatch, IKResult, IKSolver, Status
from kinematics_ros.model import Chain, Robot

if TYPE_CHECKING:
    from kinematics_ros.collision import Obstacle, Scene
    from kinematics_ros.mechanism import Mechanism, Modes

# Imported when first named, so that a program without them starts no slower.
_ON_DEMAND = {"Mechanism": "mechanism", "Modes": "mechanism", "Obstacle": "collision", "Scene": "collision"}

__all__ = [
    "Chain",
    "DescriptionError",
    "IKBatch",
    "IKResult",
    "IKSolver",
    "InvalidInputError",
    "KinematicsError",
    "KinematicsWarning",
    "Mechanism",
    "Modes",
    "Obstacle",
    "Robot",
    "Scene",
    "Status",
    "bundled_robots",
    "load_robot",
    "parse_urdf",
]


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_ON_DEMAND[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_ON_DEMAND})
