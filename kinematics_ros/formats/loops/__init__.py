"""Every way in which people write a closed loop, read into one model. docs/mechanisms.md lists them."""

from kinematics_ros.formats.loops.read import close_loops

__all__ = ["close_loops"]
