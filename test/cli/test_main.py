import os
import pty
import select
import shlex
import signal
import subprocess
import sys

import pytest

from kinematics_ros.cli.main import _COMMANDS

COMMAND = [sys.executable, "-m", "kinematics_ros.cli"]


@pytest.mark.parametrize("module", _COMMANDS, ids=lambda module: module.__name__)
def test_every_example_in_the_help_succeeds(kinematics, module):
    shown = kinematics(f"{module.__name__.rpartition('.')[2]} --help")
    examples = shown.out.partition("examples:\n")[2].splitlines()
    assert shown.status == 0 and examples
    for example in examples:
        ran = kinematics(example.strip().removeprefix("kinematics"))
        assert (ran.status, ran.err) == (0, ""), example


def test_no_arguments_show_the_help(kinematics):
    ran = kinematics("")
    assert ran.status == 2 and "workspace" in ran.out


@pytest.mark.parametrize(
    "line, words",
    [
        ("solve", "invalid choice: 'solve'"),
        ("info puma56", "did you mean 'puma560'?"),
        ("info missing.urdf", "missing.urdf: cannot be read"),
        ("info puma560 --tip tol0", "did you mean 'tool0'?"),
        ("info puma560 --lock joint9=0", "locked joint 'joint9' not found"),
        ("info puma560 --lock joint1", "expected NAME=VALUE"),
        ("info puma560 --xacro-arg a=1", "not a .xacro file"),
        ("info puma560 --deg", "unrecognized arguments"),
        ("fk puma560 1 2", "fk needs 6 values"),
        ("fk planar_2r 1,2", "put spaces between numbers"),
        ("fk planar_2r 0 -pi/2", "use --degrees"),
        ("fk planar_2r 0 -inf", "not a finite number"),
        ("ik puma560", "there is no target"),
        ("ik puma560 --xyz 0 0 1 --task pose", "--task pose needs an orientation"),
        ("ik puma560 --xyz 0 0 1 --quat 0 0 0 0", "the quaternion is zero"),
        ("ik puma560 --xyz 0 0 1 --quat 0 0 0 1 --rpy 0 0 0", "not allowed with"),
        ("ik puma560 --xyz 0 0 1 --seed 0", "--seed needs 6 values"),
        ("ik puma560 --xyz 0 0 1e300", "beyond"),
        ("ik planar_2r --xyz 1 0 0 --weights 1 -1", "must not be negative"),
        ("ik planar_2r --xyz 1 0 0 --max-solutions 0", "not above 0"),
        ("ik planar_2r --xyz 1 0 0 --csv poses.csv", "not both"),
        ("ik planar_2r --xyz 1 0 0 --xyz 0 1 0 --plot a.png", "one target"),
        ("ik planar_2r --xyz 1 0 0 --plot a.doc", "must end in .png"),
        ("ik planar_2r --xyz 1 0 0 --plot no/a.png", "does not exist"),
        ("ik planar_2r --xyz 1 0 0 --output . --force", "is a folder"),
        ("path planar_2r --xyz 1 0 0", "two points or more"),
        ("path planar_2r --xyz 1 0 0 --xyz 900 0 0", "check the units"),
        ("path planar_2r --xyz 1 0 0 --xyz 1 1 0 --velocity-scale 2", "at most 1"),
        ("path planar_3r --xyz 1 0 0 --xyz 1 1 0 --rpy 0 0 0 --rpy 0 0 1 --rpy 0 0 2", "or one each"),
        ("workspace spherical_wrist", "use --task position"),
        ("workspace planar_2r --resolution 5000", "from 2 to 1001"),
        ("workspace planar_2r --rpy 0 0 0", "ignores the orientation"),
        ("convert puma560 --to urdf --tip link3", "go with --to dh"),
        ("convert puma560 --to urdf --tool 0 0 1", "go with --to dh"),
        ("info puma560 --tip link3 --tip tool0", "--tip: it is given twice"),
        ("info puma560 --task=axis --task=pose", "--task: it is given twice"),
        ("workspace planar_2r --resolution 81 --resolution 5", "--resolution: it is given twice"),
        ("ik planar_2r --xyz 1 0 0 --seed 0 0 --seed 1 1", "--seed: it is given twice"),
        ("info puma560 --lock joint1=0 --lock joint1=1", "--lock gives 'joint1' twice"),
        ("info a.xacro --xacro-arg a=0 --xacro-arg a:=1", "--xacro-arg gives 'a' twice"),
        ("info puma560 --limit joint1=0:1 --limit joint1=0:2", "'joint1' are given twice"),
        ("info puma560 --limit joint1=0,1", "JOINT=LOWER:UPPER"),
        ("info puma560 --limit joint1=1:0", "reversed"),
        ("info puma560 --limit jiont1=0:1", "did you mean 'joint1'"),
        ("info puma560 --tool 0 0 1 0", "got 4 numbers"),
        ("ik planar_2r --xyz 1 0 0 --soft-limits --ignore-limits", "would undo"),
    ],
)
def test_bad_input_is_one_line_that_names_the_cause(kinematics, line, words):
    ran = kinematics(line)
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.startswith("kinematics: error: ") and ran.err.count("\n") == 1 and words in ran.err


def test_neither_matplotlib_nor_ros_is_imported_without_a_plot():
    script = (
        "import sys; from kinematics_ros.cli.main import main;"
        "main('ik planar_2r --xyz 1 1 0'.split()); print({'matplotlib', 'rclpy'} & set(sys.modules))"
    )
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    ).stdout
    assert "2 solutions" in printed and printed.endswith("set()\n")


def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    ran = subprocess.run([*COMMAND, "robots"], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (141, b"")


def test_a_long_run_shows_progress_and_ctrl_c_ends_it_quietly(tmp_path):
    screen, terminal = pty.openpty()
    words = shlex.split(f"workspace puma560 --resolution 1001 --output {tmp_path}/map.csv")
    process = subprocess.Popen(
        [*COMMAND, *words], stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    try:
        assert select.select([screen], [], [], 60)[0]
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        shown = os.read(screen, 65536)
    finally:
        process.kill()
        os.close(screen)
        os.close(terminal)
    assert b"mapping [" in shown and b"Traceback" not in shown
    assert not list(tmp_path.iterdir())
