"""Imports point one way, and only the nodes know of ROS."""

import ast
import sys
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "kinematics_ros"
LEVELS = {
    "errors": 0,
    "kernel": 1,
    "spatial": 1,
    "model": 2,
    "formats": 3,
    "collision": 4,
    "ik": 5,
    "mechanism": 6,
    "drawing": 7,
    "analysis": 8,
    "nodes": 9,
    "cli": 9,
}
LIBRARIES = {
    "collada",
    "numpy",
    "yaml",
    "transforms3d",
    "urdf_parser_py",
    "xacro",
    "matplotlib",
    "kinematics_ros",
}


def imports_of(layer):
    files = [*(SOURCE / layer).rglob("*.py"), *SOURCE.glob(f"{layer}.py")]
    assert files
    for file in files:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file.name, alias.name.split(".")) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file.name} has a relative import"
                yield from ((file.name, [*node.module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize("layer", LEVELS)
def test_a_layer_imports_only_from_those_below_it(layer):
    for file, (package, *inside) in imports_of(layer):
        if package == "kinematics_ros" and inside[:1] != [layer]:
            # The package itself gathers the layers up to `ik`.
            assert LEVELS.get("".join(inside[:1]), LEVELS["ik"]) < LEVELS[layer], f"{layer}/{file}: {inside}"


@pytest.mark.parametrize("layer", [layer for layer in LEVELS if layer != "nodes"])
def test_only_the_nodes_import_ros(layer):
    for file, (package, *inside) in imports_of(layer):
        assert package in LIBRARIES or package in sys.stdlib_module_names, f"{layer}/{file}: {package}"
        assert inside[:1] not in (["msg"], ["srv"])
