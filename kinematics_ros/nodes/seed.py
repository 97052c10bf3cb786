"""Where a request starts from: its own seed, else joint_states, else zero within the limits."""

from collections.abc import Mapping, Sequence

from sensor_msgs.msg import JointState

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.messages import read_positions


def read_seed(seed: JointState, robot: Robot, chain: Chain) -> dict[str, float]:
    """The positions in a request's seed. With no names, they are the chain's joints in order."""
    if not seed.name:
        if not seed.position:
            return {}
        names = chain.joint_names
        if len(seed.position) != len(names):
            raise InvalidInputError(
                f"a seed without names needs {len(names)} positions ({listing(names)}), "
                f"got {len(seed.position)}"
            )
        seed.name = names
    try:
        for name in seed.name:
            if name not in robot._joints:
                raise InvalidInputError(not_found("joint", name, robot._variables))
        return read_positions(seed, robot._joints)
    except InvalidInputError as error:
        raise InvalidInputError(f"seed: {error}") from None


def complete_seed(
    given: Mapping[str, float], chain: Chain, history: JointHistory, remarks: list[str]
) -> dict[str, float]:
    """A position for each of the chain's joints, in order. What had to be assumed goes into `remarks`."""
    seed, heard, assumed = {}, [], []
    for index, name in enumerate(chain.joint_names):
        if name in given:
            seed[name] = given[name]
        elif name in history.latest:
            seed[name] = history.latest[name]
            heard.append(name)
        else:
            seed[name] = min(max(0.0, float(chain.lower[index])), float(chain.upper[index]))
            assumed.append(name)
    if assumed:
        which = "" if len(assumed) == len(seed) else f" for {listing(assumed)}"
        remarks.append(f"no joint_states{which} yet, so the seed is zero, clamped into the limits")
    if heard and (stale := history.staleness(heard)):
        remarks.append(stale)
    return seed


def other_joints(
    given: Mapping[str, float], robot: Robot, chain: Chain, history: JointHistory, remarks: list[str]
) -> dict[str, float]:
    """Where the joints off the chain stand, as far as the seed and joint_states tell."""
    on_chain = set(chain.joint_names)
    others = [name for name in robot._variables if name not in on_chain]
    heard = [name for name in others if name not in given and name in history.latest]
    if unknown := [name for name in others if name not in given and name not in history.latest]:
        remarks.append(f"no joint_states for {listing(unknown)} yet, so collisions were checked at zero")
    if stale := history.staleness(heard):
        remarks.append(stale)
    known = history.latest | dict(given)
    return {name: known[name] for name in others if name in known}


def locked_at(names: Sequence[str], seed: Mapping[str, float]) -> dict[str, float]:
    for name in names:
        if name not in seed:
            raise InvalidInputError(f"locked_joints: {not_found('joint', name, seed)}")
    return {name: seed[name] for name in names}
