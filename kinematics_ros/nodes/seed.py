"""Where a request starts from: its own seed, else joint_states, else zero or a mechanism's home."""

from collections.abc import Mapping, Sequence

from sensor_msgs.msg import JointState

from kinematics_ros.errors import InvalidInputError
from kinematics_ros.mechanism import Mechanism
from kinematics_ros.model import Chain, Robot
from kinematics_ros.model.names import listing, not_found
from kinematics_ros.nodes.joint_history import JointHistory
from kinematics_ros.nodes.messages import read_positions


def read_joints(state: JointState, what: str, robot: Robot, order: Sequence[str]) -> dict[str, float]:
    """The positions in a request's field `what`. With no names, they are the joints of `order`."""
    if not state.name:
        if not state.position:
            return {}
        if len(state.position) != len(order):
            raise InvalidInputError(
                f"{what}: without names, it needs {len(order)} positions ({listing(order)}), "
                f"got {len(state.position)}"
            )
        state.name = order
    try:
        for name in state.name:
            if name not in robot._joints:
                raise InvalidInputError(not_found("joint", name, robot._variables))
        return read_positions(state, robot._joints)
    except InvalidInputError as error:
        raise InvalidInputError(f"{what}: {error}") from None


def read_seed(seed: JointState, robot: Robot, subject: Chain | Mechanism) -> dict[str, float]:
    """With no names, it lists all the joints, or a mechanism's actuated ones."""
    if isinstance(subject, Mechanism) and len(seed.position) == subject.mobility:
        return read_joints(seed, "seed", robot, subject.actuated)
    return read_joints(seed, "seed", robot, subject.joint_names)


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


def mechanism_seed(
    given: Mapping[str, float], mechanism: Mechanism, history: JointHistory, remarks: list[str]
) -> dict[str, float]:
    """As `complete_seed`. The passive joints that are not given follow the actuated ones that are."""
    names, actuated = mechanism.joint_names, mechanism.actuated
    present = {name: history.latest.get(name, home) for name, home in zip(names, mechanism.home.tolist())}
    seed = {name: given.get(name, value) for name, value in present.items()}
    unsaid = [name for name in actuated if name not in given]
    if assumed := [name for name in unsaid if name not in history.latest]:
        which = "" if assumed == actuated else f" for {listing(assumed)}"
        remarks.append(f"no joint_states{which} yet, so the seed is the mechanism's home")
    remarks.append(history.staleness(name for name in unsaid if name in history.latest))
    if unsaid != actuated and not given.keys() >= set(names):
        start = [present[name] if name in actuated else seed[name] for name in names]
        if moved := mechanism.assemble([seed[name] for name in actuated], start):
            return {name: given.get(name, value) for name, value in zip(names, moved.positions[0].tolist())}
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
