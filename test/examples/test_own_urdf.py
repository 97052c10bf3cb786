import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("arguments", "nearest"),
    [([], "[0.5 0.5 0.5]"), ([ROOT / "urdf" / "puma560.urdf", "tool0"], "[0.5 0.5 0.5 0.5 0.5 0.5]")],
)
def test_the_example_finds_the_configuration_that_made_its_target(arguments, nearest):
    command = [sys.executable, ROOT / "examples" / "own_urdf.py", *arguments]
    output = subprocess.run(command, stdout=subprocess.PIPE, text=True, timeout=120, check=True).stdout
    assert f"nearest first:\n{nearest} distance 0.000" in output
