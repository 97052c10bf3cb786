"""Name the branch that a configuration is on.

A step with two roots has a slope whose sign tells them apart. Where that slope vanishes only at
singularities, its sign cannot change along a regular path, and so it makes a label.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kinematics_ros import kernel
from kinematics_ros.ik.derivation.closed_form import ClosedForm
from kinematics_ros.ik.derivation.compile import Inputs
from kinematics_ros.ik.derivation.plan import Plan
from kinematics_ros.ik.derivation.probe import random_configurations
from kinematics_ros.ik.derivation.ring import Carrier, Feature, Value
from kinematics_ros.ik.derivation.steps import Kind, Step, tangent, terms
from kinematics_ros.ik.problem import newton
from kinematics_ros.ik.tracing.program import GIVEN_INPUT
from kinematics_ros.ik.tracing.trace import Number, if_negative
from kinematics_ros.spatial.checks import Array

# In the order in which a label lists them; the first word goes with a positive sign.
WORDS = {
    "shoulder": ("left", "right"),
    "elbow": ("up", "down"),
    "slide": ("forward", "backward"),
    "wrist": ("noflip", "flip"),
}
_SAMPLES = 64


class Choice(NamedTuple):
    """One word of the label: `words[0]` where sign times the slopes of `steps` is positive."""

    role: str
    words: tuple[str, str]
    steps: tuple[Step, ...]
    sign: float


class Labeller:
    def __init__(self, plan: Plan) -> None:
        self.choices = _find_choices(plan, plan.closed_form) if plan.closed_form and plan.rank else []
        self._labels = [""]
        for choice in self.choices:
            self._labels = [f"{label} {word}".lstrip() for label in self._labels for word in choice.words]
        if plan.closed_form and self.choices:
            inputs = Inputs(plan.closed_form.ring)
            slopes = _slopes(plan.closed_form, inputs.values)
            index = 0.0  # into the labels
            for choice in self.choices:
                slope = choice.sign * np.prod([slopes[step] for step in choice.steps])
                # At a singularity the slope is rounding noise, which must not choose the word.
                index = 2.0 * index + if_negative(slope + 1e-12, 1.0, 0.0)
            program = inputs.tracer.program([index])
            self._run = (kernel.native.Routine(program) if kernel.native else program).run
            self._inputs = program.inputs

    def labels(self, q: Array) -> list[str]:
        if not self.choices:
            return [""] * len(q)
        inputs = np.zeros((len(q), self._inputs))
        inputs[:, GIVEN_INPUT : GIVEN_INPUT + q.shape[1]] = q
        return [self._labels[int(index)] for (index,) in self._run(inputs).tolist()]


@lru_cache(maxsize=32)
def labeller_of(plan: Plan) -> Labeller:
    """Solvers that differ only in weights, tolerances or a pose's tool share one."""
    return labeller_of(plan.bare) if plan.bare else Labeller(plan)


def _slopes(closed_form: ClosedForm, values: Mapping[int, Value]) -> dict[Step, Number]:
    ring = closed_form.ring
    carrier = Carrier.closed_by(ring, values)
    known = {variable: values[variable] for variable in closed_form.given}
    slopes = {}
    for step in closed_form.steps:
        if step.kind in (Kind.SINGLE, Kind.COMBINED):
            a, b, _ = terms(carrier, step, known)
            du, dv = tangent(values[step.variable], ring.slides[step.variable])
            slopes[step] = a * du + b * dv
        known[step.variable] = values[step.variable]
    return slopes


def _find_choices(plan: Plan, closed_form: ClosedForm) -> list[Choice]:
    ring = closed_form.ring
    q = random_configurations(ring, _SAMPLES, seed=5)
    slopes = _slopes(closed_form, ring.values(q))
    steps = [step for step, slope in slopes.items() if _marks_singularity(plan, closed_form, step, q, slope)]
    roles = {_role(closed_form, step) for step in steps}
    if plan.leak and plan.spans_task and not plan.redundant and 2 ** len(roles) < closed_form.branches:
        return []  # the closed form is too rough a likeness of the arm to name its branches
    choices: dict[str, Choice] = {}
    for step in sorted(steps, key=lambda step: list(WORDS).index(_role(closed_form, step))):
        role = _role(closed_form, step)
        if role in choices:
            name = ring.names[step.variable] if step.variable < plan.arm.count else "tool"
            choices[name + "+"] = Choice("joint", (f"{name}+", f"{name}-"), (step,), 1.0)
            continue
        # An elbow that is up on one side is down once the shoulder has swung over.
        options: list[tuple[Step, ...]] = [(step,)]
        if role == "elbow" and "shoulder" in choices:
            options.append((step, *choices["shoulder"].steps))
        meaning = np.sign(_meaning(closed_form, step, role, q, slopes[step]))
        agreement = [
            np.mean(meaning * np.sign(np.prod([slopes[s] for s in option], axis=0))) for option in options
        ]
        best = int(np.argmax(np.abs(agreement)))
        scara = (
            role == "elbow"
            and any(plan.arm.slides)
            and "shoulder" not in choices
            and _is_level(closed_form, step, q)
        )
        choices[role] = Choice(
            role, WORDS["shoulder" if scara else role], options[best], 1.0 if agreement[best] >= 0 else -1.0
        )
    return list(choices.values())


