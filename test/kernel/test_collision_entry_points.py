"""Shapes and checkers refuse what they cannot use, and survive the rest. CI runs this under sanitizers."""

from contextlib import suppress
from types import SimpleNamespace

import numpy as np
import pytest
from fuzzing import fuzz
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scenes import cube, flying, torus

import kinematics_ros as kin
from kinematics_ros.collision.bounds import CONTACT, FINEST_SWEEP
from kinematics_ros.collision.convex import convex_distance, hull_of
from kinematics_ros.collision.geometry import mesh_geometry
from kinematics_ros.kernel import native

REFUSALS = (ValueError, TypeError, OverflowError)
RING = mesh_geometry(torus(0.3, 0.1, 6))
SCENE = flying(
    kin.Obstacle("ring", mesh=torus(0.3, 0.1, 6)),
    [
        kin.Obstacle("crate", mesh=cube()),
        kin.Obstacle("floor", floor=-1),
        *(kin.Obstacle("can", cylinder=(0.1, 0.2), pose=(i, 1, 0)) for i in range(8)),
    ],
)
SHAPES = [body.geometry.compiled() for body in SCENE._layout.bodies]
FIELDS = {
    **{name: getattr(SCENE._layout, name) for name in ("carriers", "homes", "pairs", "margins")},
    **{name: value for name, value in vars(SCENE._skeleton).items() if isinstance(value, np.ndarray)},
}

numbers = st.floats() | st.floats(-2, 2) | st.sampled_from([0.0, 1.0, np.pi / 2, 1e9, -1e12, 1e-30])
integers = st.integers(-2, 40) | st.integers(-(2**31), 2**31 - 1)
anything = arrays(
    st.sampled_from(["f8", ">f8", "f4", "i4", "i8", "c16", "?"]),
    array_shapes(min_dims=0, min_side=0, max_side=6),
)


def checker(shapes=SHAPES, count=6, **changes):
    fields = SimpleNamespace(**FIELDS | changes)
    return native.Checker(fields, fields, count, shapes, CONTACT, FINEST_SWEEP)


def spoiled(array, data):
    """With a few other values, or something else altogether."""
    array = np.array(array)
    for _ in range(data.draw(st.integers(1, 3))):
        array.flat[data.draw(st.integers(0, array.size - 1))] = data.draw(
            numbers if array.dtype == float else integers
        )
    return data.draw(st.just(array) | anything)


def ask_everything(checker, q, count):
    for pairs in (checker.touching(q), checker.nearest(q)[0], checker.touching_between(q, q + 0.01)):
        assert ((pairs >= -1) & (pairs < count)).all()


@fuzz
@given(st.data())
def test_a_damaged_shape_is_refused_or_can_be_asked(data):
    parts = {name: getattr(RING, name) for name in ("half", "vertices", "triangles", "probes")}
    name = data.draw(st.sampled_from(list(parts)))
    kind, radius = data.draw(st.just(RING.kind) | st.integers(-1, 6)), data.draw(st.just(0.0) | numbers)
    with suppress(*REFUSALS):
        shape = native.Shape(kind, radius=radius, **parts | {name: spoiled(parts[name], data)})
        q = np.random.default_rng(0).uniform(-1, 1, (5, 6))
        ask_everything(checker([SHAPES[0], shape, shape, *SHAPES[3:]]), q, len(FIELDS["pairs"]))


@fuzz
@given(st.sampled_from(sorted(FIELDS)), st.just(6) | integers, st.data())
def test_a_damaged_layout_is_refused_or_can_be_asked(name, count, data):
    changes = {name: spoiled(FIELDS[name], data)}
    with suppress(*REFUSALS):
        q = np.random.default_rng(0).uniform(-1, 1, (5, 6))
        ask_everything(checker(count=count, **changes), q, len((FIELDS | changes)["pairs"]))


@fuzz
@given(arrays(float, (3, 6), elements=numbers) | anything, anything)
def test_joint_values_of_any_kind_are_answered_or_handed_back(q, other):
    plain = q.dtype == float and q.ndim in (1, 2) and q.shape[-1] == 6 and (np.abs(q) <= 1e12).all()
    asked = checker()
    assert (asked.touching(q) is not None) == (asked.nearest(q) is not None) == plain
    assert asked.touching_between(q, other) is None or q.shape == other.shape
    if plain:
        assert np.all((asked.touching(q) >= 0) == (asked.nearest(q)[1] == 0))


# On a coarse grid, triangles are often flat, repeated, coplanar or just touching.
soups = arrays(float, st.tuples(st.integers(1, 30), st.just(3), st.just(3)), elements=st.integers(-3, 3))


@fuzz
@given(soups, soups, st.sampled_from([1e-4, 0.1, 50.0]), arrays(float, 3, elements=st.integers(-7, 7)))
def test_the_tree_never_hides_the_nearest_triangle(first, second, size, shift):
    first, second, shift = size * first, size * second[:1], size * shift
    scene = flying(kin.Obstacle("first", mesh=first), [kin.Obstacle("second", mesh=second)])
    found = scene.clearance([*shift, 0, 0, 0], only="obstacles").distance
    least = min(convex_distance(hull_of(a + shift), hull_of(b)) for a in first for b in second)
    assert found == pytest.approx(max(least, 0), abs=2e-6) or (
        found == 0 and len(first) > 3
    )  # or it is inside


@pytest.mark.parametrize(
    "changes",
    [
        {"shapes": SHAPES[:-1]},
        {"shapes": [None, *SHAPES[1:]]},
        {"count": 5},
        {"parents": FIELDS["parents"] + 1},
        {"pairs": FIELDS["pairs"][:, ::-1]},
        {"pairs": FIELDS["pairs"] + 1},
        {"margins": FIELDS["margins"][1:]},
    ],
    ids=[
        "a shape short",
        "no shape",
        "a variable short",
        "a cycle",
        "a floor first",
        "no body",
        "a margin short",
    ],
)
def test_a_layout_that_does_not_fit_together_is_refused(changes):
    with pytest.raises(ValueError):
        checker(**changes)
