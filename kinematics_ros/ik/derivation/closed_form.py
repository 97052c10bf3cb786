"""Derived steps, with the programs that run them."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

import numpy as np

from kinematics_ros.ik.derivation.compile import Compiler
from kinematics_ros.ik.derivation.ring import Ring
from kinematics_ros.ik.derivation.steps import Step
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.ik.problem.objective import Objective
from kinematics_ros.ik.tracing.program import FORK_INPUT, FREE_INPUT, GIVEN_INPUT, SLACK_INPUT, Program
from kinematics_ros.spatial.checks import Array

_FORK_SIGNS = np.array([[1.0, 1.0], [-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]])


class ClosedForm:
    """Solves the variables that are not `given`. See `Compiler` for the other arguments."""

    def __init__(
        self,
        ring: Ring,
        steps: Sequence[Step],
        given: Collection[int],
        *,
        sampled: bool = False,
        track_errors: bool = False,
        forks: int = 2,
    ) -> None:
        self.ring, self.steps, self.given, self._track_errors = ring, tuple(steps), tuple(given), track_errors
        compiler = Compiler(ring, steps, given, track_errors)
        self.program, self.forks = compiler.for_one_target(forks, sampled)
        self.branches = len(self.program.outputs) // (ring.arm.count + 2) * 2**self.forks
        self.leak = compiler.leak if compiler.leak > tolerances.NO_LEAK else 0.0  # zero if as good as exact

    @cached_property
    def batch_program(self) -> Program:
        return Compiler(self.ring, self.steps, self.given, self._track_errors).for_regular_targets()

    def branches_at(
        self, run: Callable[[Array], Array], objective: Objective, targets: Array, given: Array
    ) -> Array:
        """(N, branches, n + 2): what `run` puts out for N rows of given values and their targets."""
        rows, width = 2**self.forks, self.ring.arm.count + 2
        inputs = np.zeros((len(given), rows, self.program.inputs))
        inputs[..., :12] = targets[..., :3, :].reshape(-1, 1, 12)
        inputs[..., SLACK_INPUT], inputs[..., FREE_INPUT] = objective.slack, objective.free
        inputs[..., FORK_INPUT:GIVEN_INPUT] = _FORK_SIGNS[:rows]
        inputs[..., GIVEN_INPUT : GIVEN_INPUT + given.shape[1]] = given[:, None]
        outputs = run(inputs.reshape(-1, self.program.inputs)).reshape(
            len(given), rows, self.branches // rows, width
        )
        return np.swapaxes(outputs, 1, 2).reshape(len(given), self.branches, width)
