"""A robot with a node's IK settings, and a bounded cache of its solvers and mechanisms."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from kinematics_ros import IKSolver
from kinematics_ros.errors import InvalidInputError, KinematicsError
from kinematics_ros.formats import load_robot
from kinematics_ros.formats.settings import read_limits, read_tool, robot_settings
from kinematics_ros.ik.problem.inputs import read_task
from kinematics_ros.mechanism import Mechanism
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.limits import with_limits
from kinematics_ros.model.names import listing
from kinematics_ros.nodes.mechanisms import joints_of, make_mechanism, refuse, refuse_settings
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.nodes.scenes import Scenes
from kinematics_ros.spatial.checks import Array

CACHE_SIZE = 32  # of chains, of solvers, and of mechanisms


class Arm:
    """Raises InvalidInputError for settings that do not fit the robot.

    Attributes:
        base: the base link.
        fault: why the default tip cannot be solved for, if it cannot. Each request must then name another.
        task: the default task.
        scenes: makes what its chains can collide with.
        home: a starting position for each of the robot's joints.
    """

    def __init__(self, robot: Robot, settings: Parameters) -> None:
        self.robot, self._settings = robot, settings
        self.base = robot._known_link(settings.base_link or robot.root)
        self.chain = lru_cache(CACHE_SIZE)(self._find_chain)
        self._has_loops = lru_cache(CACHE_SIZE)(lambda tip: bool(robot._loops_on(self.chain(tip)._steps)))
        self._limits = read_limits(settings.limits)
        self._derived = lru_cache(CACHE_SIZE)(self._derive)
        self._varied = lru_cache(CACHE_SIZE)(_vary)
        self._built = lru_cache(CACHE_SIZE)(self._build)
        own_task, self._weights, home = _own_settings(robot)
        self._stated_task = settings.task or own_task  # with none, a mechanism chooses
        self.task = read_task(self._stated_task or "pose")
        self.home = _within_limits(robot, home, self._limits)
        self.scenes = Scenes(robot, settings)
        self.fault: KinematicsError | None = None
        try:
            chain = self.chain("")
        except InvalidInputError as error:
            if settings.tip_link or settings.tool or settings.weights or settings.home:
                raise
            self.fault = error
            return
        names = joints_of(robot, chain)
        if settings.weights:
            self._weights = _by_joint(names, settings.weights, "weights")
        # Preparing checks the other settings, and spares the first requests the derivation.
        if self.has_loops():
            self._prepare_mechanism()
        else:
            self.solver().prepare()
            if self.scenes.by_default or settings.srdf:
                self.scenes.scene(chain, (), {})
        if settings.home:
            self.home.update(_by_joint(names, settings.home, "home"))

    def has_loops(self, tip: str = "") -> bool:
        """Whether a loop touches the way to the tip, so that it takes a mechanism and not a solver."""
        return bool(self.robot._loops.cuts) and self._has_loops(tip)

    def weight(self, joint: str) -> float:
        return self._weights.get(joint, 1.0)

    def mechanism(self, tip: str = "", task: str = "", weights: Sequence[float] = ()) -> Mechanism | None:
        """None where no loop touches the way. Empty arguments mean the settings. Raises KinematicsError."""
        return self._built(tip, task or self._stated_task, tuple(weights)) if self.has_loops(tip) else None

    def solver(
        self,
        tip: str = "",
        task: str = "",
        weights: Sequence[float] = (),
        locked: Mapping[str, float] | None = None,
        position_tolerance: float = 0.0,
        orientation_tolerance: float = 0.0,
        tool: Array | None = None,
    ) -> IKSolver:
        """Empty and zero arguments mean the node's settings. Raises InvalidInputError."""
        solver = self._derived(tip, task or self.task, frozenset(locked.items()) if locked else frozenset())
        if tool is None and not (weights or position_tolerance or orientation_tolerance):
            return solver
        tool_key = None if tool is None else tuple(tool.flat)
        return self._varied(solver, tuple(weights), position_tolerance, orientation_tolerance, tool_key)

    def _find_chain(self, tip: str) -> Chain:
        settings = self._settings
        bare = self.robot._open_chain(self.base, tip or settings.tip_link or None)
        tool = read_tool(settings.tool) if self._has_tool(tip) else None
        limits = {name: self._limits[name] for name in bare.joint_names if name in self._limits}
        return self.robot._open_chain(self.base, bare.tip, tool, limits, settings.soft_limits)

    def _has_tool(self, tip: str) -> bool:
        """Whether the parameter `tool` applies: it is given in the node's own tip link, and no other."""
        return bool(self._settings.tool) and (not tip or tip == self.chain("").tip)

    def _prepare_mechanism(self) -> None:
        self._refuse_settings("")
        refuse({"collision checks": self.scenes.by_default})
        try:
            mechanism = self._built("", self._stated_task, ())
        except KinematicsError as error:
            if self._settings.actuated or self._settings.weights:
                raise
            self.fault = error  # the description's, and the robot may still be of use up to another tip
            return
        mechanism.prepare()
        self.task = mechanism.task
        self.home.update(zip(mechanism.joint_names, mechanism.home.tolist()))

    def _refuse_settings(self, tip: str) -> None:
        names = joints_of(self.robot, self.chain(tip))
        refuse_settings(self._settings, self._has_tool(tip), not self._limits.keys().isdisjoint(names))

    def _build(self, tip: str, task: str, weights: tuple[float, ...]) -> Mechanism:
        self._refuse_settings(tip)
        chain = self.chain(tip)
        costs = list(weights or map(self.weight, joints_of(self.robot, chain)))
        return make_mechanism(self.robot, chain, self._settings.actuated, task, costs)

    def _derive(self, tip: str, task: str, locked: frozenset[tuple[str, float]]) -> IKSolver:
        refuse({"serial solvers": self.has_loops(tip)})
        chain = self.chain(tip)
        return IKSolver(
            chain,
            task=task,
            weights=list(map(self.weight, chain.joint_names)),
            locked=dict(sorted(locked)),
            position_tolerance=self._settings.position_tolerance,
            orientation_tolerance=self._settings.orientation_tolerance,
        )


