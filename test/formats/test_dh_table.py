import math
from pathlib import Path

import numpy as np
import pytest

import kinematics_ros as kin
from kinematics_ros.spatial import compose, rotation_from_rpy, rotation_x, rotation_z, transform

HEAD = "convention: standard\nlength_unit: m\nangle_unit: deg\n"
TABLE = (
    HEAD
    + """\
joints:
  - {a: 0.254, alpha: -90, d: 0.5, theta: 45, limits: [-180, 90], velocity: 180}
  - {type: prismatic, a: 0.1, alpha: 30, d: 0.2, theta: 10, limits: [0, 0.5]}
  - {name: wrist, d: 0.001}
"""
)
RESPELT = {
    "pi": ("alpha: -90", "alpha: -pi/2"),
    "a factor before pi": ("alpha: -90", "alpha: -0.5pi"),
    "typography": ("alpha: -90", "alpha: \N{MINUS SIGN}\N{GREEK SMALL LETTER PI} / 2"),
    "degree sign": ("theta: 45", "theta: 45°"),
    "own unit": ("0.254", "254 mm"),
    "inches": ("0.254", "10in"),
    "sum": ("0.254", "(0.5 + 0.008) / 2"),
    "leading zero, which is not octal": ("theta: 45", "theta: 045"),
    "exponent without a point": ("0.001", "1E-03"),
    "quotes": ("0.254", "'0.254'"),
    "capitals": ("convention: standard", "Convention: Standard"),
    "unit spelt out": ("deg", "degrees"),
    "tabs": ("  - ", "\t- "),
    "a tab for each level": ("  - {name: wrist, d: 0.001}", "\t- name: wrist\n\t\td:\t0.001"),
    "version and marker": ("convention", "---\nversion: 1 # of the format\nconvention"),
}
BROKEN = {
    "empty": (TABLE, "# nothing\n", "empty"),
    "a list": (TABLE, "- 1", "expected `key: value`"),
    "bad YAML": ("0.5]}", "0.5}", "line 6: not valid YAML"),
    "two documents": (HEAD, HEAD + "---\n", "single document"),
    "later version": (HEAD, "version: 2\nnew_key: 1\n", "reads version 1, not 2"),
    "no convention": ("convention: standard\n", "", "ambiguous; add `convention: standard`"),
    "no angle unit": (
        "angle_unit: deg\n",
        "",
        "line 4: alpha: the unit of -90 is ambiguous; add `angle_unit:`",
    ),
    "no length unit": ("length_unit: m\n", "", "add `length_unit:`"),
    "unknown unit": ("unit: m", "unit: furlong", "'furlong' not found"),
    "unit of another kind": ("0.254", "3 deg", "not a valid length"),
    "conversion by hand": ("theta: 45", "theta: 0.3*180/pi", "ambiguous; write deg or rad"),
    "decimal comma": ("0.254", "0,254", "line 5: row 1: stray '254'; if it follows a decimal comma"),
    "quoted comma": ("0.254", "'1,254'", "the comma in '1,254' is ambiguous"),
    "misspelt key": ("alpha: 30", "alpah: 30", "line 6: row 2: key 'alpah' not found; did you mean 'alpha'"),
    "repeated key": ("a: 0.1", "a: 0.1, A: 0.2", "'a' is given twice"),
    "no value": ("a: 0.1", "a: ", "a: expected one value"),
    "NaN": ("0.254", ".nan", "not a valid length"),
    "division by zero": ("0.254", "1/0", "not a valid length"),
    "power": ("0.254", "9**9**9", "not a valid length"),
    "code": ("0.254", "exit()", "not a valid length"),
    "overflow": ("0.254", "1e999", "beyond the limit"),
    "xacro's unit tag": ("theta: 45", "theta: !radians 1", "the tag !radians"),
    "reversed limits": ("[-180, 90]", "[90, -180]", "reversed"),
    "one limit": ("[-180, 90]", "[90]", "expected 2 values, got 1"),
    "negative velocity": ("velocity: 180", "velocity: -1", "must be positive"),
    "limits on a fixed row": ("prismatic", "fixed", "a fixed row does not move"),
    "duplicate name": ("wrist", "joint1", "duplicate name 'joint1'"),
    "control character": ("wrist", '"a\\0"', "control character"),
    "unknown leader": ("d: 0.001", "mimic: {joint: joint}", "line 7: joints: mimic: joint 'joint' not found"),
    "mimic cycle": ("d: 0.001", "mimic: {joint: wrist}", "mimic cycle"),
    "no rows": (TABLE, HEAD + "joints: []", "0 rows"),
    "row that holds itself": (TABLE, HEAD + "joints: &a [*a]", "expected `key: value`"),
}


def along_z(theta, d):
    return transform(rotation_z(theta), (0, 0, d))


def along_x(alpha, a):
    return transform(rotation_x(alpha), (a, 0, 0))


