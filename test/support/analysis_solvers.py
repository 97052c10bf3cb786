"""Solvers for the tests of the analyses."""

import kinematics_ros as kin


def solver_for(robot, task="pose", **settings):
    return kin.IKSolver(kin.load_robot(robot).chain(), task, **settings)


def dh_solver(folder, rows, task="pose"):
    """For revolute joints given as (a, alpha in degrees, d), each with limits of 170 degrees."""
    joints = "".join(f"  - {{a: {a}, alpha: {alpha}, d: {d}, limits: [-170, 170]}}\n" for a, alpha, d in rows)
    path = folder / "arm.yaml"
    path.write_text(f"convention: standard\nlength_unit: m\nangle_unit: deg\njoints:\n{joints}")
    return solver_for(path, task)
