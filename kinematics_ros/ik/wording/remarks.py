"""What a user should know about solutions that were found."""

from typing import TYPE_CHECKING

from kinematics_ros.model import Chain
from kinematics_ros.spatial.checks import Array

if TYPE_CHECKING:
    from kinematics_ros.collision import Scene


def about_rounding(position: float, orientation: float) -> str:
    return (
        f"approximate, by up to {position:.2g} m and {orientation:.2g} rad, "
        "which the rounded angles in the robot's description explain"
    )


def about_soft_limits(chain: Chain, first: Array) -> list[str]:
    """A controller that enforces soft limits would stop short of the first answer."""
    # In plain floats, because every reply of ik_node passes here.
    rows = zip(first.tolist(), chain._soft_lower.tolist(), chain._soft_upper.tolist())
    past = [
        f"{chain.joint_names[i]} at {value:.5g} {'m' if chain.prismatic[i] else 'rad'}, "
        f"past its soft limit of {min(max(value, lower), upper):.5g}"
        for i, (value, lower, upper) in enumerate(rows)
        if not lower <= value <= upper
    ]
    return [f"the first has {' and '.join(past)} (set soft_limits to keep within them)"] if past else []


def about_collisions(pairs: list[tuple[str, str]], scene: "Scene | None") -> str:
    """`pairs` holds the two bodies of each blocked solution, nearest first."""
    nearest, *others = (f"{first!r} with {second!r}" for first, second in dict.fromkeys(pairs))
    margin = f", or comes within the margin of {scene.margin:g} m" if scene and scene.margin else ""
    return (
        f"every solution found collides{margin}: in the nearest, {nearest}"
        + (f"; in others, {', '.join(others[:3])}" if others else "")
        + ". Move the target or what is in the way"
    )
