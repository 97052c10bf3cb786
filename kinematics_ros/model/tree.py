"""Check that links and joints form a tree, and resolve its mimic joints. All in linear time."""

import heapq
from collections import defaultdict
from dataclasses import replace

from kinematics_ros.errors import DescriptionError
from kinematics_ros.model.bounds import MAX_MAGNITUDE
from kinematics_ros.model.joint import FREE_KINDS, Joint
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.model.warn import warn


def arrange(links: list[str], joints: list[Joint], where: str) -> tuple[str, list[Joint]]:
    """The root link, and the joints depth first from it, with mimics resolved.

    Raises DescriptionError, starting with `where`.
    """
    if not links:
        raise DescriptionError(f'{where}: the robot has no links; add <link name="base_link"/>')
    above = _joint_above_each_link(links, joints, where)
    roots = [link for link in links if link not in above]
    if len(roots) > 1:
        raise DescriptionError(
            f"{where}: {len(roots)} root links, {listing(roots)}, but a robot has one; "
            "connect them with joints or remove the spare ones"
        )
    below: dict[str, list[Joint]] = {link: [] for link in links}
    for joint in reversed(joints):
        below[joint.parent].append(joint)
    ordered: dict[str, Joint] = {}
    pending = below[roots[0]] if roots else []
    while pending:
        joint = pending.pop()
        ordered[joint.name] = joint
        pending += below[joint.child]
    for joint in joints:
        if joint.name not in ordered:
            loop = listing(_loop_above(joint, above))
            raise DescriptionError(f"{where}: joints {loop} form a loop, but a URDF is a tree; remove one")
    return roots[0], _resolve_mimics(_free_orphans(ordered, where), where)


def split_second_parents(joints: list[Joint]) -> tuple[list[Joint], list[Joint]]:
    """The joints of a tree, and those that close a loop by giving a link another parent.

    A link keeps the first of its joints in the file, unless the root reaches it only through another.
    """
    first = {joint.child: joint for joint in reversed(joints)}
    below = defaultdict(list)
    for index, joint in enumerate(joints):
        below[joint.parent].append((joint is not first[joint.child], index))
    pending = sorted(entry for link, entries in below.items() if link not in first for entry in entries)
    parents: dict[str, str] = {}
    cut = set()
    while pending:
        joint = joints[heapq.heappop(pending)[1]]
        if joint.child not in parents:
            parents[joint.child] = joint.parent
            for entry in below[joint.child]:
                heapq.heappush(pending, entry)
        elif joint.parent not in (parents[joint.child], joint.child):  # else a slip, which `arrange` names
            cut.add(joint)
    return [joint for joint in joints if joint not in cut], [joint for joint in joints if joint in cut]


def _joint_above_each_link(links: list[str], joints: list[Joint], where: str) -> dict[str, Joint]:
    known = set(links)
    above: dict[str, Joint] = {}
    for joint in joints:
        for role, link in (("parent", joint.parent), ("child", joint.child)):
            if link not in known:
                raise DescriptionError(
                    f"{where}: joint {joint.name!r:.100} needs a <link> element for its {role}: "
                    + not_found("link", link, links)
                )
        if joint.child in above:
            raise DescriptionError(
                f"{where}: link {joint.child!r:.100} is the child of two joints, "
                f"{listing([above[joint.child].name, joint.name])}, which closes a loop; remove one"
            )
        above[joint.child] = joint
    return above


def _loop_above(joint: Joint, above: dict[str, Joint]) -> list[str]:
    """Going up from a joint that no root reaches ends in a loop."""
    visited: dict[str, int] = {}
    while joint.name not in visited:
        visited[joint.name] = len(visited)
        joint = above[joint.parent]
    return list(visited)[visited[joint.name] :]


def _free_orphans(joints: dict[str, Joint], where: str) -> dict[str, Joint]:
    """Published hands mimic joints that were renamed. ROS loads them, and the arm is still of use."""
    orphans = [joint for joint in joints.values() if joint.variable not in joints]
    if orphans:
        warn(f"{where}: ignoring the <mimic> of {listing(j.name for j in orphans)}: no such leader")
    return joints | {
        joint.name: replace(joint, leader=None, multiplier=1.0, offset=0.0, missing_leader=joint.leader)
        for joint in orphans
    }


def _resolve_mimics(joints: dict[str, Joint], where: str) -> list[Joint]:
    resolved = {name: joint for name, joint in joints.items() if joint.leader is None}
    for name in joints:
        followers: dict[str, Joint] = {}
        while name not in resolved:
            if name in followers:
                cycle = listing(list(followers)[list(followers).index(name) :])
                raise DescriptionError(f"{where}: mimic cycle through {cycle}; remove one <mimic>")
            follower = followers[name] = joints[name]
            name = follower.variable
        for follower in reversed(followers.values()):
            resolved[follower.name] = _follow(follower, resolved[follower.variable], where)
    return [resolved[name] for name in joints]


def _follow(follower: Joint, leader: Joint, where: str) -> Joint:
    """Express `follower` in the variable of its already resolved `leader`."""
    subject = f"{where}: joint {follower.name!r:.100}"
    if leader.kind in FREE_KINDS:
        raise DescriptionError(
            f"{subject} mimics the {leader.kind} joint {leader.name!r:.100}, which has no single value; "
            "remove the <mimic>"
        )
    multiplier = follower.multiplier * leader.multiplier
    offset = follower.multiplier * leader.offset + follower.offset
    if max(abs(multiplier), abs(offset)) > MAX_MAGNITUDE:
        raise DescriptionError(f"{subject}: its mimic factors multiply up to more than {MAX_MAGNITUDE:g}")
    if not leader.moves:
        # People freeze a gripper by making only its driving joint fixed.
        origin = follower.parent_from_child(offset)
        return replace(follower, kind="fixed", origin=origin, leader=None, offset=offset)
    return replace(follower, leader=leader.variable, multiplier=multiplier, offset=offset)
