"""The limits that a chain works with: the file's, its soft ones, or the user's."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from kinematics_ros.errors import DescriptionError, InvalidInputError
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.joint import Joint
from kinematics_ros.model.names import not_found


def with_limits(
    variables: Sequence[Joint], limits: Mapping[str, ArrayLike] | None, soft_limits: bool, where: str
) -> list[Joint]:
    """The joints with `limits` in place of their own, and the others narrowed if `soft_limits` is set."""
    limits = {} if limits is None else limits
    if not isinstance(limits, Mapping):
        raise InvalidInputError(f"limits must map joint names to (lower, upper), got {limits!r:.80}")
    if not isinstance(soft_limits, bool | np.bool_):
        raise InvalidInputError(f"soft_limits must be True or False, got {soft_limits!r:.80}")
    joints = {joint.name: joint for joint in variables}
    for name, bounds in limits.items():
        if name not in joints:
            raise InvalidInputError("limits: " + not_found("independent chain joint", name, joints))
        joints[name] = _overridden(joints[name], bounds)
    for joint in joints.values():
        if joint.lower > joint.upper:
            raise DescriptionError(
                f"{where}: the limits of joint {joint.name!r} are reversed "
                f"(lower {joint.lower:g} > upper {joint.upper:g}); swap them"
            )
    return [_narrowed(joint, where) if soft_limits else joint for joint in joints.values()]


def _overridden(joint: Joint, bounds: ArrayLike) -> Joint:
    subject = f"the limits of {joint.name!r}"
    try:
        lower, upper = np.asarray(bounds).astype(float, casting="same_kind").reshape(2).tolist()
    except (TypeError, ValueError):
        raise InvalidInputError(f"{subject} must be two numbers, got {bounds!r:.80}") from None
    if lower > upper:
        raise InvalidInputError(f"{subject} are reversed; the lower one comes first")
    if not (lower <= MAX_MAGNITUDE and upper >= -MAX_MAGNITUDE):  # NaN too
        raise InvalidInputError(f"{subject}, {lower:g} and {upper:g}, allow no value; inf means no limit")
    return replace(joint, lower=lower, upper=upper, soft_lower=-math.inf, soft_upper=math.inf)


def _narrowed(joint: Joint, where: str) -> Joint:
    lower, upper = max(joint.lower, joint.soft_lower), min(joint.upper, joint.soft_upper)
    if lower > min(upper, MAX_MAGNITUDE) or upper < -MAX_MAGNITUDE:
        raise DescriptionError(
            f"{where}: the soft limits of joint {joint.name!r}, {joint.soft_lower:g} to "
            f"{joint.soft_upper:g}, allow no value within its limits; correct its <safety_controller>"
        )
    return replace(joint, lower=lower, upper=upper)
