"""Fit the RViz configuration to one robot."""

import math
from pathlib import Path

import yaml

from kinematics_ros.model import Chain
from kinematics_ros.nodes.demo.extent import Extent


def fitted_config(template: Path, chain: Chain, frame_prefix: str) -> str:
    """The text of `template`, with the fixed frame, the camera and the sizes set for this chain."""
    config, extent = yaml.safe_load(template.read_text()), Extent(chain)
    manager = config["Visualization Manager"]
    manager["Global Options"]["Fixed Frame"] = frame_prefix + chain.base
    displays = {display["Name"]: display for display in manager["Displays"]}
    displays["Robot"]["TF Prefix"] = frame_prefix.removesuffix("/")  # RViz adds the slash
    displays["Grid"]["Cell Size"] = 10.0 ** round(math.log10(extent.radius / 6))
    displays["Frames"]["Marker Scale"] = round(extent.radius / 2, 3)
    view = manager["Views"]["Current"]
    view["Distance"] = round(3 * extent.radius, 3)
    view["Near Clip Distance"] = round(extent.radius / 100, 5)
    view["Focal Point"] = dict(zip("XYZ", extent.centre.round(3).tolist()))
    return yaml.safe_dump(config)
