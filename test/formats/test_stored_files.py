"""Files that users kept from the first release. Add to test/stored; never change a file in it."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import kinematics_ros as kin

STORED = Path(__file__).parents[1] / "stored"
# What that release gave for both tables, at (0.1, 0.2, 0.03, 0.4).
POSE = [
    [-0.47788918616, 0.878378901991, -0.008510598635, -0.00032109358],
    [0.878413842523, 0.477899994533, -0.00084645697, 0.132243454346],
    [0.003323705097, -0.007880340282, -0.999963425942, 1.016110311052],
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("file", ["typed_table.yaml", "converted_table.yaml"])
def test_a_table_with_every_key_opens_whole(file):
    robot = kin.load_robot(STORED / file)
    chain = robot.chain()
    assert (robot.name, chain.joint_names) == ("every_key", ["waist", "lift", "quill", "joint6"])
    np.testing.assert_allclose(chain.lower, [np.radians(-130), -1, 0, -np.inf])
    np.testing.assert_allclose(chain.upper, [np.radians(130), 2, 0.15, np.inf])
    np.testing.assert_allclose(chain.velocity_limits, [np.radians(300), np.inf, 0.5, np.inf])
    np.testing.assert_allclose(chain.fk([0.1, 0.2, 0.03, 0.4])[:3], POSE, atol=1e-11)


def test_a_pickled_robot_and_solver_still_work():
    robot, solver = pickle.loads((STORED / "typed_table.pickle").read_bytes())
    q = [0.1, 0.2, 0.03, 0.4]
    pose = robot.chain().fk(q)
    np.testing.assert_allclose(pose[:3], POSE, atol=1e-11)
    np.testing.assert_allclose(solver.solve(pose, np.add(q, 0.01)).positions[0], q, atol=1e-6)
