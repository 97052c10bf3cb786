"""The hot loops of FK, IK, collisions and mechanisms, in C. `native` is None where it was not built."""

__path__ = __import__("pkgutil").extend_path(__path__, __name__)  # see the package's __init__

from importlib import import_module
from types import ModuleType

native: ModuleType | None
try:
    native = import_module("kinematics_ros.kernel._native")
except ImportError:
    native = None
