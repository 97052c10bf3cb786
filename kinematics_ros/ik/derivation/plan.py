"""Choose how an arm is solved, once, from its geometry alone."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, islice

import numpy as np

from kinematics_ros.ik.derivation import derive
from kinematics_ros.ik.derivation.closed_form import ClosedForm
from kinematics_ros.ik.derivation.elimination import WELL_CONDITIONED, Elimination, compile_cut, good_cuts
from kinematics_ros.ik.derivation.probe import Probe, random_configurations
from kinematics_ros.ik.derivation.ring import Ring, make_ring
from kinematics_ros.ik.derivation.steps import Kind, Step
from kinematics_ros.ik.problem import newton, tolerances
from kinematics_ros.ik.problem.arm import Arm, make_arm
from kinematics_ros.ik.problem.objective import make_objective
from kinematics_ros.model import Chain
from kinematics_ros.spatial import invert, rotation_from_angle_axis, transform
from kinematics_ros.spatial.checks import Array

SAMPLES = 16  # values tried for a free or spare joint; the kernel runs them as one block
MOST_BRANCHES = 16
_TASK_DIMENSIONS = {"pose": 6, "axis": 5, "position": 3, "orientation": 3}
_PRIMES = [p for p in range(2, 320) if all(p % d for d in range(2, p))]
_MOST_DERIVED = 12  # joints; longer chains are searched numerically
_MOST_LOCKINGS = 12
# As a share of the best one's. A weaker locking holds a joint that hardly moves along the self-motion.
_WEAKEST_LOCKING = 0.2
_FEW_TARGETS = 3  # of the eight that a plan is tried on
# Up to this leak few targets are in doubt, so the elimination that settles them is derived on demand.
_SMALL_LEAK = 1e-3


@dataclass(frozen=True, eq=False)
class Plan:
    arm: Arm
    rank: int  # the degrees of freedom that the tool has in this task
    closed_form: ClosedForm | None = None
    elimination: Elimination | None = None
    completion: ClosedForm | None = None  # solves the joints that the elimination leaves
    trusts_closed_form: bool = False  # it is tried first; if not, it only names the branches
    trusts_elimination: bool = False  # if not, its roots are only starts, and account for nothing
    defers_elimination: bool = False  # there may be one, which `with_elimination` derives when it is needed
    false_roots: bool = False  # the closed form leaves some equation to the FK check
    bare: "Plan | None" = None  # where the arm has a tool, the plan that was derived without it
    flange: Array | None = None  # then the flange's frame in the tool's: the programs aim the flange

    def aimed(self, targets: Array) -> Array:
        """The targets as the programs take them."""
        return targets if self.flange is None else targets @ self.flange

    @property
    def spare(self) -> int:
        return len(self.arm.unlocked) - self.rank

    @property
    def redundant(self) -> bool:
        return self.spare > 0

    @property
    def exhaustive(self) -> bool:
        # A rough closed form vouches for nothing near singularities, unless elimination backs it there.
        vouched = self.closed_form is not None and (self.leak <= _SMALL_LEAK or self.elimination is not None)
        return not self.redundant and (vouched or self.trusts_elimination)

    @property
    def has_joints_enough(self) -> bool:
        return self.rank == _TASK_DIMENSIONS[self.arm.task]

    @property
    def is_short(self) -> bool:
        """Targets that people type lie at the edge of what it can do, as a tool straight down does."""
        return not self.has_joints_enough or (self.arm.task == "axis" and not self.redundant)

    @property
    def spans_task(self) -> bool:
        """Every real root of the closed form is a solution."""
        return self.has_joints_enough and not self.false_roots

    @property
    def leak(self) -> float:
        return self.closed_form.leak if self.closed_form else 0.0

    @property
    def roots_are_exact(self) -> bool:
        """Each branch is a formula for its own root, so it needs no polish and repeats no other."""
        steps = self.closed_form.steps if self.closed_form else ()
        plain = all(step.kind is not Kind.CONIC and step.variable < self.arm.count for step in steps)
        return bool(steps) and plain and not self.leak

    @property
    def trusts_freedom(self) -> bool:
        """A joint whose equation vanishes is truly free. If not, another may pin it between the samples."""
        return self.spans_task and self.roots_are_exact

    @property
    def forks(self) -> int:
        return self.closed_form.forks if self.closed_form else 0

    @property
    def most_solutions(self) -> int:
        """At a regular target."""
        if self.redundant:
            return 2 * MOST_BRANCHES if self.spare == 1 else MOST_BRANCHES
        return self.closed_form.branches if self.closed_form else MOST_BRANCHES

    @cached_property
    def strides(self) -> Array:
        """(n,): the step from each scattered sample to the next, as a share of each variable's range."""
        first = self.closed_form.given if self.closed_form else ()
        order = sorted(range(self.arm.count), key=lambda variable: variable not in first)
        strides = np.empty(self.arm.count)
        strides[order] = np.sqrt(_PRIMES[: self.arm.count]) % 1
        return strides

    @cached_property
    def twin_offsets(self) -> Array:
        """(4, n): from a root to starts that may lead to another beside it, in opposite pairs."""
        directions = np.random.default_rng(5).uniform(-1, 1, (2, self.arm.count))
        return np.vstack([directions, -directions]) * tolerances.SAME_MULTIPLE * self.arm.units

    @cached_property
    def nudge_sizes(self) -> Array:
        """A bound on the miss that each pair of nudges causes."""
        least = 0.0 if self.elimination else tolerances.NUDGE_PER_LEAK * self.leak
        return np.clip(tolerances.NUDGE_SIZES, least, max(tolerances.NUDGE_SIZES))

    @cached_property
    def nudges(self) -> Array:
        """(k, 4, 4): small rigid motions of the target, in opposite pairs."""
        twists = np.random.default_rng(4).normal(size=(len(tolerances.NUDGE_SIZES), 2, 3))
        twists *= self.nudge_sizes[:, None, None] / 2 / np.linalg.norm(twists, axis=2, keepdims=True)
        return np.array(
            [
                transform(
                    rotation_from_angle_axis(sign * np.linalg.norm(turn), turn), sign * shift * self.arm.size
                )
                for shift, turn in twists
                for sign in (1, -1)
            ]
        )


