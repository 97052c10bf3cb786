"""Pinocchio and coal as the judge of a scene. They read the URDF and its meshes for themselves."""

import warnings
from itertools import combinations

import coal
import numpy as np
import pinocchio
from descriptions import published
from transforms3d.quaternions import quat2mat

import kinematics_ros as kin
from kinematics_ros.spatial import transform


def load(file):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", kin.KinematicsWarning)
        return kin.load_robot(published(file))


def random_pose(rng, spread):
    return transform(quat2mat(rng.normal(size=4)), rng.uniform(-spread, spread, 3))


def random_obstacles(rng, count, size=0.12):
    """(kind, dimensions, pose) of primitives round an arm at the origin, clear of its first axis."""
    found = []
    while len(found) < count:
        pose, (a, b, c) = random_pose(rng, 0.8), rng.uniform(size / 4, size, 3)
        if np.hypot(*pose[:2, 3]) > 0.2 + 1.5 * size:
            kinds = ("box", (2 * a, 2 * b, 2 * c)), ("sphere", a), ("cylinder", (a / 2, 2 * b))
            found.append((*kinds[len(found) % 3], pose))
    return found


def ours(obstacles):
    return [
        kin.Obstacle(f"#{i}", pose=pose, **{kind: size}) for i, (kind, size, pose) in enumerate(obstacles)
    ]


def coal_shape(kind, size):
    if kind == "mesh":
        mesh = coal.BVHModelOBBRSS()
        mesh.beginModel(len(size), 3 * len(size))
        for triangle in size:
            mesh.addTriangle(*np.array(triangle))
        mesh.endModel()
        return mesh
    if kind == "floor":
        return coal.Halfspace(np.array([0.0, 0.0, 1.0]), size)
    return getattr(coal, kind.capitalize())(*np.ravel(size).tolist())


def configurations(chain, rng, count):
    return rng.uniform(
        np.maximum(chain.lower, -np.pi), np.minimum(chain.upper, np.pi), (count, len(chain.lower))
    )


class Judge:
    """Checks every pair of links that the scene does not list as ignored, and moving links with obstacles."""

    def __init__(self, file, scene, obstacles):
        path = published(file).resolve()
        share = next(folder for folder in path.parents if folder.name == "share")
        self.model = model = pinocchio.buildModelFromUrdf(str(path))
        self.shapes = pinocchio.buildGeomFromUrdf(
            model, str(path), pinocchio.COLLISION, package_dirs=[str(share)]
        )
        self.joints = [model.joints[model.getJointId(name)] for name in scene.chain.joint_names]
        self.rest = np.clip(pinocchio.neutral(model), model.lowerPositionLimit, model.upperPositionLimit)
        self.names = [model.frames[shape.parentFrame].name for shape in self.shapes.geometryObjects]
        ignored = {frozenset(pair[:2]) for pair in scene.ignored}
        for (i, a), (j, b) in combinations(enumerate(self.names), 2):
            if a != b and frozenset((a, b)) not in ignored:
                self.shapes.addCollisionPair(pinocchio.CollisionPair(i, j))
        driven = {joint.id for joint in self.joints}
        moved = [
            i
            for i, shape in enumerate(self.shapes.geometryObjects)
            if driven & set(model.supports[shape.parentJoint])
        ]
        for number, (kind, size, pose) in enumerate(obstacles):
            solid = pinocchio.GeometryObject(f"#{number}", 0, 0, pinocchio.SE3(pose), coal_shape(kind, size))
            index = self.shapes.addGeometryObject(solid)
            self.names.append(solid.name)
            for link in moved:
                self.shapes.addCollisionPair(pinocchio.CollisionPair(link, index))
        self.data, self.results = model.createData(), self.shapes.createData()

    def spelled(self, q):
        """Pinocchio holds a continuous joint as a cosine and a sine."""
        full = self.rest.copy()
        for joint, value in zip(self.joints, q):
            full[joint.idx_q : joint.idx_q + joint.nq] = (
                value if joint.nq == 1 else (np.cos(value), np.sin(value))
            )
        return full

    def collides(self, q):
        return pinocchio.computeCollisions(
            self.model, self.data, self.shapes, self.results, self.spelled(q), True
        )

    def distance(self, q):
        nearest = pinocchio.computeDistances(
            self.model, self.data, self.shapes, self.results, self.spelled(q)
        )
        return self.results.distanceResults[nearest].min_distance

    def last_distance(self, *names):
        """Between two bodies, as the last call of `distance` found it."""
        return min(
            result.min_distance
            for pair, result in zip(self.shapes.collisionPairs, self.results.distanceResults)
            if {self.names[pair.first], self.names[pair.second]} == set(names)
        )

    def is_enclosed(self, q, *names):
        """Whether a point of one body is inside a mesh of the other, by the solid angle of that mesh."""
        pinocchio.updateGeometryPlacements(self.model, self.data, self.shapes, self.results, self.spelled(q))
        points, meshes = {name: [] for name in names}, {name: [] for name in names}
        for name, shape, pose in zip(self.names, self.shapes.geometryObjects, self.results.oMg):
            solid = shape.geometry
            if name in names and isinstance(solid, coal.BVHModelBase):
                vertices = solid.vertices() @ pose.rotation.T + pose.translation
                corners = [[solid.tri_indices(i)[k] for k in range(3)] for i in range(solid.num_tris)]
                meshes[name].append(vertices[corners])
                points[name] += list(vertices[:: 1 + len(vertices) // 100])
            elif name in names:
                points[name].append(pose.translation)
        return any(
            abs(windings(mesh - point)) > 0.5
            for outer, inner in (names, names[::-1])
            for mesh in meshes[outer]
            for point in points[inner]
        )


def windings(triangles):
    """How often they enclose the origin, by Van Oosterom and Strackee's formula."""
    a, b, c = (triangles / np.linalg.norm(triangles, axis=2, keepdims=True)).transpose(1, 0, 2)
    angles = np.arctan2((a * np.cross(b, c)).sum(axis=1), 1 + (a * b + b * c + c * a).sum(axis=1))
    return angles.sum() / (2 * np.pi)
