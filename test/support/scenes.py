"""Small robots with collision shapes, and meshes, written in a line."""

import struct
from itertools import product

import numpy as np
from descriptions import joint, words

import kinematics_ros as kin

WIDE = '<limit lower="-3.1" upper="3.1" effort="1" velocity="1"/>'


def link(name, *shapes, tag="collision"):
    """Each shape is its XML, or that and its xyz."""
    placed = [(shape, "0 0 0") if isinstance(shape, str) else shape for shape in shapes]
    solids = (f'<{tag}><origin xyz="{xyz}"/><geometry>{shape}</geometry></{tag}>' for shape, xyz in placed)
    return f'<link name="{name}">{"".join(solids)}</link>'


def box(*size):
    return f'<box size="{words(size)}"/>'


def ball(radius):
    return f'<sphere radius="{radius}"/>'


def description(*elements):
    return f'<robot name="test">{"".join(elements)}</robot>'


def robot(*elements):
    return kin.parse_urdf(description(*elements))


def planar_arm(*lengths, width=0.02, limit=WIDE):
    """Bars l1, l2, ... along x at z = 0, which turn about z. Each stops short of its joints."""
    names = ["base", *(f"l{i + 1}" for i in range(len(lengths)))]
    bars = [link(n, (box(x - 2 * width, width, width), f"{x / 2} 0 0")) for n, x in zip(names[1:], lengths)]
    joints = [
        joint(f"j{i + 1}", names[i], names[i + 1], xyz=f"{x} 0 0", limit=limit)
        for i, x in enumerate([0, *lengths[:-1]])
    ]
    end = joint("end", names[-1], "tool0", "fixed", xyz=f"{lengths[-1]} 0 0")
    return robot(link("base"), link("tool0"), *bars, *joints, end)


def solver_in(arm, obstacles, task="pose", **settings):
    chain = arm.chain()
    return kin.IKSolver(chain, task, scene=kin.Scene(arm, chain, obstacles, **settings))


def cube(size=1.0, centre=(0, 0, 0)):
    """(12, 3, 3) triangles that face outwards."""
    triangles = []
    for axis, side in product(range(3), (-1, 1)):
        face = np.roll([(side, -1, -1), (side, 1, -1), (side, 1, 1), (side, -1, 1)][::side], axis, axis=1)
        triangles += [face[[0, 1, 2]], face[[0, 2, 3]]]
    return np.array(triangles) * np.divide(size, 2) + centre


def torus(major, minor, steps=12):
    """(2 steps^2, 3, 3) triangles round z."""
    u, v = np.meshgrid(*[np.arange(steps) * 2 * np.pi / steps] * 2, indexing="ij")
    ring = major + minor * np.cos(v)
    points = np.stack([ring * np.cos(u), ring * np.sin(u), minor * np.sin(v)], axis=-1)
    a, b, c, d = (np.roll(points, shift, (0, 1)) for shift in ((0, 0), (-1, 0), (-1, -1), (0, -1)))
    return np.concatenate([np.stack(corners, axis=2) for corners in ((a, b, c), (a, c, d))]).reshape(-1, 3, 3)


def binary_stl(triangles, header=b""):
    facets = (struct.pack("<12fH", 0, 0, 0, *np.ravel(corners), 0) for corners in triangles)
    return header.ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def flying(held, standing, **settings):
    """A scene whose hand holds one obstacle, and moves by x, y, z and then turns about z, y and x."""
    links = ["base", "x", "y", "z", "yaw", "pitch", "hand"]
    axes = ["1 0 0", "0 1 0", "0 0 1", "0 0 1", "0 1 0", "1 0 0"]
    joints = [
        joint(f"j{i}", *links[i : i + 2], "prismatic" if i < 3 else "continuous", axis=axis)
        for i, axis in enumerate(axes)
    ]
    # A robot needs a shape of its own. This one is out of everything's way.
    arm = robot(*(link(name, *[(ball(0.01), "0 0 1000")] * (name == "x")) for name in links), *joints)
    return kin.Scene(arm, arm.chain(), [held.replace(link="hand"), *standing], **settings)
