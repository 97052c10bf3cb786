"""A leg's hold on a platform, as quadratic equations in the platform's Study parameters.

These are z = (x, y): the rotation's quaternion x, and y = t x / 2 for the translation t, both up to one
factor. Every pose has x . y = 0. A fixed distance, angle or offset between two bodies is a quadric
z' Q z = 0. Nobody has to say which of them a leg keeps: they are the quadrics that vanish wherever its
unknown joints put the platform.
"""

from collections.abc import Collection
from itertools import combinations_with_replacement

import numpy as np

from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array, Indices

# A quadric is a symmetric 8 x 8 matrix, flattened.
STUDY = (np.eye(8, k=4) + np.eye(8, k=-4)).ravel() / np.sqrt(8)
_POSES = 48  # more than a quadric has coefficients
_NOISE = 1e-10  # what the arithmetic leaves of a quadric that is not in the family
_NOISE_MARGIN = 3.0  # with rounded geometry: this times the most by which a quadric fails to vanish
_WEAKEST = 0.1  # times the square root of an error: a weaker gradient is that error's, and holds nothing
_DRAWS = 32  # values of the known joints, enough to show how the quadrics depend on them

# The product of quaternions (w, x, y, z): (a b)[k] = a[i] b[j] _PRODUCT[i, j, k].
_PRODUCT = np.zeros((4, 4, 4))
for _i, _signs in enumerate([[1, 1, 1, 1], [1, -1, 1, -1], [1, -1, -1, 1], [1, 1, -1, -1]]):
    _PRODUCT[_i, range(4), _i ^ np.arange(4)] = _signs
# A rotation's entries are quadratic in its quaternion, through x v conj(x): R = (x x') @ _ROTATION.
_ROTATION = np.einsum("iac,cjb,j->ijba", _PRODUCT[:, 1:], _PRODUCT[..., 1:], [1, -1, -1, -1])
_ROTATION = ((_ROTATION + _ROTATION.swapaxes(0, 1)) / 2).reshape(16, 9)


def study_parameters(poses: Array, scale: float) -> Array:
    """(k, 4, 4) -> (k, 8) of unit length, with lengths in units of `scale`."""
    outer = (poses[:, :3, :3].reshape(-1, 9) @ _ROTATION.T + np.eye(4).ravel()).reshape(-1, 4, 4)  # 4 x x'
    x = outer[np.arange(len(outer)), outer.diagonal(0, 1, 2).argmax(axis=1)]
    y = _outer(poses[:, :3, 3], x) @ _PRODUCT[1:].reshape(12, 4) / (2 * scale)
    z = np.concatenate([x, y], axis=1)
    return z / np.sqrt((z * z).sum(axis=1, keepdims=True))


def poses_of(z: Array, scale: float) -> Array:
    x, y = np.hsplit(z / np.linalg.norm(z[:, :4], axis=1, keepdims=True), 2)
    poses = np.zeros((len(z), 4, 4))
    poses[:, :3, :3] = (_outer(x, x) @ _ROTATION).reshape(-1, 3, 3)
    poses[:, :3, 3] = 2 * scale * _outer(y, x * [1, -1, -1, -1]) @ _PRODUCT[..., 1:].reshape(16, 3)
    poses[:, 3, 3] = 1.0
    return poses


def row_space(rows: Array, negligible: float) -> Array:
    """An orthonormal basis of it."""
    if not len(rows):
        return rows
    _, sizes, basis = np.linalg.svd(rows, full_matrices=False)
    return basis[: (sizes > negligible).sum()]


def null_space(rows: Array, negligible: float) -> Array:
    _, sizes, basis = np.linalg.svd(np.vstack([rows, np.zeros((rows.shape[1], rows.shape[1]))]), False)
    return basis[(sizes > negligible).sum() :]


class LegQuadrics:
    """For a chain from the ground to the platform, some of whose joints are known.

    Attributes:
        count: how many quadrics vanish on it, besides Study's.
        family: (f, 64) a basis of the space that they stay in, whatever the known joints' values.
        linear: (l, 8) linear equations that always hold, such as those that keep it in a plane.
        constraints: how many of the platform's six freedoms the quadrics take away.
    """

    def __init__(
        self,
        chain: Chain,
        known: Collection[str],
        columns: Indices,
        sample: Array,
        scale: float,
        negligible: float,
    ) -> None:
        self._chain, rng = chain, np.random.default_rng(0)
        self._known = np.array([name in known for name in chain.joint_names])
        self._columns, self._negligible = columns[self._known], negligible
        spread = np.where(chain.prismatic, scale / 2, np.pi)
        tried = sample + spread * rng.uniform(-1, 1, (_POSES, len(sample)))
        draws = sample + spread * rng.uniform(-1, 1, (_DRAWS if self._known.any() else 1, 1, len(sample)))
        z = study_parameters(chain.fk(np.where(self._known, draws, tried).reshape(-1, len(sample))), scale)
        self.linear = null_space(z / np.sqrt(len(draws)), negligible)

        every = _all_quadrics()
        _, sizes, bases = np.linalg.svd((_outer(z, z) @ every.T).reshape(len(draws), _POSES, -1), False)
        self.count = int(np.median((sizes < negligible).sum(axis=1)))
        found = bases[:, len(every) - self.count :] @ every
        # Rounding in the file turns the quadrics by more where the poses barely tell them from others.
        clear = sizes[:, len(every) - self.count - 1, None, None]
        noise = max(_NOISE, _NOISE_MARGIN * sizes[:, len(every) - self.count :].max(initial=0.0))
        self.family = row_space((found * clear).reshape(-1, 64) / np.sqrt(len(draws)), noise)
        gradients = np.vstack([found[0], STUDY]).reshape(-1, 8, 8) @ z[0]
        self.constraints = len(row_space(gradients, _WEAKEST * np.sqrt(negligible))) - 1
        self._tried = tried[: len(self.family) + 4]

    def poses(self, state: Array) -> Array:
        """Some that the leg allows the platform, given the state's values of its known joints."""
        q = self._tried.copy()
        q[:, self._known] = state[self._columns]
        return self._chain.fk(q)

    def through(self, z: Array) -> Array:
        """(count, f): the members of the family that vanish at the Study parameters of `poses`."""
        return np.linalg.svd(_outer(z, z) @ self.family.T, False)[2][len(self.family) - self.count :]


def _all_quadrics() -> Array:
    """(35, 64): an orthonormal basis, square to Study's quadric."""
    unit = np.eye(8)
    products = np.array([np.outer(unit[i], unit[j]) for i, j in combinations_with_replacement(range(8), 2)])
    symmetric = (products + products.swapaxes(1, 2)).reshape(-1, 64)
    return row_space(symmetric - np.outer(symmetric @ STUDY, STUDY), 1e-9)


def _outer(a: Array, b: Array) -> Array:
    return (a[:, :, None] * b[:, None, :]).reshape(len(a), a.shape[1] * b.shape[1])
