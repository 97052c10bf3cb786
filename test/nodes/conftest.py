from importlib.util import find_spec

import pytest

if find_spec("rclpy"):
    from sandbox import Sandbox
else:
    collect_ignore_glob = ["test_*.py"]  # under pytest 6, a skip here would skip every other folder too

    def pytest_terminal_summary(terminalreporter):
        terminalreporter.write_line(
            "The node tests were left out: they need ROS 2, which scripts/test sets up."
        )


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
