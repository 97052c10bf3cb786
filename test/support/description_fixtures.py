"""Fixtures for the tests of the model and of its readers."""

import numpy as np
import pytest

import kinematics_ros as kin


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, in a folder whose name has a space and an accent."""

    def write(name, content):
        path = tmp_path / "my robôts" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def assert_same_chain():
    def check(chain, expected, tolerance=1e-12):
        assert chain.joint_names == expected.joint_names
        for name in ("lower", "upper", "velocity_limits", "prismatic"):
            np.testing.assert_allclose(getattr(chain, name), getattr(expected, name), rtol=0, atol=tolerance)
        q = np.random.default_rng(0).uniform(-3, 3, (20, len(chain.joint_names)))
        np.testing.assert_allclose(chain.fk(q), expected.fk(q), rtol=0, atol=tolerance)

    return check


@pytest.fixture
def refusal():
    """The message with which a file is refused, having checked that it names the file."""

    def load(path, **options):
        with pytest.raises(kin.DescriptionError) as caught:
            kin.load_robot(path, **options)
        assert str(path) in str(caught.value)
        return str(caught.value).replace(str(path.parent), "")

    return load
