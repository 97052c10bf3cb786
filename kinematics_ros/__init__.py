"""Forward and inverse kinematics of serial arms."""

# Python started in the source folder finds this copy first; the built srv, msg and kernel lie elsewhere.
__path__ = __import__("pkgutil").extend_path(__path__, __name__)

from kinematics_ros.errors import DescriptionError, InvalidInputError, KinematicsError, KinematicsWarning
from kinematics_ros.formats import bundled_robots, load_robot, parse_urdf
from kinematics_ros.ik import IKBatch, IKResult, IKSolver, Status
from kinematics_ros.model import Chain, Robot

__all__ = [
    "Chain",
    "DescriptionError",
    "IKBatch",
    "IKResult",
    "IKSolver",
    "InvalidInputError",
    "KinematicsError",
    "KinematicsWarning",
    "Robot",
    "Status",
    "bundled_robots",
    "load_robot",
    "parse_urdf",
]