def _marks_singularity(plan: Plan, closed_form: ClosedForm, step: Step, q: Array, slope: Number) -> bool:
    """Follow a few paths to where the slope changes sign, and see whether the arm is singular there."""
    if np.ndim(slope) == 0 or not ((slope > 0).any() and (slope < 0).any()):
        return False
    count = min(4, (slope > 0).sum(), (slope < 0).sum())
    positive, negative = q[slope > 0][:count], q[slope < 0][:count]
    for _ in range(3):
        path = positive + np.linspace(0, 1, 129)[:, None, None] * (negative - positive)
        crossing = np.maximum(
            (_slopes(closed_form, closed_form.ring.values(path))[step] < 0).argmax(axis=0), 1
        )
        positive, negative = path[crossing - 1, range(count)], path[crossing, range(count)]
    arm = plan.arm
    weakest = newton.measure(arm, positive[:, : arm.count] * arm.units, np.eye(4), plan.rank)[:, 2]
    return bool(weakest.max() < 1e-4 + 10 * plan.leak)


def _role(closed_form: ClosedForm, step: Step) -> str:
    if closed_form.ring.slides[step.variable]:
        return "slide"
    return ("wrist", "shoulder", "elbow")[sum(feature.is_point for feature in step.equations[0])]


def _meaning(closed_form: ClosedForm, step: Step, role: str, q: Array, slope: Array) -> Array:
    """A quantity that is positive where a person would use the role's first word."""
    ring = closed_form.ring
    if role == "slide":
        return q[:, step.variable]
    first, second = step.equations[0]
    if role == "wrist":  # the slope is the sine of whichever joint bends the wrist
        sines = np.sin(q[:, ring.unknowns])
        return sines[:, np.abs(np.sign(slope) @ np.sign(sines)).argmax()]
    a, b = _in_base(closed_form, [first, second], q)
    joint = ring.variables.index(step.variable) + 1
    if (
        role == "shoulder"
    ):  # facing the wrist, with the shoulder's axis up, is the arm to the left of that axis?
        normal, wrist = (b, a) if first.is_point else (a, b)
        axis, origin = _in_base(closed_form, _axis_of(joint), q)
        offset = (normal * (wrist - origin)).sum(axis=1)
        return (offset + 1e-9 + 3 * step.leak) * (normal * np.cross(axis, wrist - origin)).sum(axis=1)
    # The two points and the joint's axis make a triangle, whose middle corner along the chain is the elbow.
    axis, origin = _in_base(closed_form, _axis_of(joint), q)
    corners = sorted(
        [(first.link, 0, a), (second.link, 0, b), (joint, 1, origin)], key=lambda corner: corner[:2]
    )
    shoulder, elbow, wrist = (corner[2] for corner in corners)
    if _is_level(closed_form, step, q):  # seen from above, the elbow is up when it is on the left
        return np.cross(wrist - shoulder, elbow - shoulder)[:, 2]
    across = np.cross(axis, wrist - shoulder)
    return (across * (elbow - shoulder)).sum(axis=1) * across[:, 2]


def _is_level(closed_form: ClosedForm, step: Step, q: Array) -> bool:
    """The step's joint turns about the vertical."""
    axis, _ = _in_base(closed_form, _axis_of(closed_form.ring.variables.index(step.variable) + 1), q)
    return bool((np.abs(axis[:, 2]) > 0.9).all())


def _axis_of(link: int) -> list[Feature]:
    return [Feature(link, (0.0, 0.0, 1.0, 0.0, 0.0), ""), Feature(link, (0.0, 0.0, 0.0, 1.0, 0.0), "")]


def _in_base(closed_form: ClosedForm, features: list[Feature], q: Array) -> list[Array]:
    ring = closed_form.ring
    carrier, values = Carrier(ring), ring.values(q)
    carried = [carrier.back(feature.element, feature.place, 0, values)[:3] for feature in features]
    return [
        np.column_stack(np.broadcast_arrays(*xyz, q[:, 0])[:3]) @ ring.links[0, :3, :3].T for xyz in carried
    ]
