"""What `IKSolver.solve` returns."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol

from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.inputs import COMPLETE, unpack_request
from kinematics_ros.ik.solving.core import Core
from kinematics_ros.ik.wording.branches import Labeller
from kinematics_ros.ik.wording.diagnosis import Diagnosis, Status
from kinematics_ros.ik.wording.remarks import about_collisions, about_rounding, about_soft_limits
from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array, Flags, Indices

if TYPE_CHECKING:
    from kinematics_ros.collision import Scene


class _Solver(Protocol):
    """What a result asks of the solver that made it."""

    _core: Core
    _lenient: list[Core]

    @property
    def chain(self) -> Chain: ...
    @property
    def scene(self) -> "Scene | None": ...
    @property
    def _labeller(self) -> Labeller: ...


class Blocked(NamedTuple):
    """A solution that the scene does not allow."""

    positions: Array  # (n,)
    bodies: tuple[str, str]  # two that touch, or are nearer than the margin
    distance: float  # from the seed
    branch: str


class IKResult:
    """The k solutions for one target, nearest the seed first.

    Attributes:
        positions: (k, n), in the order of the chain's `joint_names`.
        distances: (k,), sqrt(sum(weights * (q - seed)**2)).
        approximate: nothing met the default tolerances, and these miss by what rounded angles explain.

    The rest is worked out when it is first read, so that a caller who needs only these pays for no more.
    """

    # `solve` fills these in. Calling an `__init__` would add 7% to its time.
    positions: Array
    distances: Array
    approximate = False
    _request: bytes
    _solver: _Solver
    _limited: bool
    _cut_short = False
    _tested: tuple[Array, Array, Indices] | None = None  # with a scene: solutions, distances, touching pairs

    @cached_property
    def blocked(self) -> list[Blocked]:
        """The solutions that collide, nearest first."""
        scene = self._solver.scene
        if scene is None or self._tested is None:
            return []
        q, distances, pairs = self._tested
        q, distances, pairs = q[pairs >= 0], distances[pairs >= 0], pairs[pairs >= 0]
        bodies = map(scene._layout.names, pairs.tolist())
        return list(map(Blocked, q, bodies, distances.tolist(), self._solver._labeller.labels(q)))

    @cached_property
    def branches(self) -> list[str]:
        """A label per solution, such as `left up flip`, or an empty one where the arm has none."""
        return self._solver._labeller.labels(self.positions)

    @property
    def singular(self) -> Flags:
        """(k,): the tool has lost a direction of motion there."""
        return self._measures[:, 2] < tolerances.SINGULAR

    @property
    def position_errors(self) -> Array:
        """(k,) in metres; zero where the task ignores position."""
        return self._measures[:, 0]

    @property
    def orientation_errors(self) -> Array:
        """(k,) in radians, of as much of the orientation as the task fixes."""
        return self._measures[:, 1]

    @property
    def status(self) -> Status:
        if len(self.positions):
            return Status.OK
        return Status.IN_COLLISION if self.blocked else self._diagnosis.status

    @cached_property
    def message(self) -> str:
        """How many solutions there are; or why there are none, and what to try."""
        count = len(self.positions)
        if not count and self.blocked:
            return about_collisions([solution.bodies for solution in self.blocked], self._solver.scene)
        if not count:
            return self._diagnosis.message
        remarks = [f"{count} solution{'s' * (count > 1)}"]
        if self.blocked:
            remarks.append(f"{len(self.blocked)} blocked")
        if not self.complete:
            remarks.append("there may be others")
        if self.approximate:
            remarks.append(about_rounding(*self._measures[:, :2].max(axis=0)))
        return "; ".join([*remarks, *about_soft_limits(self._solver.chain, self.positions[0])])

    @property
    def complete(self) -> bool:
        """The list holds every isolated solution, and a point of each singular family."""
        return bool(self._request[-1] & COMPLETE) and not self._cut_short

    def __getstate__(self) -> dict[str, object]:
        """The diagnosis holds the kernel's objects, and is made again on demand."""
        return {name: value for name, value in vars(self).items() if name != "_diagnosis"}

    def __len__(self) -> int:
        """The number of solutions, so that a result with none is false."""
        return len(self.positions)

    def __repr__(self) -> str:
        return f"<IKResult {self.status.name}: {self.message}>"

    @cached_property
    def _measures(self) -> Array:
        return self._solver._core.errors(self.positions, unpack_request(self._request)[0])

    @cached_property
    def _diagnosis(self) -> Diagnosis:
        cores = [self._solver._core, *self._solver._lenient]
        return Diagnosis(cores, self._request, bool(self._limited))
