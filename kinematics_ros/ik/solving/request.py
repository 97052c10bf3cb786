"""One target for one plan, with the operations that every stage applies to rows of joint values."""

from dataclasses import dataclass

from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.problem import newton
from kinematics_ros.ik.problem.arm import Arm
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.problem.tolerances import Effort
from kinematics_ros.spatial.checks import Array


@dataclass(frozen=True, eq=False)
class Request:
    plan: Plan
    objective: Objective
    target: Array
    seed: Array
    limited: bool  # the joint limits apply

    @property
    def arm(self) -> Arm:
        return self.plan.arm

    def beyond_reach(self, limited: bool) -> bool:
        """The links and slides laid end to end are too short."""
        return self.arm.beyond_reach(self.target, limited) > self.objective.position * self.arm.size

    def miss(self, q: Array) -> newton.Miss:
        return newton.miss(self.arm, q, self.target)

    def weakest(self, q: Array) -> Array:
        return newton.measure(self.arm, q, self.target, self.plan.rank)[:, 2]

    def polish(self, q: Array, effort: Effort, limited: bool = False) -> Array:
        return newton.polish(self.arm, q, self.target, limited, effort)

    def descend(self, q: Array, allowance: Array | float) -> Array:
        return newton.descend(self.arm, self.objective, q, self.target, self.seed, self.limited, allowance)

    def nearest_turn(self, q: Array, with_grace: bool = False) -> tuple[Array, Array]:
        """The rows at their turns nearest the seed, and how far the worst joint of each is past its limit."""
        grace = self.objective.grace * with_grace
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.at_limit, grace)
        return q, excess.max(axis=1)

    def nearest_turn_on_family(self, q: Array) -> tuple[Array, Array]:
        """Likewise; but a joint may lie on its limit all along a family, a hair to either side."""
        q, excess = self.arm.nearest_turn(q, self.seed, self.limited, self.objective.free)
        return q, excess.max(axis=1)
