"""How much the readers accept. Each bound is far above any real robot's needs."""

MAX_FILE_BYTES = 16 * 2**20  # a PR2 takes 130 kB
MAX_XML_ELEMENTS = 250_000  # bounds the memory that a file of tiny elements can take
MAX_XML_DEPTH = 100
MAX_LINKS = 10_000
MAX_CHAIN_JOINTS = 2_000  # moving joints between a base and a tip, and rows of a DH table
MAX_YAML_BYTES = 2**19  # PyYAML is slow, and this holds the longest table
MAX_YAML_VALUES = 60_000
MAX_YAML_DEPTH = 10
MAX_MAGNITUDE = 1e9  # of a length, an angle or a mimic factor, so that FK cannot overflow
MAX_TRAVEL = 1e6  # a limit beyond this, such as Gazebo's 1e16, is a way to write "none"
MAX_XACRO_SECONDS = 20.0
MAX_XACRO_BYTES = 2**30
