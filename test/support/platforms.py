"""Parallel mechanisms of random geometry, as URDF that is assembled at zero.

A leg is a list of joints from the base to the platform, all given in the base frame.
"""

from typing import NamedTuple

import numpy as np
from descriptions import LIMIT, joint, urdf, words

from kinematics_ros.spatial import invert, rotation_from_rpy, rotation_z, rpy_from_rotation, transform

X, Y, Z = np.eye(3)
CENTRE = np.zeros(3)


class Pair(NamedTuple):
    kind: str  # R, P or S
    at: np.ndarray
    axis: np.ndarray = Z
    driven: bool = False


def unit(vector):
    return vector / np.linalg.norm(vector)


def universal(at, towards, first=None):
    first = unit(np.cross(towards - at, [0.8, 0.5, 0.1])) if first is None else first
    return [Pair("R", at, first), Pair("R", at, unit(np.cross(towards - at, first)))]


def ring(rng, count, radius, height, twist=0.0, jitter=0.1):
    """Points about the z axis, drawn together in twos by `twist`."""
    angles = 2 * np.pi * np.arange(count) / count + twist * (-1) ** np.arange(count)
    points = np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(count, height)])
    return points + jitter * radius * rng.normal(size=(count, 3))


def planar(rng, kinds, driven):
    legs = []
    for foot, head in zip(ring(rng, 3, 1.0, 0), ring(rng, 3, 0.35, 0) @ rotation_z(0.7)):
        points = np.array([foot, (foot + head) / 2 + rng.uniform(0.3, 0.6) * np.cross(Z, foot), head]) * [
            1,
            1,
            0,
        ]
        along = unit(points[2] - points[0])
        axes = [Z if kind == "R" else rotation_z(0.9 * (i - 1)) @ along for i, kind in enumerate(kinds)]
        legs.append([Pair(kind, points[i], axes[i], i == driven) for i, kind in enumerate(kinds)])
    return legs


def spherical(rng, count=3):
    legs = []
    for foot, head in zip(ring(rng, 3, 1.0, -0.7), ring(rng, 3, 1.0, 0.7) @ rotation_z(0.5)):
        axes = map(unit, [foot, (foot + head) / 2 + rng.uniform(0.7, 1.5) * np.cross(Z, foot), head])
        legs.append([Pair("R", 0.2 * axis, axis, i == 0) for i, axis in enumerate(axes)])
    return legs if count == 3 else [legs[0], [legs[1][0], legs[1][2]]]


def tripod(rng, kinds, jitter=0.1):
    """Each leg moves in a plane, and ends in a ball."""
    legs = []
    for foot, head in zip(ring(rng, 3, 0.5, 0, 0, jitter), ring(rng, 3, 0.3, 0.6, 0, jitter)):
        head = head + 0.05 * rng.normal() * Z
        across = unit(np.cross(Z, foot))
        joints = {
            "RPS": [Pair("R", foot, across), Pair("P", foot, unit(head - foot), True)],
            "PRS": [Pair("P", foot, Z, True), Pair("R", foot, across)],
            "RRS": [Pair("R", foot, across, True), Pair("R", 1.5 * foot + 0.25 * Z, across)],
        }
        legs.append([*joints[kinds], Pair("S", head)])
    return legs


def translating(rng, kinds):
    """The two universal joints of each leg are parallel, so that the platform stays level."""
    legs = []
    for foot, head in zip(ring(rng, 3, 0.5, 0), ring(rng, 3, 0.2, 0.6)):
        across = unit(np.cross(Z, foot))
        knee = 1.5 * foot + 0.1 * Z if kinds == "RUU" else foot
        first, second = universal(knee, head, across)
        start = {
            "UPU": [first, second, Pair("P", foot, unit(head - foot), True)],
            "RUU": [Pair("R", foot, across, True), first, second],
            "PUU": [Pair("P", foot, Z, True), first, second],
        }
        legs.append([*start[kinds], second._replace(at=head), first._replace(at=head)])
    return legs


