"""Choose how an arm is solved, once, from its geometry alone."""

from collections.abc import Collection, Mapping, Sequence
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
from kinematics_ros.spatial import invert
from kinematics_ros.spatial.checks import Array

FAMILY_SAMPLES = 16  # values tried for a free joint; the kernel runs them as one block
MOST_BRANCHES = 16
_TASK_DIMENSIONS = {"pose": 6, "axis": 5, "position": 3, "orientation": 3}
_MOST_DERIVED = 12  # joints; longer chains are searched numerically
_MOST_LOCKINGS = 12
# Up to this leak few targets are in doubt, so the elimination that settles them is derived on demand.
_SMALL_LEAK = 1e-3


@dataclass(frozen=True, eq=False)
class Plan:
    arm: Arm
    rank: int  # the degrees of freedom that the tool has in this task
    closed_form: ClosedForm | None = None
    elimination: Elimination | None = None
    completion: ClosedForm | None = None  # solves the joints that the elimination leaves
    trusts_elimination: bool = False  # if not, its roots are only starts for the careful search
    false_roots: bool = False  # the closed form leaves some equation to the FK check
    bare: "Plan | None" = None  # where the arm has a tool, the plan that was derived without it
    flange: Array | None = None  # then the flange's frame in the tool's: the programs aim the flange

    def aimed(self, targets: Array) -> Array:
        """The targets as the programs take them."""
        return targets if self.flange is None else targets @ self.flange

    @property
    def redundant(self) -> bool:
        return len(self.arm.unlocked) > self.rank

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
        return self.closed_form.branches if self.closed_form and not self.redundant else MOST_BRANCHES

    @cached_property
    def fractions(self) -> Array:
        """(samples, n): a lattice over the sampled range of each variable. Its first row is the seed."""
        strides = np.ones(self.arm.count)
        if self.redundant:
            spread = list(self.closed_form.given if self.closed_form else self.arm.unlocked)
            strides[spread] = np.resize([1, 7, 5, 3, 9, 13, 11, 15], len(spread))
        return np.outer(np.arange(FAMILY_SAMPLES), strides) % FAMILY_SAMPLES / FAMILY_SAMPLES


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
        return replace(plan, closed_form=_closed_form(plan, ring, arm.unlocked, []))
    if not _is_algebraic(ring):
        return plan
    probe = Probe(ring)
    if plan.redundant:
        return replace(plan, closed_form=_with_joints_sampled(plan, probe, jacobians))
    plan = replace(plan, closed_form=_closed_form(plan, ring, (), derive.derive(probe)))
    if plan.closed_form and plan.spans_task:
        plan = replace(plan, false_roots=_has_false_roots(plan.closed_form, q))
    if plan.closed_form is None or plan.leak > _SMALL_LEAK:
        plan = _with_elimination(plan, probe)
    return plan


@lru_cache(maxsize=32)
def with_task(plan: Plan, task: str) -> Plan:
    return make_plan(replace(plan.arm, task=task))


@lru_cache(maxsize=32)
def with_backup(plan: Plan) -> Plan | None:
    """For a closed form with a small leak: the same plan with an elimination behind it, if there is one."""
    if plan.redundant or plan.elimination or not 0 < plan.leak <= _SMALL_LEAK:
        return None
    if plan.bare:
        backed = with_backup(plan.bare)
        return backed and replace(backed, arm=plan.arm, bare=backed, flange=plan.flange)
    backed = _with_elimination(plan, Probe(make_ring(plan.arm)))
    return backed if backed.trusts_elimination else None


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


def _has_false_roots(closed_form: ClosedForm, q: Array) -> bool:
    arm = closed_form.ring.arm
    targets = newton.tip_and_jacobian(arm, q[:3])[0]
    objective = make_objective(arm, np.ones(arm.count), tolerances.FREE, tolerances.FREE)
    branches = closed_form.branches_at(closed_form.program.run, objective, targets, q[:3])
    costs = [
        newton.miss(arm, rows[rows[:, -2] > 2, :-2], target).cost for rows, target in zip(branches, targets)
    ]
    return bool((np.concatenate(costs) > 10 * np.sqrt(closed_form.leak + tolerances.FREE)).any())


def _with_joints_sampled(plan: Plan, probe: Probe, jacobians: Array) -> ClosedForm | None:
    """Give values to as many joints as are spare, chosen so that the rest have a closed form."""
    arm = plan.arm
    choices = np.array(list(combinations(arm.unlocked, plan.rank)))
    remaining = np.moveaxis(jacobians[:4, :, choices], 2, 0)
    strength = np.linalg.svd(remaining, compute_uv=False)[..., -1].mean(axis=1)
    # A slide is better solved than sampled: ignoring limits, it has no range to sample.
    order = np.argsort(-strength * 2.0 ** arm.slides[choices].sum(axis=1), kind="stable")
    best, least = None, np.inf
    for choice in choices[order[strength[order] > 1e-3][:_MOST_LOCKINGS]]:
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
