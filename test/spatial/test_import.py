import subprocess
import sys


def test_a_transforms3d_that_numpy_has_left_behind_gives_one_clear_message(tmp_path):
    (tmp_path / "transforms3d.py").write_text("import numpy\nnumpy.a_name_that_was_dropped\n")
    script = f"import sys; sys.path[:] = {[str(tmp_path), *sys.path]!r}; import kinematics_ros"
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    ).stderr
    assert printed.count("Traceback") == 1
    assert "transforms3d is too old" in printed and "transforms3d>=0.4.2" in printed