@pytest.mark.parametrize("convention", ["standard", "modified"])
def test_fk_is_the_product_that_the_textbooks_give(convention, save):
    text = TABLE.replace("standard", convention) + "base: {xyz: [1, 2, 3]}\ntool: {rpy: [10, 20, 30]}\n"
    q, rad = [0.3, 0.4, 0.5], math.radians
    rows = [
        (along_z(rad(45) + q[0], 0.5), along_x(rad(-90), 0.254)),
        (along_z(rad(10), 0.2 + q[1]), along_x(rad(30), 0.1)),
        (along_z(q[2], 0.001), along_x(0, 0)),
    ]
    factors = [factor for row in rows for factor in (row if convention == "standard" else row[::-1])]
    tool = transform(rotation_from_rpy(np.radians([10, 20, 30])))
    expected = compose(transform(translation=(1, 2, 3)), *factors, tool)
    np.testing.assert_allclose(kin.load_robot(save("arm.yaml", text)).chain().fk(q), expected, atol=1e-14)


def test_names_and_limits_come_from_the_table(save):
    robot = kin.load_robot(save("my arm.yml", TABLE))
    chain = robot.chain()
    assert (robot.name, chain.base, chain.tip) == ("my arm", "base_link", "tool0")
    assert chain.joint_names == ["joint1", "joint2", "wrist"]
    assert chain.lower.tolist() == [-math.pi, 0, -math.inf]
    assert chain.upper.tolist() == [math.pi / 2, 0.5, math.inf]
    assert chain.velocity_limits.tolist() == [math.pi, math.inf, math.inf]


def test_a_mimic_row_keeps_a_palletisers_tool_level(save):
    rows = "joints: [{a: 1}, {a: 2, mimic: {joint: joint1, multiplier: -1, offset: 90}}, {type: fixed, d: 3}]"
    pose = kin.load_robot(save("arm.yaml", HEAD + rows)).chain().fk([0.7])
    np.testing.assert_allclose(pose[:3, 3], [math.cos(0.7), math.sin(0.7) + 2, 3])


def test_an_accent_matches_however_it_is_composed(save):
    rows = "joints: [{name: e\u0301paule}, {mimic: {joint: \u00e9paule}}]"
    assert kin.load_robot(save("arm.yaml", HEAD + rows)).joint_names == ["épaule"]


def test_units_need_no_stating_where_every_value_shows_its_own(save):
    text = "convention: standard\njoints: [{a: 20 cm, alpha: pi/2, d: 0, theta: 0}]"
    pose = kin.load_robot(save("arm.yaml", text)).chain().fk([0])
    np.testing.assert_allclose(pose, along_x(math.pi / 2, 0.2), atol=1e-15)


@pytest.mark.parametrize("name", ["no", "tool0_joint", "Ellbogen & <Handgelenk>", "肘", "a\u200cb"])
def test_any_printable_name_is_kept(name, save):
    path = save("arm.yaml", TABLE.replace("wrist", name).replace("\n", "\r\n").encode("utf-16"))
    assert kin.load_robot(path).joint_names[-1] == name


@pytest.mark.parametrize(("old", "new"), RESPELT.values(), ids=RESPELT)
def test_other_spellings_give_the_same_chain(old, new, save, assert_same_chain):
    assert old in TABLE
    respelt = kin.load_robot(save("respelt.yaml", TABLE.replace(old, new)))
    assert_same_chain(respelt.chain(), kin.load_robot(save("arm.yaml", TABLE)).chain())


@pytest.mark.parametrize(("old", "new", "message"), BROKEN.values(), ids=BROKEN)
def test_a_broken_or_ambiguous_table_is_refused_with_its_cause(old, new, message, save, refusal):
    assert message in refusal(save("arm.yaml", TABLE.replace(old, new)))


def test_the_manuals_table_loads(save):
    page = (Path(__file__).parents[2] / "docs/your-robot.md").read_text(encoding="utf-8")
    chain = kin.load_robot(save("arm.yaml", page.split("```yaml")[1].split("```")[0])).chain()
    np.testing.assert_allclose(chain.fk([0, 0, 0.1, 0])[:3, 3], [0.4, 0, 0.25], atol=1e-15)


def one_row(row, convention="standard"):
    return f"convention: {convention}\nlength_unit: mm\nangle_unit: rad\njoints:\n  - {{{row}}}\n"


def test_offset_turns_a_revolute_row(save):
    robot = kin.load_robot(save("arm.yaml", one_row("a: 780, alpha: 0, offset: -pi/2, d: 0")))
    np.testing.assert_allclose(robot.chain().fk([0])[:3, 3], [0, -0.78, 0], atol=1e-15)


@pytest.mark.parametrize("convention", ["standard", "modified"])
@pytest.mark.parametrize(("kind", "variable"), [("revolute", "theta"), ("prismatic", "d")])
def test_offset_is_the_constant_part_of_the_variable(convention, kind, variable, save, assert_same_chain):
    rows = [
        f"type: {kind}, a: 5, alpha: 1, limits: [0, 1], {key}: 2"
        for key in (f"{variable}: 0, offset", variable)
    ]
    assert_same_chain(*(kin.load_robot(save("arm.yaml", one_row(row, convention))).chain() for row in rows))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("theta: 1", "another name for theta"),
        ("type: prismatic, d: 1", "for d"),
        ("type: fixed", "no variable"),
    ],
)
def test_an_offset_that_could_mean_two_things_is_refused(row, message, save, refusal):
    assert message in refusal(save("arm.yaml", one_row(row + ", offset: 1")))
