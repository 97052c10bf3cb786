"""The kernel refuses what it cannot use, and survives whatever it accepts. CI runs this under sanitizers."""

import copy
import os
from contextlib import suppress
from dataclasses import replace

import arms
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import kinematics_ros as kin
from kinematics_ros.ik.problem import tolerances
from kinematics_ros.kernel import native

RNG = np.random.default_rng(1)
CORES = [
    kin.IKSolver(arms.build(design, RNG, error=error), task)._core
    for design, task, error in [
        (arms.STANFORD, "pose", (0, 0)),
        (arms.PUMA, "pose", (0.003, 0.001)),
        (arms.general("RRR", RNG), "position", (0, 0)),
        (arms.general("PRRRRR", RNG), "pose", (0, 0)),
        (arms.SEVEN_AXIS, "pose", (0, 0)),
    ]
]
STANFORD = CORES[0]
REFUSALS = (ValueError, TypeError, OverflowError)

# For a long run, set FUZZ_EXAMPLES.
fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "150")),
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
numbers = st.floats() | st.floats(-4, 4) | st.sampled_from([0.0, 1.0, np.pi / 2, 1e9, -1e9])
anything = arrays(
    st.sampled_from(["f8", ">f8", "f4", "i8", "c16", "?"]), array_shapes(min_dims=0, min_side=0, max_side=7)
)


def executors(core):
    return [core.executor, native.Executor(core.plan, core.objective, tolerances, "portable")]


def outputs(count, most=8, n=6):
    return (
        np.empty((count, most, n)),
        np.empty((count, most)),
        np.empty(count, np.intp),
        np.empty(count, np.uint8),
    )


@fuzz
@given(st.sampled_from(CORES), st.data(), st.booleans())
def test_whatever_the_numbers_each_answer_is_a_solution(core, data, limited):
    n = core.arm.count
    target = arms.random_frame(np.random.default_rng(data.draw(st.integers(0, 99))), 0.5)
    target[:3, 3] += data.draw(arrays(float, 3, elements=numbers))
    seed, q, wild = (data.draw(arrays(float, shape, elements=numbers)) for shape in (n, (5, n), (4, 4)))
    for executor in executors(core):
        for pose in (target, wild):
            answer = executor.solve(pose, seed, limited, data.draw(st.booleans()))
            if isinstance(answer, tuple) and pose is target:
                assert core.objective.within(executor.measure(answer[0], pose)).all()
            batch = outputs(17, core.plan.most_solutions, n)
            executor.solve_batch(
                core.batch_routine,
                np.broadcast_to(pose, (17, 4, 4)),
                np.broadcast_to(seed, (17, n)),
                limited,
                *batch,
            )
            assert (batch[2] == batch[2][0]).all()
            assert executor.polish(q, pose, limited, tolerances.BOLD, (1.0, 1.0)).shape == q.shape
            assert executor.descend(q, pose, seed, limited, q[:, 0]).shape == q.shape
            if core.plan.elimination:
                assert executor.eliminate(pose).shape[1] == n
            assert executor.follow(q, pose).shape[1] == n + 1


@fuzz
@given(st.sampled_from(CORES), anything, anything)
def test_arrays_of_any_shape_and_type_are_used_or_refused(core, a, b):
    executor = core.executor
    calls = [
        lambda: executor.solve(a, b, True, False),
        lambda: executor.run(a),
        lambda: executor.eliminate(a),
        lambda: executor.follow(a, b),
        lambda: executor.measure(a, np.eye(4)),
        lambda: executor.polish(a, b, True, tolerances.STEADY, (1.0, 1.0)),
        lambda: executor.descend(np.zeros((2, core.arm.count)), np.eye(4), a, True, b),
        lambda: executor.solve_batch(None, a, b, True, *outputs(len(np.atleast_1d(a)))),
        lambda: kin.load_robot("scara").chain()._kernel_poses(a),
    ]
    for call in calls:
        with suppress(*REFUSALS):
            call()
    assert executor.measure(np.zeros((1, core.arm.count)), np.eye(4)).shape == (1, 3)


@fuzz
@given(st.sampled_from(CORES), st.data())
def test_a_damaged_program_is_refused_or_runs_within_its_registers(core, data):
    part = "closed_form" if core.plan.closed_form else "completion"
    damaged = copy.copy(getattr(core.plan, part))
    field = data.draw(st.sampled_from(["code", "outputs", "inputs", "registers", "factors"]))
    value = np.array(getattr(damaged.program, field))
    value.flat[data.draw(st.integers(0, value.size - 1))] = data.draw(
        st.integers(-2, 200) | st.integers(-(2**62), 2**62)
    )
    damaged.program = replace(damaged.program, **{field: value})
    try:
        executor = native.Executor(replace(core.plan, **{part: damaged}), core.objective, tolerances)
    except ValueError:
        return
    target = arms.random_frame(np.random.default_rng(1), 0.4)
    answer = executor.solve(target, np.zeros(core.arm.count), False, False)
    assert not isinstance(answer, tuple) or core.objective.within(executor.measure(answer[0], target)).all()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda positions, distances, counts: (positions[:2], distances, counts),
        lambda positions, distances, counts: (positions[:, :, ::-1], distances, counts),
        lambda positions, distances, counts: (positions, distances.astype("f4"), counts),
        lambda positions, distances, counts: (positions, distances.astype(">f8"), counts),
        lambda positions, distances, counts: (positions, distances, counts.astype("i4")),
        lambda positions, distances, counts: (np.broadcast_to(positions, positions.shape), distances, counts),
    ],
    ids=["short", "strided", "single precision", "byte-swapped", "narrow counts", "read-only"],
)
def test_a_batch_refuses_output_arrays_that_it_cannot_fill(spoil):
    poses, seeds = np.tile(np.eye(4), (3, 1, 1)), np.zeros((3, 6))
    *arrays, outcomes = outputs(3)
    with pytest.raises(ValueError, match="shape, type or layout"):
        STANFORD.executor.solve_batch(None, poses, seeds, True, *spoil(*arrays), outcomes)


def test_a_batch_reads_reversed_and_unaligned_arrays():
    solver = kin.IKSolver(kin.load_robot("puma560").chain())
    poses = solver.chain.fk(arms.within_limits(solver.chain, RNG, 40))
    unaligned = np.frombuffer(b"\0" + poses[::-1].tobytes(), offset=1).reshape(poses.shape)[::-1]
    assert np.array_equal(
        solver.solve_batch(unaligned).positions, solver.solve_batch(poses).positions, equal_nan=True
    )


def test_an_arm_whose_joint_names_no_variable_is_refused():
    arm = replace(STANFORD.arm, variables=np.array([0, 1, 2, 3, 4, 6]))
    with pytest.raises(ValueError, match="variables"):
        native.Executor(replace(STANFORD.plan, arm=arm), STANFORD.objective, tolerances)


def test_an_unknown_engine_is_refused():
    with pytest.raises(ValueError, match="no engine named"):
        native.Executor(STANFORD.plan, STANFORD.objective, tolerances, "abacus")
