import pickle

import pytest
from descriptions import joint, urdf
from numpy import inf, nan

import kinematics_ros as kin


def robot(soft='soft_lower_limit="-1" soft_upper_limit="1.5"', kind="revolute"):
    more = f'<safety_controller k_velocity="1" {soft}/>'
    return kin.parse_urdf(urdf("a b c", joint("j", "a", "b", kind, more=more), joint("k", "b", "c")))


def ranges(chain):
    return list(zip(chain.lower, chain.upper))


@pytest.mark.parametrize(
    ("soft", "kind", "expected"),
    [
        ('soft_lower_limit="-1" soft_upper_limit="1.5"', "revolute", (-1, 1.5)),
        ('soft_lower_limit="-3" soft_upper_limit="0"', "prismatic", (-2, 0)),
        ('soft_upper_limit="1"', "revolute", (-2, 1)),
        ('soft_lower_limit="0"', "revolute", (0, 2)),
        ('soft_lower_limit="0" soft_upper_limit="0"', "revolute", (-2, 2)),
        ("", "revolute", (-2, 2)),
        ('soft_lower_limit="-1" soft_upper_limit="1"', "continuous", (-inf, inf)),
    ],
)
def test_soft_limits_only_narrow(soft, kind, expected):
    assert ranges(robot(soft, kind).chain(soft_limits=True)) == [expected, (-2, 2)]


def test_soft_limits_are_known_but_not_applied_by_default():
    chain = pickle.loads(pickle.dumps(robot().chain()))
    assert ranges(chain) == [(-2, 2), (-2, 2)]
    assert (chain._soft_lower.tolist(), chain._soft_upper.tolist()) == ([-1, -inf], [1.5, inf])


def test_impossible_soft_limits_matter_only_when_asked_for():
    impossible = robot('soft_lower_limit="3" soft_upper_limit="4"')
    assert ranges(impossible.chain())[0] == (-2, 2)
    with pytest.raises(kin.DescriptionError, match="soft limits of joint 'j', 3 to 4"):
        impossible.chain(soft_limits=True)


@pytest.mark.parametrize("kind", ["revolute", "continuous"])
def test_given_limits_replace_hard_and_soft_ones_in_that_chain_alone(kind):
    arm = robot(kind=kind)
    chain = pickle.loads(pickle.dumps(arm.chain(limits={"j": (-3, 3), "k": [0, inf]}, soft_limits=True)))
    assert ranges(chain) == [(-3, 3), (0, inf)]
    assert chain._soft_upper.tolist() == [inf, inf]
    assert ranges(arm.chain())[1] == (-2, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"limits": {"J": (0, 1)}}, "did you mean 'j'"),
        ({"limits": {"j": (1, 0)}}, "reversed"),
        ({"limits": {"j": (nan, 0)}}, "allow no value"),
        ({"limits": {"j": (inf, inf)}}, "allow no value"),
        ({"limits": {"j": 1}}, "two numbers"),
        ({"limits": {"j": ("0", "1")}}, "two numbers"),
        ({"limits": [(0, 1)]}, "must map"),
        ({"soft_limits": "false"}, "True or False"),
    ],
)
def test_bad_limits_are_refused(options, cause):
    with pytest.raises(kin.InvalidInputError, match=cause):
        robot().chain(**options)
