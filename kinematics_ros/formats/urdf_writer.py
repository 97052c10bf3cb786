"""Write joints and visuals as URDF text that ROS's own parser accepts."""

import math
from collections.abc import Callable, Iterable, Mapping
from xml.etree import ElementTree

from kinematics_ros.model.joint import Joint
from kinematics_ros.model.shapes import Shape
from kinematics_ros.spatial import rpy_from_rotation
from kinematics_ros.spatial.checks import Array

MATERIALS = {
    "light": "0.88 0.88 0.86 1",
    "steel": "0.6 0.63 0.67 1",
    "dark": "0.25 0.27 0.31 1",
    "accent": "0.2 0.47 0.75 1",
    "tool": "0.95 0.55 0.1 1",
}
ENDLESS = 1e16  # stands in for a limit that is infinite, as in Gazebo's files
_ROUNDING = 2e-15  # what products of right angles leave behind

Spelling = Callable[[Iterable[float]], str]


def write_urdf(name: str, joints: list[Joint], visuals: Mapping[str, list[Shape]]) -> str:
    """URDF text for a tree whose first joint starts at the root. Visuals are primitives in MATERIALS."""
    robot = ElementTree.Element("robot", name=name)
    used = {visual.material for shapes in visuals.values() for visual in shapes}
    for material, rgba in MATERIALS.items():
        if material in used:
            ElementTree.SubElement(
                ElementTree.SubElement(robot, "material", name=material), "color", rgba=rgba
            )
    robot.append(_link(joints[0].parent, visuals))
    for joint in joints:
        robot.extend([_joint(joint), _link(joint.child, visuals)])
    ElementTree.indent(robot)
    for element in [*robot.iter("geometry"), *robot.findall("material")]:
        element.text = element[0].tail = None  # one line is enough for these
    return '<?xml version="1.0"?>\n' + ElementTree.tostring(robot, "unicode").replace(" />", "/>") + "\n"


def _joint(joint: Joint) -> ElementTree.Element:
    element = ElementTree.Element("joint", name=joint.name, type=joint.kind)
    ElementTree.SubElement(element, "parent", link=joint.parent)
    ElementTree.SubElement(element, "child", link=joint.child)
    _add_origin(element, joint.origin)
    if joint.moves:
        ElementTree.SubElement(element, "axis", xyz=exact(joint.axis))
        limit = {"lower": joint.lower, "upper": joint.upper} if joint.kind != "continuous" else {}
        # URDF has no infinity, and 0 is its way to say "unset".
        limit |= {"effort": math.inf, "velocity": joint.velocity}
        text = {key: exact([value if math.isfinite(value) else 0]) for key, value in limit.items()}
        ElementTree.SubElement(element, "limit", text)
    if joint.leader is not None:
        factors = {"multiplier": exact([joint.multiplier]), "offset": exact([joint.offset])}
        ElementTree.SubElement(element, "mimic", {"joint": joint.leader, **factors})
    return element


def _link(name: str, visuals: Mapping[str, list[Shape]]) -> ElementTree.Element:
    link = ElementTree.Element("link", name=name)
    # RViz paints a whole link like its first visual, and a dark arm is hard to see.
    for visual in sorted(visuals.get(name, []), key=lambda shape: shape.material == "dark"):
        element = ElementTree.SubElement(link, "visual")
        _add_origin(element, visual.origin, _rough)
        element.append(geometry_element(visual, _rough))
        ElementTree.SubElement(element, "material", name=visual.material)
    return link


def geometry_element(shape: Shape, spell: Spelling) -> ElementTree.Element:
    """The <geometry> of a box, a cylinder or a sphere."""
    dimensions = {"size": spell(shape.size)} if shape.kind == "box" else {"radius": spell(shape.size[:1] / 2)}
    if shape.kind == "cylinder":
        dimensions["length"] = spell(shape.size[2:])
    geometry = ElementTree.Element("geometry")
    ElementTree.SubElement(geometry, shape.kind, dimensions)
    return geometry


def origin_attributes(pose: Array, spell_position: Spelling | None = None) -> dict[str, str]:
    """An <origin>'s xyz and rpy, without those that are zero."""
    xyz = [0.0 if abs(value) < _ROUNDING else float(f"{value:.15g}") for value in pose[:3, 3]]
    rpy = [_nearest_right_angle(angle) for angle in rpy_from_rotation(pose)]
    parts = {"xyz": (spell_position or exact)(xyz), "rpy": exact(rpy)}
    return {key: text for key, text in parts.items() if text != "0 0 0"}


def _add_origin(element: ElementTree.Element, pose: Array, spell_position: Spelling | None = None) -> None:
    if attributes := origin_attributes(pose, spell_position):
        ElementTree.SubElement(element, "origin", attributes)


def _nearest_right_angle(angle: float) -> float:
    right = round(angle / (math.pi / 2)) * (math.pi / 2)
    return right if abs(angle - right) < _ROUNDING else angle


def exact(values: Iterable[float]) -> str:
    return " ".join(repr(float(value) + 0.0).removesuffix(".0") for value in values)


def _rough(values: Iterable[float]) -> str:
    return " ".join(f"{value:.5g}" for value in values)