def plan_for(chain: Chain, task: str, locked: Mapping[int, float]) -> Plan:
    """A pose fixes the flange as well as the tool, so for that task one derivation serves every tool."""
    if task != "pose" or np.array_equal(chain.tool, np.eye(4)):
        return _remembered(_Geometry(make_arm(chain, task, locked)))
    return _with_tool(plan_for(chain._with_tool(None), task, locked), chain.tool)


class _Geometry:
    """An arm that equals any other with the same contents."""

    def __init__(self, arm: Arm) -> None:
        self.arm, self.key = arm, repr([np.asarray(x).tolist() for x in astuple(arm)])

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Geometry) and self.key == other.key


@lru_cache(maxsize=32)
def _remembered(geometry: _Geometry) -> Plan:
    return make_plan(geometry.arm)


def _with_tool(bare: Plan, tool: Array) -> Plan:
    links = np.concatenate([bare.arm.links[:-1], bare.arm.links[-1:] @ tool])
    arm = replace(bare.arm, links=links, overhang=float(np.linalg.norm(tool[:3, 3])) / bare.arm.size)
    return replace(bare, arm=arm, bare=bare, flange=invert(tool))


def make_plan(arm: Arm) -> Plan:
    ring = make_ring(arm)
    q = random_configurations(ring, 8, seed=2)[:, : arm.count] * arm.units
    jacobians = newton.tip_and_jacobian(arm, q)[1]
    rank = int((np.linalg.svd(jacobians, compute_uv=False).max(axis=0) > tolerances.SINGULAR).sum())
    plan = Plan(arm, rank)
    if rank == 0:
        return replace(plan, closed_form=_closed_form(plan, ring, arm.unlocked, []), trusts_closed_form=True)
    if not _is_algebraic(ring):
        return plan
    probe = Probe(ring)
    if plan.redundant:
        return replace(plan, closed_form=_with_joints_sampled(plan, probe, jacobians))
    plan = replace(plan, closed_form=_closed_form(plan, ring, (), derive.derive(probe)))
    if plan.closed_form and plan.spans_task:
        plan = replace(plan, false_roots=_has_false_roots(plan.closed_form, q))
    plan = replace(plan, trusts_closed_form=plan.closed_form is not None)
    if plan.closed_form is None or plan.leak > _SMALL_LEAK or (plan.leak and plan.false_roots):
        plan = _with_elimination(plan, probe)
        if plan.closed_form and plan.trusts_elimination and plan.has_joints_enough:
            plan = replace(plan, trusts_closed_form=_is_worth_trying(plan.closed_form, q))
        return plan
    return replace(plan, defers_elimination=plan.leak > 0)


@lru_cache(maxsize=32)
def with_task(plan: Plan, task: str) -> Plan:
    return make_plan(replace(plan.arm, task=task))


@lru_cache(maxsize=32)
def with_elimination(plan: Plan) -> Plan:
    """The same plan with the elimination that it deferred, if there is one."""
    if not plan.defers_elimination:
        return plan
    if plan.bare:
        bare = with_elimination(plan.bare)
        return replace(bare, arm=plan.arm, bare=bare, flange=plan.flange)
    plan = replace(plan, defers_elimination=False)
    backed = _with_elimination(plan, Probe(make_ring(plan.arm)))
    return backed if backed.trusts_elimination else plan


