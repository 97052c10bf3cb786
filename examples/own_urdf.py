"""Solve your own robot from Python, with no ROS:  python own_urdf.py [FILE [TIP_LINK]]"""

import sys
from pathlib import Path

import numpy as np

import kinematics_ros as kin

file = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("desk_arm.urdf")
chain = kin.load_robot(file).chain(tip=sys.argv[2] if len(sys.argv) > 2 else None)

# Any 4x4 pose will do. This one is sure to be in reach.
current = np.clip(0.5, chain.lower, chain.upper)
target = chain.fk(current)

solver = kin.IKSolver(chain, task="pose" if len(chain.joint_names) >= 6 else "position")
print(solver.explain())

result = solver.solve(target, seed=current)
print(f"\n{len(result.positions)} solutions for {', '.join(chain.joint_names)}, nearest first:")
for positions, distance, branch in zip(result.positions, result.distances, result.branches):
    print(positions.round(4), f"distance {distance:.3f}", branch)
