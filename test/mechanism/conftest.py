from functools import cache

import pytest

import kinematics_ros as kin


@pytest.fixture(scope="session")
def bundled():
    return cache(lambda name: kin.Mechanism(kin.load_robot(name)))
