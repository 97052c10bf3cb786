from pathlib import Path

import pytest
from descriptions import ARM

import kinematics_ros as kin


def test_a_path_may_be_a_string_a_path_or_under_the_home_folder(save, monkeypatch):
    path = save("Arm.URDF", ARM)
    monkeypatch.setenv("HOME", str(path.parent))
    for source in (path, str(path), "~/Arm.URDF"):
        assert kin.load_robot(source).urdf == ARM


def test_a_bundled_name_wins_over_a_file_unless_it_is_written_as_a_path(save, monkeypatch):
    monkeypatch.chdir(save("scara", ARM).parent)
    assert kin.load_robot("scara").name == "scara"
    assert kin.load_robot("./scara").name == "test"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("puma650", "robot 'puma650' not found; did you mean 'puma"),
        ("", "choose from 'anthropomorphic'.*'stanford'"),
        ("a\0.urdf", "cannot be read"),
        (Path("x" * 5000 + ".urdf"), "cannot be read"),
        (ARM, "give URDF text to parse_urdf"),
        (None, "takes a name or a path"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_source_that_is_no_robot_is_refused(source, message):
    with pytest.raises(kin.KinematicsError, match=message):
        kin.load_robot(source)


def test_xacro_arguments_for_another_format_are_refused():
    with pytest.raises(kin.InvalidInputError, match=r"not a \.xacro file"):
        kin.load_robot("puma560", xacro_args={"size": 2})


def test_text_is_never_run_through_xacro():
    with pytest.raises(kin.DescriptionError, match="unexpanded xacro"):
        kin.parse_urdf(ARM.replace("0.25", "${1 / 4}"))


def test_parse_urdf_takes_only_text():
    with pytest.raises(kin.InvalidInputError, match="takes a str"):
        kin.parse_urdf(Path("arm.urdf"))
