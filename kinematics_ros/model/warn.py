"""Warnings that point at the user's line, however deep in a reader they arise."""

import inspect
import warnings

from kinematics_ros.errors import KinematicsWarning


def warn(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("kinematics_ros."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, KinematicsWarning, stacklevel=level)
