import sys

import numpy as np
import pytest
from descriptions import ARM, joint, mimic, urdf

import kinematics_ros as kin
from kinematics_ros.model import bounds
from kinematics_ros.model.names import not_found


def snake(count, coupled=False):
    """Joints 1 mm apart, listed from the tip, each mimicking the next if `coupled`."""
    joints = [
        joint(
            f"j{i}",
            f"l{i}",
            f"l{i + 1}",
            xyz="0.001 0 0",
            more=mimic(f"j{i + 1}") * (coupled and i < count - 1),
        )
        for i in reversed(range(count))
    ]
    return urdf(" ".join(f"l{i}" for i in range(count + 1)), *joints)


def calls_in(function):
    """A measure of work that, unlike time, is the same on every machine."""
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        function()
    finally:
        sys.setprofile(None)
    return calls


@pytest.mark.parametrize("coupled", [False, True])
def test_a_chain_of_a_thousand_links_works(coupled):
    chain = kin.parse_urdf(snake(1000, coupled)).chain()
    q = np.zeros(1 if coupled else 1000)
    np.testing.assert_allclose(chain.fk(q)[:3, 3], [1, 0, 0])
    np.testing.assert_allclose(chain.jacobian(q)[5].sum(), 1000)
    assert len(chain.link_poses(q)) == 1001


def test_the_work_of_loading_is_linear_in_the_number_of_links():
    short, long = snake(100, coupled=True), snake(400, coupled=True)
    assert calls_in(lambda: kin.parse_urdf(long).chain()) < 4.1 * calls_in(
        lambda: kin.parse_urdf(short).chain()
    )


def test_a_chain_past_the_limit_is_refused_but_its_parts_work():
    robot = kin.parse_urdf(snake(bounds.MAX_CHAIN_JOINTS + 1))
    assert len(robot.chain(tip="l6").joint_names) == 6
    with pytest.raises(kin.InvalidInputError, match="more than the limit of 2,000"):
        robot.chain()


TOO_MUCH = {
    "bytes": ("arm.urdf", lambda: ARM + " " * bounds.MAX_FILE_BYTES, "limit of 16 MiB"),
    "links": ("arm.urdf", lambda: urdf("a " * (bounds.MAX_LINKS + 1)), "limit of 10,000 links"),
    "elements": ("arm.urdf", lambda: urdf("a", "<b/>" * bounds.MAX_XML_ELEMENTS), "250,000 XML elements"),
    "depth": ("arm.urdf", lambda: urdf("a", "<b>" * 100_000), "nested deeper"),
    "unclosed comments": ("arm.urdf", lambda: urdf("a", "<!-- " * 500_000), "not valid XML"),
    "digits": ("arm.urdf", lambda: ARM.replace("0.25", "1" * 1_000_000 + "x"), "not a number"),
    "YAML bytes": ("arm.yaml", lambda: "#" * (bounds.MAX_YAML_BYTES + 1), "limit of 0.5 MiB"),
    "YAML depth": ("arm.yaml", lambda: "[" * 200 + "]" * 200, "nested deeper"),
    "YAML values": ("arm.yaml", lambda: "- a\n" * bounds.MAX_YAML_VALUES, "60,000 values"),
    "rows": ("arm.yaml", lambda: "convention: standard\njoints:\n" + "- {}\n" * 2001, "1 to 2,000"),
}


@pytest.mark.parametrize(("name", "make", "message"), TOO_MUCH.values(), ids=TOO_MUCH)
def test_too_much_is_refused_in_a_short_message(name, make, message, save, refusal):
    refused = refusal(save(name, make()))
    assert message in refused
    assert len(refused) < 400


def test_suggesting_a_name_takes_no_more_work_for_more_choices():
    def suggest(count):
        names = [f"link{i}" for i in range(count)]
        return calls_in(lambda: not_found("link", "lnik1", names))

    assert suggest(bounds.MAX_LINKS) < 1.1 * suggest(1000)


def test_text_has_the_size_limit_of_a_file():
    with pytest.raises(kin.DescriptionError, match="limit of 16 MiB"):
        kin.parse_urdf(ARM + " " * bounds.MAX_FILE_BYTES)
