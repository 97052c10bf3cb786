"""How some of a robot's joints move all of its links, seen from a base link."""

from collections.abc import Mapping, Sequence

import numpy as np

from kinematics_ros.model.robot import Robot
from kinematics_ros.spatial import invert


class Skeleton:
    """The joints that `variables` drive, as a tree of screws from `base`. The rest stand at `positions`.

    Joints are numbered from 1, each after its parent; 0 stands for the base. With q = 0 a link is at its
    home, and otherwise at exp(S_1 t_1) ... exp(S_k t_k) home, over the joints from the base to its carrier.

    Attributes:
        parents, variables, prismatic, multipliers, directions, points: a row for each joint, as in Screws.
        carriers: for each link, the last joint that moves it.
        homes: for each link, its 4x4 pose in the base frame at q = 0.
    """

    def __init__(
        self, robot: Robot, base: str, variables: Sequence[str], positions: Mapping[str, float]
    ) -> None:
        self.count = len(variables)
        index = {name: i for i, name in enumerate(variables)}
        frames = robot._frames({**positions, **dict.fromkeys(variables, 0.0)})
        base_from_root = invert(frames[base])
        self.homes = {link: base_from_root @ pose for link, pose in frames.items()}
        self.carriers = {base: 0}
        above = robot._joints_up_from(base)
        joints, signs, parents = [], [], []
        for joint in [*above, *(joint for joint in robot._joints.values() if joint not in above)]:
            upward = joint.child in self.carriers
            near, far = (joint.child, joint.parent) if upward else (joint.parent, joint.child)
            self.carriers[far] = self.carriers[near]
            if joint.moves and joint.variable in index:
                joints.append(joint)
                signs.append(-1 if upward else 1)
                parents.append(self.carriers[near])
                self.carriers[far] = len(joints)
        self.parents = np.array(parents, np.intp)
        self.variables = np.array([index[joint.variable] for joint in joints], np.intp)
        self.prismatic = np.array([joint.kind == "prismatic" for joint in joints], bool)
        self.multipliers = np.array([joint.multiplier for joint in joints], float) * signs
        self.directions = np.reshape([self.homes[j.child][:3, :3] @ j.axis for j in joints], (-1, 3))
        self.points = np.reshape([self.homes[joint.child][:3, 3] for joint in joints], (-1, 3))


def resting_positions(robot: Robot) -> dict[str, float]:
    """Zero, clamped into the limits."""
    return {name: min(max(0.0, joint.lower), joint.upper) for name, joint in robot._variables.items()}
