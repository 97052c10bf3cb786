"""The pip build, installed and run outside the checkout. These fetch dependencies with pip."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Without these, nothing of the ROS workspace can stand in for what pip failed to install.
ROS_VARIABLES = ("PYTHONPATH", "AMENT_PREFIX_PATH", "LD_LIBRARY_PATH", "VIRTUAL_ENV")
PROBE = """
import json, pathlib, warnings
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    import kinematics_ros as kin
    from kinematics_ros.kernel import native
    from kinematics_ros.formats.settings import robot_settings
    chain = kin.load_robot("puma560").chain()
    target = chain.fk(robot_settings("puma560").home)
    counts = [len(kin.IKSolver(chain).solve(target, respect_limits=False).positions) for _ in range(2)]
    counts.append(len(kin.Mechanism(kin.load_robot("slider_crank")).fk([1.0], respect_limits=False)))
    scene = kin.Scene(kin.load_robot("puma560"), chain, [kin.Obstacle("ball", sphere=0.1, pose=target)])
    collides = scene.collides(robot_settings("puma560").home)
package = pathlib.Path(kin.__file__).parent
print(json.dumps({
    "kernel": native and native.__file__,
    "counts": counts,
    "warnings": sum(w.category is kin.KinematicsWarning for w in caught),
    "collides": bool(collides),
    "typed": (package / "py.typed").exists(),
    "modules": sorted(str(path.relative_to(package)) for path in package.rglob("*.py")),
    "robots": kin.bundled_robots(),
}))
"""
WORKING = {"counts": [8, 8, 2], "collides": True, "typed": True}
MODULES = [str(path.relative_to(ROOT / "kinematics_ros")) for path in ROOT.glob("kinematics_ros/**/*.py")]


class Venv:
    def __init__(self, folder):
        self.folder = folder
        self.run(sys.executable, "-m", "venv", folder)

    def run(self, *command, **variables):
        environment = {name: value for name, value in os.environ.items() if name not in ROS_VARIABLES}
        environment.pop("_ROS_WHEELS_BOOTSTRAP_COMPLETE", None)
        done = subprocess.run(
            command, cwd=self.folder, env=environment | variables, capture_output=True, text=True, timeout=900
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def python(self, *arguments, **variables):
        return self.run(self.folder / "bin" / "python", *arguments, **variables)

    def install(self, what, modules=MODULES, **variables):
        """What the library does, once `what` has taken the place of any earlier install."""
        self.python("-m", "pip", "uninstall", "--yes", "kinematics_ros")
        self.python("-m", "pip", "install", "--no-compile", what, **variables)
        found = json.loads(self.python("-c", PROBE))
        assert found.pop("modules") == sorted(modules)
        assert sorted(found.pop("robots")) == sorted(path.stem for path in ROOT.glob("urdf/*.urdf"))
        return found

    def assert_complete(self, found):
        assert Path(found.pop("kernel")).is_relative_to(self.folder)
        assert found == WORKING | {"warnings": 0}
        assert "puma560" in self.run(self.folder / "bin" / "kinematics", "robots")


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    return Venv(tmp_path_factory.mktemp("venv"))


@pytest.fixture
def source(tmp_path):
    """A copy, because building leaves files in the source."""
    for file in filter(Path.is_file, ROOT.iterdir()):
        shutil.copy(file, tmp_path)
    for name in ("config", "kinematics_ros", "resource", "urdf"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    return tmp_path


def test_a_wheel_built_from_the_sdist_solves_with_the_kernel(venv, source):
    pytest.importorskip("build.env", reason="the package build is not installed")
    venv.run(sys.executable, "-m", "build", source)
    [wheel] = source.glob("dist/*.whl")
    venv.assert_complete(venv.install(wheel))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_git_url_installs_the_last_commit_with_the_kernel(venv, tmp_path):
    (tmp_path / "cc.sh").write_text('exec cc "$@" -O0')  # the wheel's test has paid for optimising
    files = venv.run("git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD:kinematics_ros").split()
    modules = [name for name in files if name.endswith(".py")]
    venv.assert_complete(venv.install(f"git+{ROOT.as_uri()}", modules, CC=f"sh {tmp_path}/cc.sh"))


def test_with_no_compiler_the_python_executor_takes_over_with_one_warning(venv, source):
    found = venv.install(source, CC=str(source / "no-such-compiler"))
    assert found == WORKING | {"kernel": None, "warnings": 1}
