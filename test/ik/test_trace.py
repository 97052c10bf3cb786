import numpy as np
import pytest

from kinematics_ros.ik.tracing.program import Op
from kinematics_ros.ik.tracing.trace import Tracer, apply, if_negative, minimum, sqrt


def formula(x, y, z):
    length = sqrt(x * x + y * y + 1e-150)
    return [
        (2.0 - x) * (y + 3.0 * z) / length,
        if_negative(z, abs(-2.0 * x), minimum(x, y)),
        apply(Op.ATAN2, -y, x),
        7.0,
    ]


def test_a_traced_formula_computes_what_the_formula_does():
    tracer = Tracer(3)
    inputs = np.random.default_rng(1).normal(size=(50, 3))
    expected = np.column_stack(np.broadcast_arrays(*formula(*inputs.T)))
    assert tracer.program(formula(*tracer.inputs)).run(inputs) == pytest.approx(expected)


def test_zeros_cancellations_and_unused_values_cost_nothing():
    tracer = Tracer(2)
    x, y = tracer.inputs
    sqrt(x * y)
    assert len(tracer.program([(x + 0.0 * y + x * y) - y * x]).code) == 0


def test_sums_that_differ_by_a_factor_share_their_work():
    tracer = Tracer(3)
    x, y, z = tracer.inputs
    assert len(tracer.program([(x + y) * z, (-x - y) * -z]).code) == 2