def _vary(
    solver: IKSolver,
    weights: tuple[float, ...],
    position_tolerance: float,
    orientation_tolerance: float,
    tool: tuple[float, ...] | None,
) -> IKSolver:
    return solver.replace(
        weights=weights or None,
        position_tolerance=position_tolerance or None,
        orientation_tolerance=orientation_tolerance or None,
        tool=None if tool is None else np.reshape(tool, (4, 4)),
    )


def _within_limits(
    robot: Robot, values: Mapping[str, float], limits: Mapping[str, tuple[float, float]]
) -> dict[str, float]:
    """For every joint; by default, zero. A joint with reversed limits harms only the chains through it."""
    usable = [each for name, each in robot._variables.items() if each.lower <= each.upper or name in limits]
    return dict.fromkeys(robot._variables, 0.0) | {
        joint.name: min(max(values.get(joint.name, 0.0), joint.lower), joint.upper)
        for joint in with_limits(usable, limits, False, robot._source)
    }


def _own_settings(robot: Robot) -> tuple[str, dict[str, float], dict[str, float]]:
    """A bundled robot's task, weights and home. It is known by name and geometry, so a copy counts too."""
    own = robot_settings(robot.name)
    if own is None or _geometry(load_robot(robot.name)) != _geometry(robot):
        return "", {}, {}
    names = joints_of(robot, robot._open_chain())
    return own.task, _by_joint(names, own.weights, "weights"), _by_joint(names, own.home, "home")


def _geometry(robot: Robot) -> list[object]:
    joints = [
        (
            joint.name,
            joint.kind,
            joint.child,
            joint.origin.tolist(),
            joint.axis.tolist(),
            joint.lower,
            joint.upper,
        )
        for joint in robot._joints.values()
    ]
    return [*joints, *robot.loops]


def _by_joint(names: list[str], values: Sequence[float], what: str) -> dict[str, float]:
    if len(values) != len(names):
        raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {len(values)}")
    return dict(zip(names, map(float, values)))
