"""The public face of closed chains."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.mechanism import diagnosis, tolerances
from kinematics_ros.mechanism.inputs import per_joint, read_count, read_robot, read_weights
from kinematics_ros.mechanism.mobility import describe
from kinematics_ros.mechanism.modes import Modes
from kinematics_ros.mechanism.solving.drive import Drive
from kinematics_ros.mechanism.solving.likeness import Likeness
from kinematics_ros.mechanism.solving.plan import Plan
from kinematics_ros.mechanism.solving.reach import TASKS, Reach, Rows, read_pose, read_target
from kinematics_ros.mechanism.structure.actuators import choose_actuated, read_actuated
from kinematics_ros.mechanism.structure.graph import graph_of
from kinematics_ros.model import Robot
from kinematics_ros.model.closure import MOTIONS
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array, Flags


def needs_mechanism(robot: Robot, base: str | None = None, tip: str | None = None) -> bool:
    """Whether a loop shares a joint with the way from base to tip, so that a chain would not do."""
    return bool(read_robot(robot).loops and robot._loops_on(robot._open_chain(base, tip)._steps))


class Mechanism:
    """The joints from a base to a tip, with every loop that touches them. Make it once, and keep it.

    A mechanism never changes, and threads may share it. Bad arguments raise InvalidInputError, and
    loops that cannot be closed at all DescriptionError.

    Args:
        robot: from `load_robot`.
        base, tip: as for `Robot.chain`.
        actuated: as many joint names as the mobility; by default, those that the description gives.
        task: what `ik` matches, as for `IKSolver`. By default, as much of a target as the tip can choose.
        weights: the cost of each of `joint_names` in the distance from the seed; 1 by default.

    Attributes:
        mobility: the number of independent motions, without idle ones.
        home: the default seed: the assembly nearest the description's initial values, or zero.
        lower, upper, prismatic: read-only arrays over `joint_names`, as is `home`.
    """

    def __init__(
        self,
        robot: Robot,
        base: str | None = None,
        tip: str | None = None,
        actuated: Sequence[str] | None = None,
        task: str | None = None,
        weights: ArrayLike | None = None,
    ) -> None:
        if task is not None and (not isinstance(task, str) or task not in TASKS):
            raise InvalidInputError(not_found("task", task, TASKS))
        way = read_robot(robot)._open_chain(base, tip)
        if not way.joint_names:
            raise InvalidInputError(
                f"no joint moves between {way.base!r} and {way.tip!r}: choose another tip"
            )
        self._robot, self._stated_task, self.base, self.tip = robot, task, way.base, way.tip
        graph = graph_of(robot, robot._loops_on(way._steps), way._steps)
        linkage = graph.assemblies.linkage
        self._names = linkage.names
        given = None if actuated is None else read_actuated(actuated, self._names)
        self._actuated, freedoms = choose_actuated(graph, (way.base, way.tip), given, robot._loops.drives)
        likeness = Likeness(freedoms, way.base, way.tip)
        self._drive = Drive(freedoms, likeness, self._actuated, read_weights(weights, self._names))
        self._reaches: dict[tuple[str, float], Reach] = {}
        self.mobility = freedoms.mobility
        self.home: Array = _read_only(graph.assemblies.home)
        self.lower: Array = _read_only(linkage.limits[0])
        self.upper: Array = _read_only(linkage.limits[1])
        self.prismatic: Flags = _read_only(linkage.prismatic)

    @property
    def joint_names(self) -> list[str]:
        """The independent joints from base to tip or on a loop that touches them, in the robot's order."""
        return list(self._names)

    @property
    def actuated(self) -> list[str]:
        """The order of the `values` that `fk` and `assemble` take."""
        return list(self._actuated)

    @cached_property
    def task(self) -> str:
        """As given; or else `pose`, unless the position or the orientation takes up all the tip's freedom."""
        if self._stated_task:
            return self._stated_task
        whole, position, orientation = self._tip_ranks
        # Rounded numbers let a delta robot's platform tilt a little, which nobody would want to choose.
        turns = self._drive.likeness.poses(np.vstack([self.home, self._drive.assemblies.samples]))[:, :3, :3]
        level = np.median(np.abs(turns[1:] - turns[0]).max(axis=(1, 2))) < tolerances.ROUGH
        if position == whole and (whole <= 2 or level):
            return "position"
        return "orientation" if position < orientation == whole else "pose"

    def fk(
        self,
        values: ArrayLike,
        seed: ArrayLike | None = None,
        respect_limits: bool = True,
        max_solutions: int | None = None,
    ) -> Modes:
        """Every assembly mode with the actuated joints at `values`, nearest the seed first."""
        given, start, drive = per_joint(values, "values", self._actuated), self._seed(seed), self._drive
        q, complete = drive.plan.solve(given, start, bool(respect_limits))
        excess = np.maximum(self.lower[drive.columns] - given, given - self.upper[drive.columns])
        if respect_limits and (excess > tolerances.AT_LIMIT).any():
            q = q[:0]
        return _first(
            Modes(drive, q, start, complete, partial(diagnosis.no_mode, drive, given, start)), max_solutions
        )

    def assemble(self, values: ArrayLike, seed: ArrayLike | None = None) -> Modes:
        """The mode that continues from `seed` as the actuators move straight to `values`, limits apart.

        There is none if that mode ends on the way. A seed that is not assembled gives the nearest mode.
        """
        given, start, drive = per_joint(values, "values", self._actuated), self._seed(seed), self._drive
        q, fraction = drive.step(given, start), 1.0
        if q is None:
            q, fraction = drive.travel(given, start)
        return Modes(drive, q, start, False, partial(diagnosis.mode_ended, drive, given, start, fraction))

    def ik(
        self,
        pose: ArrayLike,
        seed: ArrayLike | None = None,
        respect_limits: bool = True,
        max_solutions: int | None = None,
    ) -> Modes:
        """Every working mode that puts the tip at `pose`, nearest the seed first.

        `pose` is a 4x4, 3 coordinates or a 3x3 rotation. Where no task was given, the modes that meet
        all of it are listed; and if there are none, those that meet `self.task`.
        """
        rows, task = read_pose(pose), self._stated_task
        if rows is None:
            rows, task = read_target(pose, task)
        start, limited = self._seed(seed), bool(respect_limits)
        modes = self._reach(task or "pose", rows, start, limited)
        if not len(modes.positions):
            modes = self._second_best(modes, task, rows, start, limited)
        return _first(modes, max_solutions)

    def link_poses(self, q: ArrayLike) -> dict[str, Array]:
        """The 4x4 pose in the base frame of every link of the robot, with the other joints at 0."""
        poses = self._robot.link_poses(dict(zip(self._names, per_joint(q, "q", self._names))))
        base_from_root = invert(poses[self.base])
        return {link: base_from_root @ pose for link, pose in poses.items()}

    def prepare(self) -> None:
        """Derive now what `fk` and `ik` would derive when first called."""
        self._drive.plan.prepare()
        for task in {self._stated_task or "pose", self.task}:
            self._reach_for(task).plan.prepare()
        if self._is_short(self.task):
            self._reach_for(self.task, tolerances.TYPED).plan.prepare()

    def explain(self) -> str:
        """The mobility, and the stages of `fk` and `ik`, with whether each list is exhaustive."""
        lines = [str(describe(self._drive.freedoms, self._actuated)), "fk:", *_steps(self._drive.plan)]
        return "\n".join(
            [*lines, f"ik, for the tip's {self.task}:", *_steps(self._reach_for(self.task).plan)]
        )

    def __repr__(self) -> str:
        return f"<Mechanism from {self.base!r} to {self.tip!r}, driven by {listing(self._actuated)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Mechanism, (
            self._robot,
            self.base,
            self.tip,
            self._actuated,
            self._stated_task,
            self._drive.weights,
        )

    def _seed(self, seed: ArrayLike | None) -> Array:
        return self.home if seed is None else per_joint(seed, "seed", self._names)

    def _second_best(self, empty: Modes, task: str | None, rows: Rows, seed: Array, limited: bool) -> Modes:
        """Meet only what the tip can choose; failing that, allow for a target that was typed."""
        modes, remark = empty, ""
        if not task and self.task != "pose":
            modes = self._reach(self.task, rows, seed, limited)
            remark = f"; only the target's {self.task} is met, since the tip cannot choose the rest"
        if not modes and self._is_short(task or self.task):
            near = self._reach(task or self.task, rows, seed, limited, tolerances.TYPED)
            if near:
                modes, near.approximate = near, True
                remark += "; the target is a rounding error away from the poses that the tip can take"
        modes._remark = remark
        return modes

    def _is_short(self, task: str) -> bool:
        """Whether the task asks for more coordinates than the tip can choose."""
        whole, position, orientation = self._tip_ranks
        return {"position": position, "orientation": orientation}.get(task, whole) < len(
            MOTIONS[TASKS[task].fixed]
        )

    def _reach(
        self, task: str, rows: Rows, seed: Array, limited: bool, slack: float = tolerances.ON_TARGET
    ) -> Modes:
        reach = self._reach_for(task, slack)
        values = reach.values(rows)
        q, complete = reach.plan.solve(values, seed, limited)
        modes = Modes(
            self._drive, q, seed, complete, partial(diagnosis.no_reach, self._drive, reach, values, seed)
        )
        modes._task = reach.fixed
        return modes

    def _reach_for(self, task: str, slack: float = tolerances.ON_TARGET) -> Reach:
        if (reach := self._reaches.get((task, slack))) is None:
            level = task == "position" and not self._tip_ranks[2]
            reach = self._reaches[task, slack] = Reach(self._drive, self.base, self.tip, task, level, slack)
        return reach

    @cached_property
    def _tip_ranks(self) -> tuple[int, int, int]:
        return self._drive.freedoms.tip_ranks(self.base, self.tip)


def _first(modes: Modes, most: int | None) -> Modes:
    if most is not None and len(modes.positions) > read_count(most, "max_solutions"):
        modes.positions, modes.complete = modes.positions[:most], False
    return modes


def _steps(plan: Plan) -> list[str]:
    verdict = "The list is exhaustive." if plan.exhaustive else "There may be others."
    steps = [f"  {number}. {stage}." for number, stage in enumerate(plan.stages, 1)]
    return [*steps, f"  Every answer is checked on the true geometry. {verdict}"]


def _read_only(array: Any) -> Any:
    copy = array.copy()
    copy.flags.writeable = False
    return copy
