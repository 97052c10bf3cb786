"""What differs between the ROS releases, tried on the one at hand."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# What ament_cmake 2.8.7 and later do: the generator's Python package is installed in ament_package().
DEFERRED_INSTALL = """
if(DEFER)
  install(DIRECTORY "${CMAKE_BINARY_DIR}/rosidl_generator_py/kinematics_ros/"
    DESTINATION "${PYTHON_INSTALL_DIR}/kinematics_ros")
endif()
"""
# Which file ends up where does not depend on what the libraries hold, and compiling them takes minutes.
EMPTY_SOURCES = 'exec "${@:1:$#-1}" -x c /dev/null'


def run(*command, cwd=ROOT, **variables):
    environment = os.environ | variables
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """One build folder for all cases, so that only the first compiles."""
    pytest.importorskip("rclpy", reason="this needs ROS 2; scripts/test sets it up")
    folder = tmp_path_factory.mktemp("build")
    (folder / "empty.sh").write_text(EMPTY_SOURCES)
    (folder / "deferred.cmake").write_text(DEFERRED_INSTALL)
    (folder / "hook.cmake").write_text(f'set(AMENT_EXTENSIONS_ament_package "test:{folder}/deferred.cmake")')
    return folder


@pytest.mark.parametrize("symlinks", [False, True], ids=["copies", "symlinks"])
@pytest.mark.parametrize("deferred", [False, True], ids=["jazzy", "lyrical"])
def test_the_interface_generator_never_replaces_the_package_s_init(build, tmp_path, deferred, symlinks):
    options = {
        "BUILD_TESTING": "OFF",
        "Python3_EXECUTABLE": sys.executable,
        "CMAKE_INSTALL_PREFIX": tmp_path,
        "CMAKE_PROJECT_INCLUDE": build / "hook.cmake",
        "AMENT_CMAKE_SYMLINK_INSTALL": symlinks,
        "DEFER": deferred,
        **{f"CMAKE_{language}_COMPILER_LAUNCHER": f"bash;{build}/empty.sh" for language in ("C", "CXX")},
    }
    run("cmake", "-S", ROOT, "-B", build, *(f"-D{name}={value}" for name, value in options.items()))
    if not any(build.glob("_native*.so")):
        run("cmake", "--build", build, "--parallel", "2")
    run("cmake", "--install", build, cwd=build)
    [init] = tmp_path.glob("**/*-packages/kinematics_ros/__init__.py")
    assert init.is_symlink() == symlinks
    assert init.read_text() == (ROOT / "kinematics_ros" / "__init__.py").read_text()
    first = f"{init.parents[1]}:{os.environ.get('PYTHONPATH', '')}"
    probe = "import kinematics_ros.nodes.ik_node as node; print(node.__file__)"
    assert run(sys.executable, "-c", probe, cwd=tmp_path, PYTHONPATH=first).startswith(str(tmp_path))


def test_humble_s_pytest_collects_every_test_file(tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-compile", "--target", tmp_path, "pytest==6.2.5")
    old = {
        "PYTHONPATH": f"{tmp_path}:{os.environ.get('PYTHONPATH', '')}",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }
    report = run(sys.executable, "-m", "pytest", "--collect-only", "--assert=plain", **old)
    assert "pytest-6.2.5" in report
    assert Path(__file__).name in report
    without_ros = "import sys, pytest; sys.modules['rclpy'] = None; sys.exit(pytest.main())"
    report = run(sys.executable, "-c", without_ros, "--collect-only", "--assert=plain", **old)
    assert Path(__file__).name in report
    assert "The node tests were left out" in report
