import subprocess
import sys

from ros_helpers import ROOT

PROBE = """
import kinematics_ros, kinematics_ros.kernel
from kinematics_ros.srv import SolveIK
from rclpy.serialization import serialize_message
assert serialize_message(SolveIK.Request())
assert kinematics_ros.kernel.native is not None
print(kinematics_ros.__file__)
"""


def test_python_started_in_the_source_folder_finds_what_was_built():
    run = subprocess.run([sys.executable, "-c", PROBE], cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert run.returncode == 0, run.stderr
    assert run.stdout.strip() == str(ROOT / "kinematics_ros" / "__init__.py")
