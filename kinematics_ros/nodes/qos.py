"""The quality of service that other nodes expect on each topic."""

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

# Best effort matches both kinds of publisher. The short queue sheds old messages under load, and still
# holds a burst from several drivers.
JOINT_STATES = QoSProfile(depth=50, reliability=ReliabilityPolicy.BEST_EFFORT)
TF = QoSProfile(depth=100)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# Deep, because each message changes what the last one left.
OBSTACLES = QoSProfile(depth=1000)
LATCHED_OBSTACLES = QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# The default of 10 silently loses requests that arrive in a burst. Clients need as much: Fast DDS
# queues every client's replies at each of them.
SERVICES = QoSProfile(depth=1000)
