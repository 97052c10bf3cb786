"""The view that RViz opens with, and the configuration that sets it."""

import math
from pathlib import Path

import numpy as np
import yaml

from kinematics_ros.nodes.demo.figure import Figure
from kinematics_ros.nodes.demo.puppet import ArmPuppet
from kinematics_ros.spatial import rotation_y, rotation_z
from kinematics_ros.spatial.checks import Array

HALF_VIEW = math.tan(math.radians(22.5))  # RViz sees 45 degrees from top to bottom
YAWS = [math.radians(degrees) for degrees in range(0, 360, 30) if degrees % 90]  # no arrow points at the eye
ASIDE = math.radians(62)  # from the way that the arm points, which puts the tool in front and to the left
PITCH = 0.35
PITCH_OVER_A_PLANE = 1.0
ROOM = 1.4  # the view's half height, in radii of the robot at home


class Camera:
    """Looks at the robot at home.

    Attributes:
        centre, radius: a sphere that holds the robot. The radius is the scale of handles and markers.
        right, up: the screen's directions in the base frame.
    """

    def __init__(self, puppet: ArmPuppet, figure: Figure) -> None:
        outline, radii = figure.place(puppet.home)[1], figure.radii[:, None]
        self.centre = ((outline - radii).min(axis=0) + (outline + radii).max(axis=0)) / 2
        held = float((np.linalg.norm(outline - self.centre, axis=1) + figure.radii).max())
        self.radius = max(held, puppet.motions.reach / 2.5)  # leave room to drag a folded arm
        self.distance = ROOM * self.radius / HALF_VIEW
        slides = puppet.motions.slides
        level = len(slides) and np.abs(slides[:, 2]).max() < 0.1
        self.pitch = PITCH_OVER_A_PLANE if level else PITCH
        x, y, _ = puppet.tool(puppet.home)[:3, 3].round(3) + 0.0
        self.yaw = max(YAWS, key=lambda yaw: math.cos(yaw - math.atan2(y, x) - ASIDE))
        back, self.right, self.up = (rotation_z(self.yaw) @ rotation_y(-self.pitch)).T
        self._eye, self._forward = self.centre + self.distance * back, -back

    def project(self, points: Array) -> tuple[Array, Array]:
        """Places on the screen, whose top is at 1, and the metres that count as 1 at each point's depth."""
        rays = points - self._eye
        scales = HALF_VIEW * np.maximum(rays @ self._forward, self.radius)
        return rays @ np.column_stack([self.right, self.up]) / scales[..., None], scales

    def point(self, place: Array, scale: float) -> Array:
        """The inverse of `project`."""
        return self._eye + scale * (self._forward / HALF_VIEW + place[0] * self.right + place[1] * self.up)


def fitted_config(template: Path, puppet: ArmPuppet, frame_prefix: str) -> str:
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
