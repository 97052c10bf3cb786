"""What counts as touching, and how large a scene may be."""

CONTACT = 1e-6  # metres: nearer than this is touching. Mesh files hold about seven digits
FINEST_SWEEP = 1e-5  # a motion that passes within about this of a contact may count as making it

MAX_OBSTACLES = 10_000
MAX_PAIRS = 2_000_000  # of shapes
MAX_SCENE_TRIANGLES = 2_000_000  # in a robot, and again in its obstacles