def strut(foot, head, kinds):
    out, slide = unit(foot * [1, 1, 0]), Pair("P", foot, unit(head - foot), True)
    knee = foot + 0.2 * out + 0.05 * Z
    joints = {
        "UPS": [*universal(foot, head), slide],
        "SPS": [Pair("S", foot), slide],
        "PUS": [Pair("P", foot, unit(Z - 0.3 * out), True), *universal(foot, head)],
        "RUS": [Pair("R", foot, np.cross(Z, out), True), *universal(knee, head)],
        "RSS": [Pair("R", foot, np.cross(Z, out), True), Pair("S", knee)],
    }
    return [*joints[kinds], Pair("S", head)]


def hexapod(rng, kinds, heads=(0, 1, 2, 3, 4, 5), flat=False, jitter=0.1):
    """Legs with the same number in `heads` share a point of the platform."""
    below, above = ring(rng, 6, 0.5, 0, 0.3, jitter), ring(rng, 6, 0.3, 0.6, -0.3, jitter)
    if flat:
        below[:, 2], above[:, 2] = 0.0, 0.6
    return [strut(foot, above[i], kinds) for foot, i in zip(below, heads)]


def delta(rng, kinds):
    """Three motors, each with two parallel rods."""
    legs = []
    for foot, head in zip(ring(rng, 3, 0.4, 0), ring(rng, 3, 0.1, 0.6)):
        motor, *rod = strut(foot, head, kinds)
        side = 0.05 * unit(np.cross(Z, foot))
        legs += [[motor, *(pair._replace(at=pair.at + shift) for pair in rod)] for shift in (side, -side)]
    return legs


def masted(rng, kinds):
    """Three struts, and a passive leg that takes away three freedoms."""
    feet, heads = ring(rng, 3, 0.5, 0), ring(rng, 3, 0.3, 0.6) @ rotation_z(0.7 * (kinds == "S"))
    mast = [Pair("S", 0.5 * Z)] if kinds == "S" else [*universal(CENTRE, Z), Pair("P", CENTRE)]
    return [mast, *(strut(foot, head, "UPS") for foot, head in zip(feet, heads))]


def two_motors_a_leg(rng):
    legs = [strut(foot, head, "UPS") for foot, head in zip(ring(rng, 3, 0.5, 0), ring(rng, 3, 0.3, 0.6))]
    return [[leg[0]._replace(driven=True), *leg[1:]] for leg in legs]


FAMILIES = {
    "planar RRR": lambda rng: planar(rng, "RRR", 0),
    "planar RPR": lambda rng: planar(rng, "RPR", 1),
    "planar RPR, driven at the base": lambda rng: planar(rng, "RPR", 0),
    "planar PRR": lambda rng: planar(rng, "PRR", 0),
    "planar PRP": lambda rng: planar(rng, "PRP", 0),
    "spherical RRR": spherical,
    "spherical five-bar": lambda rng: spherical(rng, 2),
    "3-RPS": lambda rng: tripod(rng, "RPS"),
    "3-RPS, symmetric": lambda rng: tripod(rng, "RPS", 0),
    "3-PRS": lambda rng: tripod(rng, "PRS"),
    "3-RRS": lambda rng: tripod(rng, "RRS"),
    "3-SPR": lambda rng: [leg[::-1] for leg in tripod(rng, "RPS")],
    "3-UPU": lambda rng: translating(rng, "UPU"),
    "3-RUU": lambda rng: translating(rng, "RUU"),
    "3-PUU": lambda rng: translating(rng, "PUU"),
    "3-UPS, six motors": two_motors_a_leg,
    "3-UPS on a ball": lambda rng: masted(rng, "S"),
    "3-UPS on a mast": lambda rng: masted(rng, "UP"),
    "rotary delta": lambda rng: delta(rng, "RSS"),
    "linear delta": lambda rng: delta(rng, "PUS"),
    "6-UPS": lambda rng: hexapod(rng, "UPS"),
    "6-UPS, flat": lambda rng: hexapod(rng, "UPS", flat=True),
    "6-UPS, symmetric": lambda rng: hexapod(rng, "UPS", jitter=0),
    "6-3 UPS": lambda rng: hexapod(rng, "UPS", (0, 2, 2, 4, 4, 0)),
    "3-2-1 UPS": lambda rng: hexapod(rng, "UPS", (1, 1, 1, 3, 3, 5)),
    "6-SPS": lambda rng: hexapod(rng, "SPS"),
    "6-PUS": lambda rng: hexapod(rng, "PUS"),
    "6-RUS": lambda rng: hexapod(rng, "RUS"),
    "6-RSS": lambda rng: hexapod(rng, "RSS"),
}


