"""Put a linkage together: at home, and at some configurations around it from which to learn its nature."""

from collections.abc import Mapping

import numpy as np

from kinematics_ros.errors import DescriptionError
from kinematics_ros.mechanism import tolerances
from kinematics_ros.mechanism.structure.gaps import Gaps
from kinematics_ros.mechanism.structure.linkage import Linkage
from kinematics_ros.spatial.checks import Array, Flags

SAMPLES = 6
GAP_TRIES = 6  # starts from which to look for the narrowest gap
_HOME_STARTS = 48
_WALK = (0.1, 0.1, 0.1)  # short strides, which seldom leave the way of working that home belongs to
_FIRM = 1e-4  # damping under which rounded geometry cannot drag a configuration to where it closes exactly
_FIRMNESS = 1e4  # for finer rounding, this times its square is enough
_DRAGGED = 0.02  # a configuration that moves farther without that damping has been dragged
_GAP_MARGIN = 100.0  # another mode, with its actuators held, can be this many times harder to close
_FAR = np.linspace(0.3, 1.5, 16)[:, None]  # spreads about home, where rounding errors no longer cancel


class Assemblies:
    """Raises DescriptionError, naming a loop and its gap, if the linkage cannot be put together.

    Attributes:
        home: (n,) the assembly nearest the initial values, within the limits if one was found there.
        samples: (SAMPLES, n) assemblies in general position.
        rounding: the gap that is left because the file's numbers are rounded; 0 if they are consistent.
        tolerance: the widest gap of a loop that counts as closed.
    """

    def __init__(self, linkage: Linkage, initial: Mapping[str, float], where: str) -> None:
        self.linkage, self.gaps = linkage, Gaps(linkage)
        self._everything = np.ones(len(linkage.names), bool)
        rng = np.random.default_rng(0)
        self.home = self._find_home(rng, initial, where)
        self.samples = np.tile(self.home, (SAMPLES, 1))
        left = np.full(SAMPLES, self._settle(self.home[None], self._everything)[1][0])
        for stride in _WALK:
            moved, gaps = self._settle(self._scatter(rng, self.samples, stride), self._everything)
            closed = gaps < tolerances.COARSEST
            self.samples[closed], left[closed] = moved[closed], gaps[closed]
        self.rounding = 0.0
        if np.median(left) > tolerances.EXACT:
            far = self._settle(self._scatter(rng, self.home, _FAR), self._everything)[1]
            self.rounding = float(max(left.max(), np.median([*far[far < tolerances.COARSEST], 0.0])))
        widest = min(_GAP_MARGIN * self.rounding, tolerances.ROUGH)
        self.tolerance = max(widest, tolerances.ON_TARGET) if self.rounding else tolerances.CLOSED
        self.samples[left > self.tolerance] = self.samples[left.argmin()]
        self._damping = min(tolerances.LEAST_DAMPING + _FIRMNESS * self.rounding**2, _FIRM)
        self._enough = max(tolerances.EXACT, self.rounding)

    def close(
        self, q: Array, free: Flags, iterations: int = 40, gaps: Gaps | None = None
    ) -> tuple[Array, Array]:
        """`Gaps.close`, as exactly as this linkage allows."""
        return (gaps or self.gaps).close(q, free, self._enough, self._damping, iterations)

    def describe_gap(self, q: Array, free: Flags, tries: int = GAP_TRIES) -> str:
        """Which loop is open, and by how much, where the free variables bring the loops nearest to closed."""
        starts = np.where(
            free, self._scatter(np.random.default_rng(0), q, np.linspace(0, 2, tries)[:, None]), q
        )
        found, outcome = self.gaps.close(starts, free, tolerances.EXACT, tolerances.GENTLE, 200)
        return self.gaps.describe(found[outcome[:, 0].argmin()])

    def _find_home(self, rng: np.random.Generator, initial: Mapping[str, float], where: str) -> Array:
        linkage = self.linkage
        lower, upper = linkage.limits
        start = np.clip([initial.get(name, 0.0) for name in linkage.names], lower, upper)
        unstated = np.array([name not in initial for name in linkage.names])
        found, gaps = self._settle(start[None], unstated)
        if gaps[0] > tolerances.EXACT or linkage.excess(found).any():
            spreads = np.linspace(0, 1.5, _HOME_STARTS)[:, None]
            starts = np.vstack([found, np.clip(self._scatter(rng, start, spreads), lower, upper)])
            found, gaps = self._settle(starts, self._everything)
        if gaps.min() > tolerances.COARSEST:
            gap = self.describe_gap(found[gaps.argmin()], self._everything)
            raise DescriptionError(
                f"{where}: the mechanism cannot be assembled: at best, {gap}. Check that closure's frames"
            )
        found = nearest_turns(linkage, found[gaps <= tolerances.COARSEST], start, limited=True)
        outside = linkage.excess(found).any(axis=1)
        return found[np.lexsort((np.linalg.norm((found - start) / linkage.units, axis=1), outside))[0]]

    def _scatter(self, rng: np.random.Generator, q: Array, spread: Array | float) -> Array:
        scale = np.where(self.linkage.prismatic, self.linkage.size / 3, 1.0) * spread
        return q + scale * rng.normal(size=np.broadcast(q, scale).shape)

    def _settle(self, starts: Array, free: Flags) -> tuple[Array, Array]:
        """Close the loops without knowing how exact the geometry is. Returns the rows and their gaps."""
        near, rough = self.gaps.close(starts, free, tolerances.EXACT, _FIRM, 60)
        exact, fine = self.gaps.close(near, free, tolerances.EXACT, tolerances.LEAST_DAMPING, 30)
        better = (fine[:, 0] <= tolerances.EXACT) & (fine[:, 1] < _DRAGGED)
        return np.where(better[:, None], exact, near), np.where(better, fine[:, 0], rough[:, 0])


def nearest_turns(linkage: Linkage, q: Array, seed: Array, limited: bool) -> Array:
    """Move hinges by whole turns to the value nearest the seed, within the limits if `limited` and able."""
    lower, upper = linkage.limits if limited else (-np.inf, np.inf)
    centre, turn = np.clip(seed, lower, upper), 2 * np.pi
    near = q + turn * np.round((centre - q) / turn)
    other = near - turn * np.sign(near - centre)
    swap = ((near < lower) | (near > upper)) & (lower <= other) & (other <= upper)
    return np.where(linkage.periodic, np.where(swap, other, near), q)
