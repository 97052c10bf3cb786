"""The view that RViz opens with, and the configuration that sets it."""

import math
from itertools import product
from pathlib import Path

import numpy as np
import yaml

from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.puppet import Puppet
from kinematics_ros.spatial import rotation_y, rotation_z
from kinematics_ros.spatial.checks import Array

HALF_VIEW = math.tan(math.radians(22.5))  # RViz sees 45 degrees from top to bottom
YAWS = [math.radians(yaw) for yaw in range(0, 360, 15) if 20 < yaw % 90 < 70]  # no arrow is seen end-on
ASIDE = math.radians(52)  # from where the arm points: both elbows and both shoulders can be told apart
PITCHES = (0.35, 0.55)
OVER_A_PLANE = (1.5 * math.pi, 1.15)  # yaw and pitch: x to the right and y up, as in a textbook
HEADROOM = 0.06  # of the radius, for the caption
BALLS = np.linspace(0.12, 0.28, 9)  # the diameters to choose from, as shares of the radius
ROUND_THE_BALL = 0.18  # of the radius, for the rings
SHOWING = 0.42  # of the diameter: nothing should cover the ball beyond this, toward the eye
PIXELS = 40  # along each side of the sketch by which a view is judged
ROOM = 1.2  # the view's half height, in radii of the sphere that holds the solutions

_DISC = np.array([(x, y) for x in range(-3, 4) for y in range(-3, 4) if math.hypot(x, y) <= 3]) / 3


class Camera:
    """Looks at the robot at home, from the side on which its solutions hide each other least.

    Attributes:
        centre, radius: a sphere that holds them. The radius is the scale of the markers.
        ball: the diameter of the target's ball, enough for it to show through the tool.
        handle: RViz's scale for the arrows and rings.
        right, up: the screen's directions in the base frame.
    """

    def __init__(self, puppet: Puppet, figure: Figure) -> None:
        tool = puppet.tool(puppet.home)
        others = puppet.reach(tool, puppet.home, by_handle=True).ghosts
        outlines = np.array([figure.place(q)[1] for q in (puppet.home, *(each.positions for each in others))])
        self.centre = (outlines.min(axis=(0, 1)) + outlines.max(axis=(0, 1))) / 2
        held = float((np.linalg.norm(outlines - self.centre, axis=-1) + figure.radii).max())
        self.radius = max(held, puppet.motions.reach / 2.5)  # leave room to drag a folded arm
        self.distance = ROOM * self.radius / HALF_VIEW
        slides = puppet.motions.slides
        level = len(slides) and np.abs(slides[:, 2]).max() < 0.1
        x, y, _ = tool[:3, 3].round(3) + 0.0
        sides = math.atan2(y, x) + ASIDE, math.atan2(y, x) - ASIDE
        yaws = [max(YAWS, key=lambda yaw: math.cos(yaw - side)) for side in sides]
        views = [OVER_A_PLANE] if level else list(product(yaws, PITCHES))
        self.yaw, self.pitch = max(
            views, key=lambda v: _clarity(_axes(*v), outlines - self.centre, figure.radii)
        )
        back, self.right, self.up = _axes(self.yaw, self.pitch).T
        self.centre += HEADROOM * self.radius * self.up
        diameters = BALLS * self.radius
        buried = figure.contains(puppet.home, tool[:3, 3] + SHOWING * diameters[:, None] * back)
        self.ball = float(diameters[min(np.flatnonzero(buried).max(initial=-1) + 1, len(BALLS) - 1)])
        self.handle = self.ball + ROUND_THE_BALL * self.radius
        self._eye, self._forward = self.centre + self.distance * back, -back

    def project(self, points: Array) -> tuple[Array, Array]:
        """Places on the screen, whose top is at 1, and the metres that count as 1 at each point's depth."""
        rays = points - self._eye
        scales = HALF_VIEW * np.maximum(rays @ self._forward, self.radius)
        return rays @ np.column_stack([self.right, self.up]) / scales[..., None], scales

    def point(self, place: Array, scale: float) -> Array:
        """The inverse of `project`."""
        return self._eye + scale * (self._forward / HALF_VIEW + place[0] * self.right + place[1] * self.up)


def _axes(yaw: float, pitch: float) -> Array:
    """As columns: toward the eye, right and up."""
    return rotation_z(yaw) @ rotation_y(-pitch)


def _clarity(axes: Array, outlines: Array, radii: Array) -> int:
    """The pixels that the solutions fill, less those where a ghost is in front of the robot."""
    balls = outlines @ axes
    size = (np.linalg.norm(outlines, axis=-1) + radii).max()
    dots = balls[..., None, 1:] + radii[:, None, None] * _DISC
    rows, columns = np.moveaxis(((dots / size + 1) / 2 * (PIXELS - 1)).round().astype(int), -1, 0)
    nearness = np.full((len(balls), PIXELS, PIXELS), -np.inf)
    np.maximum.at(nearness, (np.arange(len(balls))[:, None, None], rows, columns), balls[..., :1])
    robot, nearest = nearness[0], nearness.max(axis=0)
    veiled = np.isfinite(robot) & (nearest > robot + radii.min())
    return int(np.isfinite(nearest).sum() - veiled.sum())


def fitted_config(template: Path, puppet: Puppet, frame_prefix: str) -> str:
    """The text of an RViz configuration, with the fixed frame, the camera and the sizes set for the robot."""
    config = yaml.safe_load(template.read_text())
    figure = Figure(puppet.robot, puppet.base, puppet.motions.reach)
    camera = Camera(puppet, figure)
    manager = config["Visualization Manager"]
    manager["Global Options"]["Fixed Frame"] = frame_prefix + puppet.base
    displays = {display["Name"]: display for display in manager["Displays"]}
    displays["Robot"]["TF Prefix"] = frame_prefix.removesuffix("/")  # RViz adds the slash
    if len(figure.stand_ins) == len(figure.shapes):  # it would show nothing, and complain of each mesh
        displays["Robot"] |= {"Enabled": False, "Value": False}
    displays["Grid"]["Cell Size"] = 10.0 ** round(math.log10(camera.radius / 5))
    displays["Frames"]["Marker Scale"] = round(camera.radius / 2, 3)
    manager["Views"]["Current"] |= {
        "Distance": round(camera.distance, 3),
        "Near Clip Distance": round(camera.radius / 100, 5),
        "Focal Point": dict(zip("XYZ", camera.centre.round(3).tolist())),
        "Yaw": camera.yaw,
        "Pitch": camera.pitch,
    }
    return yaml.safe_dump(config)