def describe(legs, *options, **named):
    """`linkage` for a platform on legs. Legs that begin with the very same pair share it."""
    links, edges = {}, {}
    for leg in legs:
        way = ["base", *(links.setdefault(id(pair), f"link{len(links)}") for pair in leg[:-1]), "platform"]
        edges |= {id(pair): edge for pair, edge in zip(leg, zip(way, way[1:], leg))}
    tool = np.mean([leg[-1].at for leg in legs], axis=0)
    return linkage(edges.values(), "platform", tool, *options, **named)


def linkage(edges, holder, tool, rng=None, welds=False, spell=words):
    """URDF from `base` to `tool0`, which stands at `tool` on the link `holder`. Actuators are named motor....

    Each edge is a link that is there already, another, and the pair between them. A pair that closes a
    loop is cut, or with `welds` its second link is. With `rng`, each link's frame is turned at random.
    """
    frames, elements = {"base": np.eye(4)}, []

    def origin(link, frame):
        pose = invert(frames[link]) @ frame
        return {"xyz": spell(pose[:3, 3]), "rpy": spell(rpy_from_rotation(pose))}

    def add(parent, link, pair):
        if pair.kind == "S":
            for axis in X, Y:
                parent = add(parent, f"ball{len(frames)}", Pair("R", pair.at, axis))
            pair = Pair("R", pair.at)
        turn = np.eye(3) if rng is None else rotation_from_rpy(rng.uniform(-3, 3, 3))
        frames[link] = transform(turn, pair.at)
        name = f"{'motor' if pair.driven else 'joint'}{len(elements)}"
        kind, limit = ("continuous", "") if pair.kind == "R" else ("prismatic", LIMIT)
        place = origin(parent, frames[link])
        elements.append(joint(name, parent, link, kind, axis=spell(pair.axis @ turn), limit=limit, **place))
        return link

    def cut(first, second, pair, kind):
        across = unit(np.cross(pair.axis, [0.3, 0.5, 0.7]))
        frame = transform(np.column_stack([pair.axis, across, np.cross(pair.axis, across)]), pair.at)
        ends = "".join(
            '<{0} link="{1}"/><{0}_origin xyz="{xyz}" rpy="{rpy}"/>'.format(side, end, **origin(end, frame))
            for side, end in (("parent", first), ("child", second))
        )
        elements.append(f'<constraint name="cut{len(elements)}" type="{kind}">{ends}</constraint>')

    for first, second, pair in edges:
        if second not in frames:
            add(first, second, pair)
        elif welds or pair.kind == "P" or pair.driven:
            cut(add(first, f"half{len(frames)}", pair), second, pair, "fixed")
        else:
            cut(first, second, pair, "revolute" if pair.kind == "R" else "spherical")
    frames["tool0"] = transform(translation=tool)
    elements.append(joint("mount", holder, "tool0", "fixed", **origin(holder, frames["tool0"])))
    return urdf(" ".join(frames), *elements)


def pins(*specs):
    """Edges for hinges about z, each given as "first second x y", with a * before an actuated one."""
    for spec in specs:
        first, second, x, y = spec.lstrip("*").split()
        yield first, second, Pair("R", np.array([float(x), float(y), 0.0]), Z, spec[0] == "*")


def widest_gap(robot, mechanism, configurations):
    """Of the robot's balls, hinges and welds, by plain forward kinematics."""
    gaps = []
    for q in configurations:
        poses = robot.link_poses(dict(zip(mechanism.joint_names, q)))
        for cut in robot._loops.cuts:
            first, second = (poses[link] @ frame for link, frame in zip(cut.links, cut.frames))
            gaps.append(np.abs(first - second)[:, {"ball": 3, "hinge": 2, "weld": 0}[cut.kind] :].max())
    return max(gaps)


def rounded(decimals):
    return lambda values: " ".join(f"{value:.{decimals}f}" for value in values)


def walker(legs):
    """Four-bars on one crank, which has 2^legs modes."""
    specs = ["*base crank 0 0"]
    for i in range(legs):
        x = 0.5 + i / 100
        specs += [f"crank rod{i} 0.1 0", f"rod{i} rocker{i} {x} 0.5", f"base rocker{i} {x + 0.2} 0"]
    return linkage(pins(*specs), "rod0", [0.3, 0.5, 0])
