"""A config file with every parameter of the first release."""

from pathlib import Path

import yaml
from rcl_interfaces.srv import GetParameters
from rclpy.parameter import parameter_value_to_python

STORED = Path(__file__).parents[1] / "stored" / "parameters.yaml"
NODES = ("fk_node", "ik_node", "demo_node")


def test_the_nodes_take_every_value_of_a_stored_file(ros):
    stored = yaml.safe_load(STORED.read_text())["/**"]["ros__parameters"]
    processes = [ros.start(node, **stored) for node in NODES]
    taken = {}
    for node in NODES:
        client = ros.connect(GetParameters, f"{node}/get_parameters")
        for name in stored:
            for value in ros.call(client, GetParameters.Request(names=[name])).values:
                if value.type:
                    assert taken.setdefault(name, parameter_value_to_python(value)) == stored[name]
    assert taken == stored
    assert not any("[ERROR]" in process.output for process in processes)
