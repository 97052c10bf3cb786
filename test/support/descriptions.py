"""Small robot descriptions, written in a line."""

from functools import cache
from importlib import metadata

import numpy as np

import kinematics_ros as kin

BUNDLED_MECHANISMS = ["delta", "five_bar", "planar_3rpr", "slider_crank", "stewart"]
BUNDLED_ARMS = [name for name in kin.bundled_robots() if name not in BUNDLED_MECHANISMS]
LIMIT = '<limit lower="-2" upper="2" effort="1" velocity="3"/>'


def joint(
    name, parent, child, kind="revolute", *, xyz="0 0 0", rpy="0 0 0", axis="0 0 1", limit=LIMIT, more=""
):
    return (
        f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>'
        f'<origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/>{limit}{more}</joint>'
    )


def mimic(leader, multiplier=1, offset=0):
    return f'<mimic joint="{leader}" multiplier="{multiplier}" offset="{offset}"/>'


def urdf(links, *elements):
    """One element a line: <robot> on line 1, all the `links` on line 2, and the others from line 3."""
    declared = "".join(f'<link name="{link}"/>' for link in links.split())
    return "\n".join(['<robot name="test">', declared, *elements, "</robot>\n"])


def versioned(text, version="1.1"):
    return text if version is None else text.replace("<robot ", f'<robot version="{version}" ')


def words(values):
    return " ".join(repr(float(value)) for value in values)


def random_arm(seed, kinds, size=1.0):
    """A chain from l0 to tool0 with a joint of each kind, and arbitrary origins and axes."""
    rng = np.random.default_rng(seed)
    links = [f"l{i}" for i in range(len(kinds) + 1)] + ["tool0"]
    joints = []
    for i, kind in enumerate([*kinds, "fixed"]):
        xyz, rpy, axis = (words(rng.uniform(-scale, scale, 3)) for scale in (size, np.pi, 2))
        joints.append(joint(f"j{i}", links[i], links[i + 1], kind, xyz=xyz, rpy=rpy, axis=axis))
    return urdf(" ".join(links), *joints)


ARM = urdf(
    "base upper fore tool0",
    joint("shoulder", "base", "upper", xyz="0 0 0.5"),
    joint("elbow", "upper", "fore", xyz="0.25 0 0", rpy="0.5 0 0", axis="0 1 0"),
    joint("flange", "fore", "tool0", "fixed", xyz="0.75 0 0"),
)


def published(file):
    """The path of a URDF from the example-robot-data package."""
    return _published_files()[file].locate()


@cache
def _published_files():
    return {path.name: path for path in metadata.files("example-robot-data")[::-1]}
