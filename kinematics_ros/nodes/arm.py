"""A robot with a node's IK settings, and a bounded cache of its solvers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from kinematics_ros import IKSolver
from kinematics_ros.errors import InvalidInputError
from kinematics_ros.formats import load_robot
from kinematics_ros.formats.settings import read_limits, read_tool, robot_settings
from kinematics_ros.ik.problem.inputs import read_task
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.limits import with_limits
from kinematics_ros.model.names import listing
from kinematics_ros.nodes.parameters import Parameters
from kinematics_ros.nodes.scenes import Scenes
from kinematics_ros.spatial.checks import Array

CACHE_SIZE = 32  # of chains, and of solvers


class Arm:
    """Raises InvalidInputError for settings that do not fit the robot.

    Attributes:
        base: the base link.
        has_tip: whether there is a default chain. Without one, each request must name its tip.
        task: the default task.
        scenes: makes what its chains can collide with.
        home: a starting position for each of the robot's joints.
    """

    def __init__(self, robot: Robot, settings: Parameters) -> None:
        self.robot, self._settings = robot, settings
        self.base = robot._known_link(settings.base_link or robot.root)
        self.chain = lru_cache(CACHE_SIZE)(self._find_chain)
        self._limits = read_limits(settings.limits)
        self._derived = lru_cache(CACHE_SIZE)(self._derive)
        own_task, self._weights, home = _own_settings(robot)
        self.task = read_task(settings.task or own_task)
        self.home = {
            joint.name: min(max(home.get(joint.name, 0.0), joint.lower), joint.upper)
            for joint in with_limits(list(robot._variables.values()), self._limits, False, robot._source)
        }
        self.scenes = Scenes(robot, settings)
        try:
            chain = self.chain("")
        except InvalidInputError:
            if settings.tip_link or settings.tool or settings.weights or settings.home:
                raise
            self.has_tip = False
            return
        self.has_tip = True
        if settings.weights:
            self._weights = _by_joint(chain, settings.weights, "weights")
        if settings.home:
            self.home.update(_by_joint(chain, settings.home, "home"))
        self.solver().prepare()  # checks the rest, and spares the first requests the derivation
        if self.scenes.by_default or settings.srdf:
            self.scenes.scene(chain, (), {})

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
        wanted = {
            "weights": list(weights),
            "position_tolerance": position_tolerance,
            "orientation_tolerance": orientation_tolerance,
        }
        changes: dict[str, Any] = {name: value for name, value in wanted.items() if value}
        return solver.replace(tool=tool, **changes)

    def _find_chain(self, tip: str) -> Chain:
        settings = self._settings
        bare = self.robot.chain(self.base, tip or settings.tip_link or None)
        # The tool is given in the node's own tip link, and means nothing in another.
        has_tool = settings.tool and (not tip or tip == self.chain("").tip)
        tool = read_tool(settings.tool) if has_tool else None
        limits = {name: self._limits[name] for name in bare.joint_names if name in self._limits}
        return self.robot.chain(self.base, bare.tip, tool, limits, settings.soft_limits)

    def _derive(self, tip: str, task: str, locked: frozenset[tuple[str, float]]) -> IKSolver:
        chain = self.chain(tip)
        return IKSolver(
            chain,
            task=task,
            weights=[self._weights.get(name, 1.0) for name in chain.joint_names],
            locked=dict(sorted(locked)),
            position_tolerance=self._settings.position_tolerance,
            orientation_tolerance=self._settings.orientation_tolerance,
        )


def _own_settings(robot: Robot) -> tuple[str, dict[str, float], dict[str, float]]:
    """Task, weights and home. Known by its joints, a bundled robot may come by topic, or as a copy."""
    own = robot_settings(robot.name)
    if own is None or _geometry(load_robot(robot.name)) != _geometry(robot):
        return "pose", {}, {}
    chain = robot.chain()
    return own.task, _by_joint(chain, own.weights, "weights"), _by_joint(chain, own.home, "home")


def _geometry(robot: Robot) -> list[tuple[object, ...]]:
    return [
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


def _by_joint(chain: Chain, values: Sequence[float], what: str) -> dict[str, float]:
    names = chain.joint_names
    if len(values) != len(names):
        raise InvalidInputError(f"{what} needs {len(names)} values ({listing(names)}), got {len(values)}")
    return dict(zip(names, map(float, values)))
