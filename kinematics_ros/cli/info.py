"""Show a robot's joints and geometry, and how it is solved."""

import math
from argparse import ArgumentParser, Namespace

import numpy as np

from kinematics_ros import Scene
from kinematics_ros.analysis.joint_space import JointSpace
from kinematics_ros.analysis.structure import describe_structure
from kinematics_ros.cli import options
from kinematics_ros.cli.output import print_json, print_table, show
from kinematics_ros.cli.subject import Subject
from kinematics_ros.model.names import listing

USAGE = "ROBOT [options]"
EXAMPLES = ["info puma560 --degrees", "info planar_3r --task position --lock joint3=0.5"]


def add_arguments(parser: ArgumentParser) -> None:
    options.add_robot(parser)
    options.add_task(parser)
    options.add_scene(parser)
    options.add_format(parser)


def run(args: Namespace) -> int:
    subject = Subject(args)
    chain, solver = subject.chain, subject.solver()
    space = JointSpace.of(solver)
    kinds = np.where(
        chain.prismatic,
        "prismatic",
        np.where(np.isfinite(chain.upper) | np.isfinite(chain.lower), "revolute", "continuous"),
    )
    bounds = {"lower": chain.lower, "upper": chain.upper, "velocity_limits": chain.velocity_limits}
    structure = describe_structure(space)
    if args.json:
        print_json(
            subject.about()
            | {"joint_types": kinds, "weights": subject.weights}
            | {name: values / subject.scales for name, values in bounds.items()}
            | {"task": solver.task, "degrees_of_freedom": space.freedom, "redundant": space.redundant}
            | {"structure": structure, "derivation": solver.explain()}
            | ({} if subject.scene is None else {"ignored_pairs": subject.scene.ignored})
        )
        return 0
    show(f"{subject.robot.name}: from {chain.base} to {subject.frame}\n")
    rows = [["joint", "type", "lower", "upper", "speed/s", "unit", "weight"]]
    for i, name in enumerate(chain.joint_names):
        limits = [values[i] / subject.scales[i] for values in bounds.values()]
        cells = [f"{limit:.5g}" if math.isfinite(limit) else "none" for limit in limits]
        rows.append([name, kinds[i], *cells, subject.units[i], f"{subject.weights[i]:g}"])
    print_table(rows, left=(0, 1, 5))
    for i, name in enumerate(chain.joint_names):
        soft = np.clip([chain._soft_lower[i], chain._soft_upper[i]], chain.lower[i], chain.upper[i])
        if soft[0] > chain.lower[i] or soft[1] < chain.upper[i]:
            lower, upper = soft / subject.scales[i]
            show(f"--soft-limits would keep {name} between {lower:.5g} and {upper:.5g}")
    show("\n  ".join(["\nStructure:", *(structure or ["no neighbouring axes meet or are parallel"])]))
    show(f"\n{solver.explain()}")
    if subject.scene is not None:
        _print_scene(subject.scene)
    return 0


def _print_scene(scene: Scene) -> None:
    names = listing(dict.fromkeys(obstacle.name for obstacle in scene.obstacles))
    show(f"\nObstacles: {names or 'none'}" + f", with a margin of {scene.margin:g} m" * bool(scene.margin))
    print("Pairs of links that are not checked against each other:" + " none" * (not scene.ignored))
    print_table([[f"  {first}", second, reason] for first, second, reason in scene.ignored], left=range(3))
