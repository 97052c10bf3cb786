"""Published arms among obstacles, as we, coal and MuJoCo are given them. All check the same pairs."""

import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any

import coal
import mujoco
import numpy as np
import pinocchio
from arms import Array, Cases, make_cases
from solvers import Entrant

import kinematics_ros as kin
from kinematics_ros.formats.meshes import locate_mesh, read_mesh

sys.path.append(str(Path(__file__).resolve().parents[1] / "test/support"))  # coal is set up as in the tests
import coal_judge
from descriptions import published
from scenes import binary_stl

# The URDF, SRDF and tip in example-robot-data.
ARMS = {
    "UR5": ("ur5_robot.urdf", "ur5.srdf", "tool0"),
    "Panda": ("panda.urdf", "panda.srdf", "panda_hand_tcp"),
    "xArm7": ("xarm7.urdf", "xarm7.srdf", "link7"),
}


@dataclass(frozen=True)
class Cell:
    urdf: Path
    srdf: Path
    tip: str
    obstacles: list[tuple[str, Any, Array]]  # kind, dimensions and pose

    @classmethod
    def of(cls, arm: str, count: int = 10) -> "Cell":
        """More obstacles are smaller ones, so that the arm is about as often free."""
        urdf, srdf, tip = ARMS[arm]
        obstacles = coal_judge.random_obstacles(np.random.default_rng(0), count, 0.12 * (10 / count) ** 0.5)
        return cls(published(urdf).resolve(), published(srdf).resolve(), tip, obstacles)

    def scene(self) -> kin.Scene:
        robot = kin.load_robot(self.urdf)
        return kin.Scene(robot, robot.chain(robot.root, self.tip), coal_judge.ours(self.obstacles), self.srdf)

    def with_tenfold_triangles(self, folder: Path) -> "Cell":
        """The same surfaces, written to `folder`."""
        text = self.urdf.read_text()
        for number, address in enumerate(set(re.findall(r'filename="([^"]+\.stl)"', text, re.IGNORECASE))):
            triangles = _in_ten(read_mesh(locate_mesh(address, self.urdf)))
            (folder / f"{number}.stl").write_bytes(binary_stl(triangles))
            text = text.replace(address, f"{number}.stl")
        (folder / self.urdf.name).write_text(text)
        return Cell(folder / self.urdf.name, self.srdf, self.tip, self.obstacles)


def _in_ten(triangles: Array) -> Array:
    """Thirds of each edge make nine triangles, and the last of those is halved."""
    upright = [[(i, j), (i + 1, j), (i, j + 1)] for i in range(3) for j in range(3 - i)]
    inverted = [[(i + 1, j), (i + 1, j + 1), (i, j + 1)] for i in range(2) for j in range(2 - i)]
    a, b, c = np.array(upright.pop())
    shares = np.array([*upright, *inverted, [a, (a + b) / 2, c], [(a + b) / 2, b, c]]) / 3
    weights = np.dstack([1 - shares.sum(axis=2), shares])
    return (weights @ triangles[:, None]).reshape(-1, 3, 3)


def each_configuration(name: str, cases: Cases, ask: Callable[[Array], Any]) -> Entrant:
    configurations = list(cases.configurations)
    return Entrant(name, cases, lambda: (ask(q) for q in configurations))


@cache
def set_up(arm: str, count: int) -> tuple[kin.Scene, coal_judge.Judge, Cases]:
    cell = Cell.of(arm)
    scene = cell.scene()
    return scene, coal_judge.Judge(cell.urdf.name, scene, cell.obstacles), make_cases(scene.chain, count)


def coal_collides(judge: coal_judge.Judge, cases: Cases) -> list[Entrant]:
    """With each of Pinocchio's two quickest broad phases, stopping at the first contact."""

    def entrant(manager_type: Any) -> Entrant:
        model, data, collide = judge.model, judge.data, pinocchio.computeCollisions
        manager = manager_type(model, judge.shapes, judge.results)
        return Entrant("coal", cases, lambda: (collide(model, data, manager, q, True) for q in spelled))

    spelled = [judge.spelled(q) for q in cases.configurations]
    for request in judge.results.collisionRequests:
        request.enable_contact = False
    return [
        entrant(pinocchio.BroadPhaseManager_DynamicAABBTreeCollisionManager),
        entrant(pinocchio.BroadPhaseManager_SaPCollisionManager),
    ]


def mujoco_collides(judge: coal_judge.Judge, cases: Cases) -> Entrant:
    """It takes each mesh's convex hull, and is asked for kinematics and contacts only."""
    model = mujoco.MjModel.from_xml_string(_mjcf(judge))
    data = mujoco.MjData(model)
    order = [model.joint(str(joint.id)).qposadr[0] for joint in judge.joints]
    configurations, positions = list(cases.configurations[:, np.argsort(order)]), data.qpos

    def run() -> Iterable[bool]:
        for q in configurations:
            positions[:] = q
            mujoco.mj_kinematics(model, data)
            mujoco.mj_collision(model, data)
            yield data.ncon > 0

    return Entrant("MuJoCo", cases, run)


def _mjcf(judge: coal_judge.Judge) -> str:
    """Pinocchio's model, with the joints off the chain welded at zero. All the others turn."""
    model, shapes = judge.model, list(judge.shapes.geometryObjects)
    meshes: list[str] = []

    def words(values: Any) -> str:
        return " ".join(map(repr, np.ravel(values).tolist()))

    def place(pose: Any) -> str:
        return f'pos="{words(pose.translation)}" xyaxes="{words(pose.rotation.T[:2])}"'

    def geom(solid: Any) -> str:
        if isinstance(solid, coal.Box):
            return f'type="box" size="{words(solid.halfSide)}"'
        if isinstance(solid, coal.Sphere):
            return f'type="sphere" size="{solid.radius}"'
        if isinstance(solid, coal.Cylinder):
            return f'type="cylinder" size="{solid.radius} {solid.halfLength}"'
        meshes.append(f'<mesh name="{len(meshes)}" vertex="{words(solid.vertices())}"/>')
        return f'type="mesh" mesh="{len(meshes) - 1}"'

    def contents(joint: int) -> Iterable[str]:
        for name in dict.fromkeys(n for n, shape in zip(judge.names, shapes) if shape.parentJoint == joint):
            own = (shape for n, shape in zip(judge.names, shapes) if n == name)
            geoms = "".join(f"<geom {place(shape.placement)} {geom(shape.geometry)}/>" for shape in own)
            yield f'<body name="{name}">{geoms}</body>'
        for child in (j for j in range(1, model.njoints) if model.parents[j] == joint):
            yield f"<body {place(model.jointPlacements[child])}>"
            if child in {each.id for each in judge.joints}:
                yield f'<joint name="{child}" axis="{words(judge.data.joints[child].S.ravel()[3:])}"/>'
            yield from (*contents(child), "</body>")

    bodies = "".join(contents(0))
    checked = {frozenset(judge.names[i] for i in (p.first, p.second)) for p in judge.shapes.collisionPairs}
    excluded = [pair for pair in combinations(set(judge.names), 2) if frozenset(pair) not in checked]
    exclusions = "".join(f'<exclude body1="{a}" body2="{b}"/>' for a, b in excluded)
    return (
        '<mujoco><compiler boundmass="1" boundinertia="1"/>'
        '<option><flag filterparent="disable" multiccd="disable"/></option>'
        f"<asset>{''.join(meshes)}</asset><worldbody>{bodies}</worldbody>"
        f"<contact>{exclusions}</contact></mujoco>"
    )
