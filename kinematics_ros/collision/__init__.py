"""Which bodies touch, and how far apart they are."""

from kinematics_ros.collision.obstacle import Obstacle
from kinematics_ros.collision.scene import Scene

__all__ = ["Obstacle", "Scene"]
