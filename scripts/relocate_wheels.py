"""Point the CMake files of the ROS 2 wheels at this Python: they name the wheel builder's."""

import re
import sys
import sysconfig
from pathlib import Path

import numpy

NUMPY_HEADERS = re.compile(r'/opt/python/[^;"]*/numpy/_?core/include')
PYTHON_HEADERS = re.compile(r"/opt/python/[^/]+/include/python[\d.]+")

for path in Path(sys.prefix, "share").rglob("*.cmake"):
    text = path.read_text()
    if "/opt/python/" in text:
        text = NUMPY_HEADERS.sub(numpy.get_include(), text)
        path.write_text(PYTHON_HEADERS.sub(sysconfig.get_path("include"), text))
