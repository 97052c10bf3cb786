import sys

import pytest
from descriptions import ARM, urdf

import kinematics_ros as kin
from kinematics_ros.formats.xacro_runner import expand_xacro

pytestmark = pytest.mark.filterwarnings("error::kinematics_ros.errors.KinematicsWarning")


def with_elements(*elements, reach="0.75"):
    return ARM.replace("<link", "".join(elements) + "<link", 1).replace("0.75", reach)


def reach_of(path, **arguments):
    return kin.load_robot(path, xacro_args=arguments).chain("fore", "tool0").fk([])[0, 3]


def sizes(reach):
    return f'<robot><xacro:property name="reach" value="{reach}"/></robot>'


def manifest(name):
    return f"<package><name>{name}</name></package>"


USES_PACKAGE = with_elements('<xacro:include filename="$(find parts)/sizes.xacro"/>', reach="${reach}")
WITH_ARGUMENTS = with_elements(
    '<xacro:arg name="reach" default="2"/><xacro:arg name="long" default="false"/>',
    '<xacro:property name="long" value="$(arg long)"/>',
    reach="${$(arg reach) * (10 if long else 1)}",
)


@pytest.fixture(autouse=True)
def no_packages_from_outside(monkeypatch):
    monkeypatch.delenv("AMENT_PREFIX_PATH", raising=False)
    monkeypatch.delenv("ROS_PACKAGE_PATH", raising=False)


def test_arguments_override_their_defaults(save):
    path = save("arm.urdf.xacro", WITH_ARGUMENTS)
    assert reach_of(path) == 2
    assert reach_of(path, reach=0.5, long=True) == 5


def test_a_misspelt_argument_warns(save):
    with pytest.warns(kin.KinematicsWarning, match="'raech' not found; did you mean 'reach'"):
        assert reach_of(save("arm.xacro", WITH_ARGUMENTS), raech=1) == 2


def test_what_xacro_warns_of_is_passed_on(save):
    with pytest.warns(kin.KinematicsWarning, match="xacro says: .*not calibrated"):
        kin.load_robot(save("arm.xacro", with_elements("${xacro.warning('not calibrated')}")))


def test_included_files_and_yaml_may_be_saved_any_way(save, monkeypatch):
    save("sizes.yaml", "reach: 3 # µm\r\n".encode("utf-16"))
    save("parts/sizes.xacro", sizes("${xacro.load_yaml('sizes.yaml')['reach']}").encode("utf-16"))
    text = with_elements('<xacro:include filename="parts/sizes.xacro"/><sensor:camera/>', reach="${reach}")
    monkeypatch.chdir(save("arm.xacro", text).parent)
    assert reach_of("arm.xacro") == 3


def test_find_prefers_the_installed_package(save, monkeypatch):
    prefix = save("install/share/ament_index/resource_index/packages/parts", "").parents[4]
    save("install/share/parts/sizes.xacro", sizes(4))
    save("src/parts/package.xml", manifest("parts"))
    save("src/parts/sizes.xacro", sizes(5))
    path = save("src/parts/urdf/arm.xacro", USES_PACKAGE)
    assert reach_of(path) == 5
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(prefix))
    assert reach_of(path) == 4


def test_find_searches_the_workspace_without_ros(save):
    save("src/attic/COLCON_IGNORE", "")
    save("src/attic/parts/package.xml", manifest("parts"))
    save("src/vendor/parts-main/package.xml", manifest("parts"))
    save("src/vendor/parts-main/sizes.xacro", sizes(6))
    save("src/mine/arm/package.xml", manifest("arm"))
    assert reach_of(save("src/mine/arm/urdf/arm.xacro", USES_PACKAGE)) == 6


def test_find_searches_ros_package_path(save, monkeypatch):
    monkeypatch.setenv("ROS_PACKAGE_PATH", str(save("far/parts/package.xml", manifest("parts")).parents[1]))
    save("far/parts/sizes.xacro", sizes(7))
    assert reach_of(save("arm.xacro", USES_PACKAGE)) == 7


def test_a_package_that_only_holds_meshes_may_be_absent(save):
    text = with_elements('<gazebo><mesh filename="file://$(find meshes)/a.stl"/></gazebo>')
    assert 'filename="package://meshes/a.stl"' in kin.load_robot(save("arm.xacro", text)).urdf


BROKEN = {
    "absent package": (USES_PACKAGE, "package 'parts' not found, and 'sizes.xacro' is needed"),
    "absent include": (urdf("a", '<xacro:include filename="gone.xacro"/>'), "gone.xacro: cannot be read"),
    "missing argument": (with_elements(reach="$(arg reach)"), "argument 'reach' has no value"),
    "unknown property": (
        urdf("a", '<xacro:macro name="leg">${lenght}</xacro:macro><xacro:leg/>'),
        "in macro 'leg': name 'lenght' is not defined",
    ),
    "bad XML": (urdf("a", "<link>"), "line 4: not valid XML inside <link> of line 3"),
    "entity": ('<!DOCTYPE robot [<!ENTITY a "aa">]>' + ARM, "entities and DTDs are not read"),
    "endless macro": (urdf("a", '<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>'), "calls itself"),
    "bad result": (with_elements(reach="${float('nan')}"), "joint 'flange'"),
    "huge result": (urdf("a", "<b c=\"${'x' * 17_000_000}\"/>"), "expands past the limit"),
}


@pytest.mark.parametrize(("text", "message"), BROKEN.values(), ids=BROKEN)
def test_a_broken_file_is_refused_with_its_cause(text, message, save, refusal):
    assert message in refusal(save("arm.xacro", text))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_a_file_that_takes_too_much_memory_is_stopped(save, refusal):
    assert "memory limit" in refusal(save("arm.xacro", with_elements(reach="${len('x' * 2**31)}")))


def test_a_file_that_never_finishes_is_stopped(save):
    with pytest.raises(kin.DescriptionError, match="ran past the limit of 1 s"):
        expand_xacro(save("arm.xacro", with_elements(reach="${9**9**9}")), None, seconds=1)


@pytest.mark.parametrize("file", ["arm.xacro", "outer.xacro"])
def test_a_file_of_macros_alone_says_how_to_call_them(file, save, refusal):
    robot = '<robot xmlns:xacro="http://www.ros.org/wiki/xacro">{}</robot>'.format
    macro = '<xacro:macro name="arm" params="prefix size:=1"><link name="${prefix}base"/></xacro:macro>'
    folder = save("arm.xacro", robot(macro)).parent
    save("outer.xacro", robot('<xacro:include filename="arm.xacro"/>'))
    message = refusal(folder / file)
    assert "only defines the macro 'arm'" in message and '<xacro:arm prefix="..."/>' in message


def test_a_file_without_a_robot_says_what_it_holds_instead(save, refusal):
    robot = '<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">{}</robot>'.format
    assert "load a file that includes it" in refusal(
        save("a.xacro", robot('<xacro:property name="a" value="1"/>'))
    )
    switch = '<xacro:arg name="on" default="false"/><xacro:if value="$(arg on)"><link name="a"/></xacro:if>'
    assert "its arguments, 'on', switch" in refusal(save("b.xacro", robot(switch)))
    uncalled = '<link name="world"/><xacro:macro name="arm" params=""><joint name="j"/></xacro:macro>'
    with pytest.warns(kin.KinematicsWarning, match="only defines the macro 'arm', and no joints"):
        assert kin.load_robot(save("c.xacro", robot(uncalled))).link_names == ["world"]
