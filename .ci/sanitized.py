"""sanitized.py FOLDER TESTS...: run pytest, once sure that the kernel is the sanitized one in FOLDER."""

import sys
from pathlib import Path

import pytest

from kinematics_ros.kernel import native

folder, *tests = sys.argv[1:]
if native is None or Path(folder) not in Path(native.__file__).parents:
    sys.exit(f"the kernel in use is {native}, not the one in {folder}")
binary = Path(native.__file__).read_bytes()
if b"__asan_report" not in binary or b"__ubsan_handle" not in binary:
    sys.exit(f"{native.__file__} was built without the sanitizers")
# A sanitizer ends the process, and its report would go down with pytest's capture of the descriptors.
sys.exit(pytest.main(["--capture=sys", *tests]))
