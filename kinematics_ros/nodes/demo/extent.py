"""How big an arm is and which ways its tool can move, so that a view and handles can suit it."""

import numpy as np

from kinematics_ros.model import Chain

SAMPLES = 100
SMALLEST_RADIUS = 0.02  # metres: a wrist with no length must still be visible


class Extent:
    """Found by sampling the joints, always in the same way.

    Attributes:
        centre, radius: a sphere in the base frame that holds the links' origins, in metres.
        slides: whether the tool can move along each of the base's x, y and z.
        turns: whether it can turn about each of its own x, y and z.
    """

    def __init__(self, chain: Chain) -> None:
        span = np.where(chain.prismatic, 1.0, 2 * np.pi)  # stands in for limits that are not set
        lower = np.where(np.isfinite(chain.lower), chain.lower, np.minimum(chain.upper, span / 2) - span)
        upper = np.where(np.isfinite(chain.upper), chain.upper, lower + span)
        samples = np.random.default_rng(0).uniform(lower, upper, (SAMPLES, len(span)))

        origins = np.array([pose[:3, 3] for q in samples for pose in chain.link_poses(q).values()])
        self.centre = (origins.min(axis=0) + origins.max(axis=0)) / 2
        self.radius = max(float(np.linalg.norm(origins - self.centre, axis=1).max()), SMALLEST_RADIUS)

        jacobians, rotations = chain.jacobian(samples), chain.fk(samples)[:, :3, :3]
        spins = rotations.transpose(0, 2, 1) @ jacobians[:, 3:]
        # The thresholds pass over what a rounded right angle in the file adds.
        self.slides = np.abs(jacobians[:, :3]).max(axis=(0, 2), initial=0) > 0.01 * min(self.radius, 1)
        self.turns = np.abs(spins).max(axis=(0, 2), initial=0) > 0.01
