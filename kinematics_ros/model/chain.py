"""The joints between a base link and a tip link."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.kernel import native
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.forward import tip_jacobian, tip_pose
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import listing
from kinematics_ros.model.screws import Screws
from kinematics_ros.spatial import invert, transform
from kinematics_ros.spatial.checks import Array, finite_array, rigid_transform

_ROUNDING = 1e-14


class Step(NamedTuple):
    """A joint on the way from base to tip."""

    joint: Joint
    upward: bool  # crossed from child to parent

    @property
    def link(self) -> str:
        """The link that the step arrives at."""
        return self.joint.parent if self.upward else self.joint.child


def variables_of(steps: Iterable[Step]) -> dict[str, None]:
    """The independent joints that move them, in order, each once."""
    return dict.fromkeys(step.joint.variable for step in steps if step.joint.moves)


class Chain:
    """A serial chain, made by `Robot.chain`. Values are in radians and metres.

    Attributes:
        base, tip: link names.
        joint_names: the n independent joints from base to tip, which is the order of every `q`.
        lower, upper, velocity_limits: (n,) read-only arrays, infinite where unset.
        prismatic: (n,) read-only array, true for a slide.
        tool: (4, 4) read-only array, the tool's frame in the tip link's.
    """

    def __init__(
        self, base: str, steps: Sequence[Step], variables: Sequence[Joint], tool: ArrayLike | None = None
    ) -> None:
        self._steps, self._variables = tuple(steps), tuple(variables)
        self.base = base
        self.tip = steps[-1].link if steps else base
        self.lower: Array = _read_only([joint.lower for joint in variables], float)
        self.upper: Array = _read_only([joint.upper for joint in variables], float)
        self.velocity_limits: Array = _read_only([joint.velocity for joint in variables], float)
        self.prismatic: NDArray[np.bool_] = _read_only([j.kind == "prismatic" for j in variables], bool)
        self._soft_lower: Array = _read_only([joint.soft_lower for joint in variables], float)
        self._soft_upper: Array = _read_only([joint.soft_upper for joint in variables], float)
        self._flange_screws = self._find_screws()
        self._mount(tool)

    @property
    def joint_names(self) -> list[str]:
        return [joint.name for joint in self._variables]

    def fk(self, q: ArrayLike) -> Array:
        """The tool's pose in the base frame: (n,) -> (4, 4), or (N, n) -> (N, 4, 4).

        Limits are not applied. Raises InvalidInputError for a wrong length, NaN or infinity.
        """
        pose = self._kernel_poses(q)
        if pose is not None:
            return pose
        values = np.ascontiguousarray(self._configurations(q))
        pose = self._kernel_poses(values)
        return tip_pose(self._screws, values) if pose is None else pose

    def jacobian(self, q: ArrayLike) -> Array:
        """The geometric Jacobian: (n,) -> (6, n), or (N, n) -> (N, 6, n).

        Its rows are the velocity of the tool's origin, then the angular velocity, in the base frame.
        Raises InvalidInputError as `fk` does.
        """
        return tip_jacobian(self._screws, self._configurations(q))

    def link_poses(self, q: ArrayLike) -> dict[str, Array]:
        """The 4x4 pose in the base frame of each link from base to tip, for one configuration.

        The tool is not a link. Raises InvalidInputError as `fk` does.
        """
        values = self._configurations(q)
        if values.ndim != 1:
            raise InvalidInputError(f"link_poses takes one configuration, got shape {values.shape}")
        poses = self._walk(dict(zip(self.joint_names, values.tolist(), strict=True)))
        hidden = {joint.child for joint, _ in self._steps if joint.hides_child}
        return {link: pose for link, pose in poses if link not in hidden}

    def __repr__(self) -> str:
        return f"<Chain from {self.base!r} to {self.tip!r} with {len(self._variables)} joints>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Chain, (self.base, self._steps, self._variables, self.tool)

    def _with_tool(self, tool: ArrayLike | None) -> "Chain":
        """A copy with `tool` in place of this chain's. It shares `_flange_screws`."""
        chain = object.__new__(Chain)
        vars(chain).update(vars(self))
        chain._mount(tool)
        return chain

    def _mount(self, tool: ArrayLike | None) -> None:
        self.tool: Array = _read_only(tool_pose(tool), float)
        home = _read_only(self._flange_screws.home @ self.tool, float)
        self._screws = replace(self._flange_screws, home=home)
        # The kernel answers None for whatever is not a plain array of finite floats.
        self._kernel_poses = native.Forward(self._screws, len(self.lower)).poses if native else lambda q: None

    def _configurations(self, q: ArrayLike) -> Array:
        values = finite_array(q, "q")
        if values.shape[-1:] != (len(self._variables),):
            got = len(values) if values.ndim == 1 else f"shape {values.shape}"
            raise InvalidInputError(
                f"q needs {len(self._variables)} values ({listing(self.joint_names)}), got {got}"
            )
        return values

    def _walk(self, positions: Mapping[str, float]) -> Iterator[tuple[str, Array]]:
        pose = np.eye(4)
        yield self.base, pose
        for step in self._steps:
            across = step.joint.parent_from_child(step.joint.value(positions))
            pose = pose @ (invert(across) if step.upward else across)
            yield step.link, pose

    def _find_screws(self) -> Screws:
        poses = dict(self._walk({}))
        index = {name: i for i, name in enumerate(self.joint_names)}
        moving = [step for step in self._steps if step.joint.moves]
        joints = [step.joint for step in moving]
        frames = np.reshape([poses[joint.child] for joint in joints], (-1, 4, 4))
        axes = np.reshape([-joint.axis if upward else joint.axis for joint, upward in moving], (-1, 3, 1))
        return Screws(
            directions=_read_only((frames[:, :3, :3] @ axes)[..., 0], float),
            points=_read_only(frames[:, :3, 3], float),
            prismatic=_read_only([joint.kind == "prismatic" for joint in joints], bool),
            variables=_read_only([index[joint.variable] for joint in joints], np.intp),
            multipliers=_read_only([joint.multiplier for joint in joints], float),
            home=_read_only(poses[self.tip], float),
        )


def tool_pose(tool: ArrayLike | None, what: str = "tool") -> Array:
    """The exactly rigid 4x4 that a 4x4, a 3-vector or None stands for. Raises InvalidInputError."""
    if tool is None:
        return np.eye(4)
    values = finite_array(tool, what)
    if values.shape not in ((3,), (4, 4)):
        raise InvalidInputError(f"{what} must be a 4x4 pose or a 3-vector, got shape {values.shape}")
    if np.abs(values).max() > MAX_MAGNITUDE:
        raise InvalidInputError(f"{what} is beyond the limit of +-{MAX_MAGNITUDE:g}")
    if values.shape == (3,):
        return transform(translation=values)
    try:
        rotation = rigid_transform(values)[:3, :3]
    except InvalidInputError as error:
        raise InvalidInputError(f"{what}: {error}") from None
    if np.abs(rotation.T @ rotation - np.eye(3)).max() > _ROUNDING:
        # With entries such as 0.707 no target could be met, so take the nearest true rotation.
        left, _, right = np.linalg.svd(rotation)
        rotation = left @ right
    return transform(rotation, values[:3, 3])


def _read_only(values: ArrayLike, dtype: type) -> NDArray[Any]:
    array: NDArray[Any] = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array
