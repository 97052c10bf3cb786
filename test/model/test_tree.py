import numpy as np
import pytest
from descriptions import joint, mimic, urdf

import kinematics_ros as kin

AB, BC = joint("ab", "a", "b"), joint("bc", "b", "c")

BROKEN = {
    "no links": (urdf(""), "no links; add"),
    "two roots": (urdf("a b spare", AB), "2 root links, 'a', 'spare'"),
    "missing link": (urdf("a", AB), "joint 'ab' needs a <link> element for its child: link 'b' not found"),
    "one joint twice": (urdf("a b", AB, joint("ab2", "a", "b")), "'ab', 'ab2', which closes a loop; remove"),
    "ring": (urdf("a b", AB, joint("ba", "b", "a")), "'ab', 'ba' form a loop"),
    "ring beside the tree": (urdf("a b c", BC, joint("cb", "c", "b")), "'bc', 'cb' form a loop"),
    "link joined to itself": (urdf("a", joint("aa", "a", "a")), "'aa' form a loop"),
    "mimic of itself": (urdf("a b", joint("j", "a", "b", more=mimic("j"))), "mimic cycle through 'j'"),
    "mimic cycle": (
        urdf("a b c", joint("j", "a", "b", more=mimic("k")), joint("k", "b", "c", more=mimic("j"))),
        "mimic cycle through 'j', 'k'; remove",
    ),
    "mimic of a floating joint": (
        urdf("a b c", joint("j", "a", "b", "floating"), joint("k", "b", "c", more=mimic("j"))),
        "'k' mimics the floating joint 'j'",
    ),
    "runaway gearing": (
        urdf(
            "a b c d",
            AB,
            joint("j", "b", "c", more=mimic("ab", 1e6)),
            joint("k", "c", "d", more=mimic("j", 1e6)),
        ),
        "'k': its mimic factors",
    ),
}


@pytest.mark.parametrize(("text", "message"), BROKEN.values(), ids=BROKEN)
def test_what_is_not_a_tree_is_refused_with_the_culprit(text, message, save, refusal):
    assert message in refusal(save("arm.urdf", text))


def slides(first_kind):
    return kin.parse_urdf(
        urdf(
            "a b c d",
            joint("third", "c", "d", "prismatic", axis="0 0 1", more=mimic("second", 5, 7)),
            joint("second", "b", "c", "prismatic", axis="0 1 0", more=mimic("first", 2, 3)),
            joint("first", "a", "b", first_kind, axis="1 0 0"),
        )
    )


def test_a_mimic_of_a_mimic_follows_the_first_leader():
    np.testing.assert_allclose(slides("prismatic").chain().fk([10])[:3, 3], [10, 23, 122])


def test_followers_of_a_fixed_joint_stand_at_their_offsets():
    np.testing.assert_allclose(slides("fixed").chain(tip="d").fk([])[:3, 3], [0, 3, 22])


def test_a_mimic_of_nothing_is_refused_only_inside_a_chain():
    with pytest.warns(kin.KinematicsWarning, match="ignoring the <mimic> of 'finger'"):
        robot = kin.parse_urdf(urdf("a b c", AB, joint("finger", "b", "c", more=mimic("abb"))))
    assert robot.chain(tip="b").joint_names == ["ab"]
    with pytest.raises(kin.DescriptionError, match="joint 'abb' not found; did you mean 'ab'"):
        robot.chain(tip="c")
