"""The view that RViz opens with, and the configuration that sets it."""

import math
from pathlib import Path

import numpy as np
import yaml

from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.puppet import Puppet
from kinematics_ros.spatial import rotation_y, rotation_z
from kinematics_ros.spatial.checks import Array

HALF_VIEW = math.tan(math.radians(22.5))  # RViz sees 45 degrees from top to bottom
YAWS = [math.radians(degrees) for degrees in range(0, 360, 15) if 20 < degrees % 90 < 70]  # no arrow end-on
PITCH = 0.35
PITCH_OVER_A_PLANE = 1.0
PIXELS = 48  # along each side of the sketch by which a view is judged
ROOM = 1.3  # the view's half height, in radii of the sphere that holds the solutions


class Camera:
    """Looks at the robot at home, from the side on which its solutions hide each other least.

    Attributes:
        centre, radius: a sphere that holds them. The radius is the scale of handles and markers.
        right, up: the screen's directions in the base frame.
    """

    def __init__(self, puppet: Puppet, figure: Figure) -> None:
        tool = puppet.tool(puppet.home)
        others = puppet.reach(tool, puppet.home, by_handle=True).free[1:]
        outlines = np.array([figure.place(q)[1] for q in (puppet.home, *(each.positions for each in others))])
        radii = figure.radii[:, None]
        self.centre = ((outlines - radii).min(axis=(0, 1)) + (outlines + radii).max(axis=(0, 1))) / 2
        held = float((np.linalg.norm(outlines - self.centre, axis=-1) + figure.radii).max())
        self.radius = max(held, puppet.motions.reach / 2.5)  # leave room to drag a folded arm
        self.distance = ROOM * self.radius / HALF_VIEW
        slides = puppet.motions.slides
        level = len(slides) and np.abs(slides[:, 2]).max() < 0.1
        self.pitch = PITCH_OVER_A_PLANE if level else PITCH
        self.yaw = max(YAWS, key=lambda yaw: _clarity(self._axes(yaw), outlines, figure.radii, tool[:3, 3]))
        back, self.right, self.up = self._axes(self.yaw).T
        self._eye, self._forward = self.centre + self.distance * back, -back

    def project(self, points: Array) -> tuple[Array, Array]:
        """Places on the screen, whose top is at 1, and the metres that count as 1 at each point's depth."""
        rays = points - self._eye
        scales = HALF_VIEW * np.maximum(rays @ self._forward, self.radius)
        return rays @ np.column_stack([self.right, self.up]) / scales[..., None], scales

    def point(self, place: Array, scale: float) -> Array:
        """The inverse of `project`."""
        return self._eye + scale * (self._forward / HALF_VIEW + place[0] * self.right + place[1] * self.up)

    def _axes(self, yaw: float) -> Array:
        """As columns: toward the eye, right and up."""
        return rotation_z(yaw) @ rotation_y(-self.pitch)


def _clarity(axes: Array, outlines: Array, radii: Array, tool: Array) -> float:
    """The screen area that the solutions fill, counting the first again where no other is in front of it.

    A tool that is turned away from the eye costs some of that.
    """
    balls = (outlines - tool) @ axes
    size = np.abs(balls).max() + radii.max()
    grid = np.linspace(-size, size, PIXELS)
    pixels = np.stack(np.meshgrid(grid, grid), axis=-1).reshape(-1, 1, 2)
    nearness = np.array(
        [
            np.where(np.linalg.norm(pixels - each[:, 1:], axis=-1) < radii, each[:, 0], -np.inf).max(1)
            for each in balls
        ]
    )
    nearest = nearness.max(axis=0)
    filled = nearest > -np.inf
    area = filled.sum() + (filled & (nearness[0] > nearest - radii.mean())).sum()
    return float(area * (1 - balls[0, :, 0].mean() / size))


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