def _is_algebraic(ring: Ring) -> bool:
    """Each follower moves just like its leader, so that one Value serves them all."""
    return len(ring.arm.variables) <= _MOST_DERIVED and all(
        prismatic == ring.slides[variable] and (prismatic or abs(multiplier) == 1)
        for prismatic, variable, multiplier in zip(ring.prismatic, ring.variables, ring.multipliers)
    )


def _closed_form(
    plan: Plan, ring: Ring, given: Collection[int], steps: Sequence[Step] | None
) -> ClosedForm | None:
    if steps is None:
        return None
    inexact = not plan.spans_task or any(step.leak > tolerances.NO_LEAK for step in steps)
    # A redundant arm's branches are all followed, whatever their certainty.
    closed_form = ClosedForm(
        ring, steps, given, sampled=plan.redundant, track_errors=inexact and not plan.redundant
    )
    return closed_form if closed_form.branches <= MOST_BRANCHES else None


def _sample_branches(closed_form: ClosedForm, q: Array) -> Iterator[tuple[Array, Array]]:
    """The target of each configuration, and the closed form's branches there."""
    arm = closed_form.ring.arm
    targets = newton.tip_and_jacobian(arm, q)[0]
    objective = make_objective(arm, np.ones(arm.count), tolerances.FREE, tolerances.FREE)
    return zip(targets, closed_form.branches_at(closed_form.program.run, objective, targets, q))


def _has_false_roots(closed_form: ClosedForm, q: Array) -> bool:
    arm = closed_form.ring.arm
    reach = make_objective(arm, np.ones(arm.count), tolerances.FREE, tolerances.FREE, closed_form.leak).reach
    return any(
        (newton.miss(arm, rows[rows[:, -2] > 2, :-2], target).cost > reach).any()
        for target, rows in _sample_branches(closed_form, q[:3])
    )


def _is_worth_trying(closed_form: ClosedForm, q: Array) -> bool:
    """It takes a fifth of an elimination's time, so it pays if it accounts for the roots of a few targets."""
    arm, accounted = closed_form.ring.arm, 0
    for target, rows in _sample_branches(closed_form, q):
        alive = rows[rows[:, -2] >= -1]
        if (alive[:, -2] > 1).all():
            roots = newton.polish(arm, alive[:, :-2], target, False, tolerances.STEADY._replace(iterations=8))
            distinct = (arm.apart(roots[:, None], roots) < tolerances.SAME).sum() == len(roots)
            accounted += bool(distinct and (newton.miss(arm, roots, target).cost < tolerances.CLOSED).all())
        if accounted == _FEW_TARGETS:
            return True
    return False


def _with_joints_sampled(plan: Plan, probe: Probe, jacobians: Array) -> ClosedForm | None:
    """Give values to as many joints as are spare, chosen so that the rest have a closed form."""
    arm = plan.arm
    choices = np.array(list(combinations(arm.unlocked, plan.rank)))
    remaining = np.moveaxis(jacobians[:4, :, choices], 2, 0)
    strength = np.linalg.svd(remaining, compute_uv=False)[..., -1].mean(axis=1)
    # A slide is better solved than sampled: ignoring limits, it has no range to sample.
    order = np.argsort(-strength * 2.0 ** arm.slides[choices].sum(axis=1), kind="stable")
    best, least = None, np.inf
    for choice in choices[order[strength[order] > _WEAKEST_LOCKING * strength.max()][:_MOST_LOCKINGS]]:
        given = [variable for variable in arm.unlocked if variable not in choice]
        steps = derive.derive(probe, given, loosest=derive.CALIBRATED)
        if steps is None:
            continue
        flaw = max(step.leak for step in steps) + 1e-3 * any(step.kind is Kind.CONIC for step in steps)
        if flaw < least:
            best, least = (given, steps), flaw
        if least < _SMALL_LEAK / 10:
            break
    return _closed_form(plan, probe.ring, *best) if best else None


def _with_elimination(plan: Plan, probe: Probe) -> Plan:
    ring = probe.ring
    if ring.joints > 6 or len(ring.unknowns) < ring.joints or plan.arm.task in ("position", "orientation"):
        return plan
    if ring.joints < 6:
        ring = ring.padded_to_six()
        probe = Probe(ring)
    for cut in islice(good_cuts(probe), 6):
        given = [ring.variables[joint] for joint in cut.kept]
        steps = derive.derive(probe, given, loosest=derive.EXACT)
        if steps is not None:
            completion = ClosedForm(ring, steps, given, forks=0)
            trusted = cut.condition > WELL_CONDITIONED
            return replace(
                plan, elimination=compile_cut(ring, cut), completion=completion, trusts_elimination=trusted
            )
    return plan
