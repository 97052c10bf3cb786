"""The arms that are timed, as URDF text, and the targets that they are given."""

from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

import kinematics_ros as kin
from kinematics_ros.spatial import invert, rotation_x, rpy_from_rotation, transform

Array = NDArray[np.float64]

PREBUILT = {
    "PUMA 560": "unimation.puma560_ik",
    "UR5": "universal_robots.ur5_ik",
    "Jaco2": "kinova.jaco2_ik",
    "CRX-10iA/L": "fanuc.crx10ial_ik",
    "Panda": "franka.panda_ik",
    "iiwa 14": "kuka.iiwa14_ik",
}


@dataclass(frozen=True)
class Arm:
    """Revolute joints at q = 0, in the base frame."""

    frames: Array  # (n + 1, 4, 4): each joint's, and then the tool's
    axes: Array  # (n, 3)
    limits: Array  # (n, 2), infinite for a continuous joint

    def urdf(self, rpy_decimals: int | None = None) -> str:
        links = ["base_link", *(f"link{i + 1}" for i in range(len(self.axes))), "tool0"]
        lines = [f'<link name="{link}"/>' for link in links]
        for i, frame in enumerate(self.frames):
            origin = invert(self.frames[i - 1]) @ frame if i else frame
            rpy = rpy_from_rotation(origin[:3, :3])
            kind, motion = "fixed", ""
            if i < len(self.axes):
                kind, motion = "continuous", f'<axis xyz="{_words(self.axes[i] @ frame[:3, :3])}"/>'
                lower, upper = self.limits[i]
                if np.isfinite(lower):
                    kind = "revolute"
                    motion += f'<limit lower="{lower}" upper="{upper}" effort="1" velocity="1"/>'
            lines.append(
                f'<joint name="joint{i + 1}" type="{kind}">'
                f'<parent link="{links[i]}"/><child link="{links[i + 1]}"/>'
                f'<origin xyz="{_words(origin[:3, 3])}" rpy="{_words(rpy, rpy_decimals)}"/>{motion}</joint>'
            )
        return "\n".join(['<robot name="arm">', *lines, "</robot>"])

    def chain(self, rpy_decimals: int | None = None) -> kin.Chain:
        return kin.parse_urdf(self.urdf(rpy_decimals)).chain()

    def with_cad_frames(self) -> "Arm":
        """The same arm, with each joint's frame turned by right angles and slid 5 cm along its axis.

        Rounding a DH table's angles leaves parallel axes parallel, and a wrist's axes meeting. In frames
        like these, which CAD exporters write, it does not.
        """
        moves = [transform(np.roll(np.eye(3), i, axis=0)) for i in range(len(self.axes))]
        frames = self.frames @ np.array([*moves, np.eye(4)])
        frames[:-1, :3, 3] += 0.05 * self.axes
        return replace(self, frames=frames)


def _words(values: Array, decimals: int | None = None) -> str:
    """Fifteen decimals drop the noise of changing frames, and nothing else."""
    return " ".join(str(round(value, decimals or 15) + 0.0) for value in values.tolist())


def puma560() -> Arm:
    """The bundled one."""
    chain = kin.load_robot("puma560").chain()
    frames = np.array(list(chain.link_poses(np.zeros(6)).values())[1:])
    return Arm(frames, frames[:-1, :3, 2], np.column_stack([chain.lower, chain.upper]))


def ur5() -> Arm:
    """From the manufacturer's standard DH table."""
    a = [0, -0.425, -0.39225, 0, 0, 0]
    d = [0.089159, 0, 0, 0.10915, 0.09465, 0.0823]
    alpha = np.radians([90, 0, 0, 90, -90, 0])
    frames = [np.eye(4)]
    for length, offset, twist in zip(a, d, alpha):
        frames.append(frames[-1] @ transform(rotation_x(twist), [length, 0, offset]))
    return Arm(np.array(frames), np.array(frames)[:-1, :3, 2], np.tile([-2 * np.pi, 2 * np.pi], (6, 1)))


def prebuilt(name: str) -> tuple[Arm, ModuleType]:
    """One of ssik's prebuilt solvers, and the very arm that it was built for."""
    module = import_module(f"ssik.prebuilt.{PREBUILT[name]}")
    pose, frames, axes = np.eye(4), [], []
    for joint in module._KB.joints:
        frames.append(pose @ joint.T_left)
        axes.append(frames[-1][:3, :3] @ joint.axis)
        pose = frames[-1] @ joint.T_right
    limits = [joint.limits or (-np.inf, np.inf) for joint in module._KB.joints]
    return Arm(np.array([*frames, pose]), np.array(axes), np.array(limits)), module


@dataclass(frozen=True)
class Cases:
    """Reachable poses, the configurations that made them, and a seed near each."""

    chain: kin.Chain
    configurations: Array
    poses: Array
    seeds: Array


def make_cases(chain: kin.Chain, count: int, right_angles: bool = False, near: float = 0.05) -> Cases:
    """Uniform within the limits, or with each joint at a multiple of 90 degrees. The same in every run.

    Each joint of a seed is off by up to `near`, in radians or metres.
    """
    random, shape = np.random.default_rng(0), (count, len(chain.lower))
    if right_angles:
        q = np.clip(random.integers(-2, 3, shape) * np.pi / 2, chain.lower, chain.upper)
    else:
        lower, upper = np.nan_to_num([chain.lower, chain.upper], neginf=-np.pi, posinf=np.pi)
        q = random.uniform(lower, upper, shape)
    seeds = np.clip(q + random.uniform(-near, near, shape), chain.lower, chain.upper)
    return Cases(chain, q, chain.fk(q), seeds)
