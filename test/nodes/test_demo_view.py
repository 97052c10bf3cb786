import numpy as np
import pytest
import yaml
from ros_helpers import ROOT

import kinematics_ros as kin
from kinematics_ros.formats.settings import robot_settings
from kinematics_ros.nodes.demo.rviz import fitted_config


def manager(name, prefix=""):
    text = fitted_config(ROOT / "config" / "demo.rviz", kin.load_robot(name).chain(), prefix)
    return yaml.safe_load(text)["Visualization Manager"]


@pytest.mark.parametrize("name", kin.bundled_robots())
def test_the_arm_at_home_is_in_view_and_not_a_speck(name):
    view = manager(name)["Views"]["Current"]
    links = kin.load_robot(name).chain().link_poses(robot_settings(name).home).values()
    points = np.array([pose[:3, 3] for pose in links]) - [view["Focal Point"][axis] for axis in "XYZ"]
    half_height = view["Distance"] * np.tan(np.radians(22.5))  # RViz sees 45 degrees
    assert 0.3 * half_height < np.linalg.norm(points, axis=1).max() < half_height


def test_a_frame_prefix_reaches_the_fixed_frame_and_the_model():
    config = manager("puma560", "left/")
    assert config["Global Options"]["Fixed Frame"] == "left/base_link"
    assert [d["TF Prefix"] for d in config["Displays"] if d["Class"].endswith("RobotModel")] == ["left"]
