"""A tree of links, and the chains through it."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.model.bounds import MAX_CHAIN_JOINTS
from kinematics_ros.model.chain import Chain, Step, variables_of
from kinematics_ros.model.closure import Loop, Loops
from kinematics_ros.model.joint import FREE_KINDS, Joint
from kinematics_ros.model.limits import with_limits
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.model.planar import split_planar
from kinematics_ros.model.warn import warn
from kinematics_ros.spatial.checks import Array, finite_array

DEFAULT_TIP = "tool0"


class Robot:
    """A robot description, made by `load_robot` or `parse_urdf`.

    Attributes:
        name: the robot's name.
        root: the link that has no parent.
        link_names: every link, depth first from the root.
        joint_names: the moving joints that mimic no other, in the same order. Planar joints are left out.
        loops: the names of the closures that join links of the tree; see `Mechanism`.
        urdf: the description as plain URDF text, visuals included.
    """

    # Here, and not only in `__init__`, for robots that were pickled before they had these.
    _file: Path | None = None
    _loops = Loops()

    def __init__(
        self, name: str, root: str, joints: Sequence[Joint], urdf: str, source: str, path: Path | None = None
    ) -> None:
        self.name, self.root, self.urdf = name, root, urdf
        self._source = source  # starts messages about the description
        self._file = path  # which relative addresses start from
        joints = split_planar(joints)
        self._joints = {joint.name: joint for joint in joints}  # parents come before their children
        self._joint_above = {joint.child: joint for joint in joints}

    @property
    def loops(self) -> list[str]:
        return [cut.name for cut in self._loops.cuts]

    @property
    def link_names(self) -> list[str]:
        return [self.root, *(joint.child for joint in self._joints.values() if not joint.hides_child)]

    @property
    def joint_names(self) -> list[str]:
        return [name for name, joint in self._variables.items() if joint.part_of is None]

    @property
    def _variables(self) -> dict[str, Joint]:
        """Every independent joint, the motions of planar ones included."""
        return {name: joint for name, joint in self._joints.items() if joint.moves and joint.leader is None}

    def chain(
        self,
        base: str | None = None,
        tip: str | None = None,
        tool: ArrayLike | None = None,
        limits: Mapping[str, ArrayLike] | None = None,
        soft_limits: bool = False,
    ) -> Chain:
        """The chain between any two links.

        `base` defaults to the root. `tip` defaults to `tool0`, else to the only leaf that a joint
        below `base` moves. `tool`, a 4x4 or a 3-vector, is the tool's frame in the tip link's: FK, the
        Jacobian and every target then mean the tool. `limits` maps joints to the (lower, upper) that
        replace the file's. `soft_limits` narrows the other joints to their <safety_controller> limits.
        A planar joint gives three variables: JOINT/x, JOINT/y and JOINT/theta.

        Raises InvalidInputError for an unknown link or joint, when there are several such leaves, or
        for a floating joint on the way, and DescriptionError for a mimic joint whose leader
        does not exist. Warns if a loop touches the chain, which knows nothing of it.
        """
        chain = self._open_chain(base, tip, tool, limits, soft_limits)
        if cuts := self._loops_on(chain._steps):
            warn(
                f"{self._source}: the chain from {chain.base!r} to {chain.tip!r} ignores the closed "
                f"loop{'s' * (len(cuts) > 1)} {listing((cut.name for cut in cuts), 3)}, so its answers may "
                "pull the robot apart; use Mechanism"
            )
        return chain

    def _open_chain(
        self,
        base: str | None = None,
        tip: str | None = None,
        tool: ArrayLike | None = None,
        limits: Mapping[str, ArrayLike] | None = None,
        soft_limits: bool = False,
    ) -> Chain:
        base = self.root if base is None else self._known_link(base)
        tip = self._default_tip(base) if tip is None else self._known_link(tip)
        steps = self._path(base, tip)
        for joint, _ in steps:
            if joint.kind in FREE_KINDS:
                raise InvalidInputError(
                    f"{self._source}: the {joint.kind} joint {joint.name!r} lies between {base!r} and "
                    f"{tip!r}; choose a base and a tip on one side of it (such as base {joint.child!r}), "
                    "or replace it with prismatic and revolute joints"
                )
        moving = [joint for joint, _ in steps if joint.moves]
        if len(moving) > MAX_CHAIN_JOINTS:
            raise InvalidInputError(
                f"{self._source}: {len(moving):,} moving joints lie between {base!r} and {tip!r}, "
                f"more than the limit of {MAX_CHAIN_JOINTS:,}"
            )
        # A leader on the chain keeps its own place; one off it takes its first follower's.
        on_chain = {joint.name for joint in moving}
        names = dict.fromkeys(joint.variable for joint in moving if joint.leader not in on_chain)
        variables = [self._joints[name] for name in names]
        for joint in variables:
            if joint.missing_leader is not None:
                raise DescriptionError(
                    f"{self._source}: the <mimic> of joint {joint.name!r}: "
                    + not_found("joint", joint.missing_leader, self.joint_names)
                )
        return Chain(base, steps, with_limits(variables, limits, soft_limits, self._source), tool)

    def link_poses(self, positions: Mapping[str, float]) -> dict[str, Array]:
        """The 4x4 pose of every link in the root frame.

        `positions` maps joint names to radians or metres, and independent joints that it leaves out
        are at 0. Mimic joints follow their leaders whatever it says of them. A planar joint is moved
        through JOINT/x, JOINT/y and JOINT/theta. Raises InvalidInputError for an unknown joint or a
        value that is not finite.
        """
        poses = self._frames(self._read_positions(positions))
        return {link: poses[link] for link in self.link_names}

    def _read_positions(self, positions: Mapping[str, float]) -> dict[str, float]:
        if not isinstance(positions, Mapping):
            raise InvalidInputError(f"positions must map joint names to values, got {positions!r:.80}")
        values = {}
        for name, value in positions.items():
            if name not in self._joints and f"{name}/x" not in self._joints:
                raise InvalidInputError(not_found("joint", name, self._variables))
            values[name] = float(finite_array(value, f"the position of {name!r}", ()))
        return values

    def _frames(self, values: Mapping[str, float]) -> dict[str, Array]:
        """`link_poses` without its checks, and with the links inside planar joints."""
        poses = {self.root: np.eye(4)}
        for joint in self._joints.values():
            poses[joint.child] = poses[joint.parent] @ joint.parent_from_child(joint.value(values))
        return poses

    @cached_property
    def _at_zero(self) -> dict[str, Array]:
        return self._frames({})

    def __repr__(self) -> str:
        return f"<Robot {self.name!r} with {len(self.link_names)} links and {len(self.joint_names)} joints>"

    def _known_link(self, link: str) -> str:
        if not isinstance(link, str) or link not in self.link_names:
            raise InvalidInputError(not_found("link", link, self.link_names))
        return link

    def _default_tip(self, base: str) -> str:
        if base != DEFAULT_TIP and DEFAULT_TIP in self._joint_above:
            return DEFAULT_TIP
        moved = {base: False}  # for each link below the base, whether a joint on the way moves
        for joint in self._joints.values():
            if joint.parent in moved:
                moved[joint.child] = moved[joint.parent] or joint.moves
        parents = {joint.parent for joint in self._joints.values()}
        leaves = [link for link, moves in moved.items() if moves and link not in parents]
        if len(leaves) == 1:
            return leaves[0]
        if not leaves:
            raise InvalidInputError(f"{self._source}: no joint moves below {base!r}; name the tip link")
        # Where fingers or spare frames branch off, the last link that they share is often the one meant.
        paths = [self._joints_up_from(link)[::-1] for link in (leaves[0], leaves[-1])]
        shared = [a.child for a, b in zip(*paths, strict=False) if a is b and moved.get(a.child)]
        raise InvalidInputError(
            f"{self._source}: there is no {DEFAULT_TIP!r} and the robot branches, so name the tip link; "
            f"the candidates are {listing(shared[-1:] + leaves, most=40)}"
        )

    def _joints_up_from(self, link: str) -> list[Joint]:
        joints = []
        while link != self.root:
            joints.append(self._joint_above[link])
            link = joints[-1].parent
        return joints

    def _path(self, base: str, tip: str) -> list[Step]:
        up, down = self._joints_up_from(base), self._joints_up_from(tip)
        while up and down and up[-1] is down[-1]:
            up.pop()
            down.pop()
        return [Step(joint, True) for joint in up] + [Step(joint, False) for joint in reversed(down)]

    def _loops_on(self, steps: Sequence[Step]) -> list[Loop]:
        """The loops that share a variable with these steps, or with a loop that does."""
        on_loop = {cut: variables_of(self._path(*cut.links)).keys() for cut in self._loops.cuts}
        reached = set(variables_of(steps))
        while more := set().union(*(names for names in on_loop.values() if names & reached)) - reached:
            reached |= more
        return [cut for cut, names in on_loop.items() if names & reached]
