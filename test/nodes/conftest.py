import pytest

pytest.importorskip("rclpy", reason="the node tests need ROS 2; scripts/test sets it up")

from sandbox import Sandbox


@pytest.fixture
def ros():
    """A DDS domain of the test's own. No node in it may print a traceback."""
    with Sandbox() as sandbox:
        yield sandbox
        assert_no_traceback(sandbox)


@pytest.fixture(scope="module")
def shared_ros():
    with Sandbox() as sandbox:
        yield sandbox
        assert_no_traceback(sandbox)


def assert_no_traceback(sandbox):
    for process in sandbox.processes:
        process.stop()
        assert "Traceback" not in process.output, process.output
