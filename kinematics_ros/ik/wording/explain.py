"""The plan, in words."""

import textwrap
from collections.abc import Iterable

from kinematics_ros.ik.derivation.closed_form import ClosedForm
from kinematics_ros.ik.derivation.plan import Plan, with_elimination
from kinematics_ros.ik.derivation.steps import Equation, Kind, Step
from kinematics_ros.ik.solving.screws import screw_slides
from kinematics_ros.ik.wording.branches import Labeller

_TASKS = {
    "pose": "the tool's position and orientation",
    "position": "the tool's position",
    "axis": "the tool's position and the direction of its {} axis",
    "orientation": "the tool's orientation",
}


def explain(plan: Plan, labeller: Labeller) -> str:
    arm = plan.arm
    kinds = "".join("P" if arm.slides[i] else "R" for i in arm.unlocked)
    joints = f"{_counted(len(kinds), 'joint')} ({kinds or 'all locked'})"
    task = _TASKS[arm.task].format("xyz"[arm.aim])
    lines = [f"Task: {task}. {joints}, {_counted(plan.rank, 'degree')} of freedom."]
    if arm.locked:
        lines.append("Locked: " + ", ".join(f"{arm.names[i]} = {q:g}" for i, q in arm.locked.items()) + ".")
    if plan.closed_form and (plan.trusts_closed_form or plan.redundant):
        lines += _closed_form(plan, plan.closed_form, labeller)
    elif plan.trusts_elimination and plan.completion:
        lines += _elimination(plan, plan.completion)
    else:
        helped = ", from the roots of an ill-conditioned elimination" if plan.elimination else ""
        lines.append(
            "Method: numerical. No equation isolates a joint, so damped Newton steps run from the seed"
            f"{helped} and from fixed restarts."
        )
    if plan.redundant:
        listed = (
            "Each is followed from end to end, and every local minimum of the distance is returned."
            if plan.spare == 1
            else "A spread of them is returned, each moved to a local minimum of the distance."
        )
        lines.append(
            f"The arm is redundant, so solutions come in families. {listed} With "
            f"{_counted(plan.spare, 'more joint')} locked, they are isolated."
        )
    claim = "exhaustive" if plan.exhaustive else "not exhaustive"
    if len(screw_slides(arm)):
        lines.append("A screw's turn comes first, from solving the arm with the screw's slide set free.")
        claim = "exhaustive where that of the freed arm is"
    lines.append(f"Every answer is checked by forward kinematics. The list is {claim}.")
    return "\n".join(textwrap.fill(line, 100, subsequent_indent=" " * 5 * (line[0] == " ")) for line in lines)


def _closed_form(plan: Plan, closed_form: ClosedForm, labeller: Labeller) -> list[str]:
    given = f" for each sampled value of {_names(closed_form, closed_form.given)}" * bool(closed_form.given)
    lines = [f"Method: closed form, with up to {_counted(closed_form.branches, 'solution')}{given}."]
    words = {choice.steps[0]: choice.words for choice in labeller.choices}
    lines += [_step(closed_form, i, step, words.get(step)) for i, step in enumerate(closed_form.steps, 1)]
    if closed_form.leak:
        text = (
            f"The geometry is only nearly special: the equations are off by up to {closed_form.leak:.1g}, "
            "so each root is refined by Newton steps on the true geometry."
        )
        if not plan.redundant:
            eliminates = with_elimination(plan).trusts_elimination
            ways = "elimination, or by " * eliminates + "solving nudged targets"
            text += (
                f" Near a singularity the arm can have more solutions, up to 16; they are found by {ways}."
            )
        lines.append(text)
    return lines


def _elimination(plan: Plan, completion: ClosedForm) -> list[str]:
    padded = ", once virtual joints have made up six" * (len(completion.ring.slides) > plan.arm.count)
    well = " exactly enough" * (plan.closed_form is not None)
    hidden, others = _names(completion, completion.given[:1]), _names(completion, completion.given[1:])
    return [
        f"Method: Raghavan-Roth elimination{padded}, with up to 16 solutions. "
        f"No equation isolates a joint{well}.",
        f"  1. {hidden} is an eigenvalue of a 24 x 24 matrix, whose eigenvector gives {others}.",
        *(_step(completion, i, step, None) for i, step in enumerate(completion.steps, 2)),
    ]


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _step(closed_form: ClosedForm, number: int, step: Step, words: tuple[str, str] | None) -> str:
    ring = closed_form.ring
    if step.kind is Kind.UNIQUE:
        how = "two equations, 1 root"
    elif step.kind is Kind.CONIC:
        quadratic = ring.slides[step.variable] and step.constants[0] == step.constants[3] == 0
        degree = "a quadratic, up to 2" if quadratic else "a quartic, up to 4"
        how = f"eliminating {ring.names[step.partner]} leaves {degree} roots"
    else:
        how = "a cos q + b sin q + c = 0, up to 2 roots"
        if ring.slides[step.variable]:
            how = "a linear equation, 1 root" if step.constants[0] == 0 else "a quadratic, up to 2 roots"
        if step.kind is Kind.COMBINED:
            how = f"cancelling {ring.names[step.partner]} leaves {how}"
    label = f" ({words[0]} or {words[1]})" if words else ""
    return f"  {number}. {ring.names[step.variable]}, from {_source(step)}: {how}{label}."


def _source(step: Step) -> str:
    shared = set(step.equations[0]) & set(step.equations[-1])
    others = [feature for equation in step.equations for feature in equation if feature not in shared]
    if (
        step.kind is Kind.UNIQUE
        and len(shared) == 1
        and others[0].link == others[1].link
        and not others[0].is_point
    ):
        return f"the bearing of {shared.pop().name} about its axis"
    return " and ".join(map(_quantity, step.equations))


def _quantity(equation: Equation) -> str:
    first, second = sorted(equation, key=lambda feature: not feature.is_point)
    if second.is_point:
        return f"the distance from {first.name} to {second.name}"
    if first.is_point:
        return f"the offset of {first.name}, measured along {second.name}"
    return f"the angle between {first.name} and {second.name}"


def _names(closed_form: ClosedForm, variables: Iterable[int]) -> str:
    return " and ".join(closed_form.ring.names[variable] for variable in variables)
