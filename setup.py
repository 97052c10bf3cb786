"""The pip build: library, kernel and command line. CMakeLists.txt is the ROS build."""

from glob import glob
from pathlib import Path

import numpy
from setuptools import Extension, find_packages, setup

DATA_FOLDERS = {"kinematics_ros.data.config": "config", "kinematics_ros.data.urdf": "urdf"}

kernel = Extension(
    "kinematics_ros.kernel._native",
    sources=sorted(glob("kinematics_ros/kernel/**/*.c", recursive=True)),
    depends=sorted(glob("kinematics_ros/kernel/**/*.h", recursive=True)),
    include_dirs=[numpy.get_include()],
    libraries=["m"],
    extra_compile_args=Path("resource/kernel_flags.txt").read_text().split(),
    optional=True,  # with no compiler, the Python executor takes over
)

setup(
    packages=[*find_packages(include=["kinematics_ros*"]), *DATA_FOLDERS],
    package_dir=DATA_FOLDERS,
    ext_modules=[kernel],
)
