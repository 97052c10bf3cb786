"""Imports point one way, and only the nodes know of ROS."""

import ast
import graphlib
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
IK_ROOMS = ["problem", "tracing", "derivation", "solving", "wording", "avoiding"]  # then the public face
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


@pytest.mark.parametrize("room", IK_ROOMS)
def test_a_room_of_the_solver_imports_only_from_those_before_it(room):
    for file, (package, *inside) in imports_of(f"ik/{room}"):
        if package == "kinematics_ros" and inside[0] == "ik":
            assert inside[1] in IK_ROOMS[: IK_ROOMS.index(room) + 1], f"{room}/{file}: {inside}"


def test_no_module_imports_itself_by_way_of_others_even_for_types():
    names = {file.relative_to(SOURCE).with_suffix("").as_posix() for file in SOURCE.rglob("*.py")}
    graph = {}
    for name in names:
        paths = ["/".join(inside) for _, (package, *inside) in imports_of(name) if package == SOURCE.name]
        modules = [[path, f"{path}/__init__", path.rpartition("/")[0]] for path in paths]
        graph[name] = [
            next((m for m in ways if m in names), f"{ways[2]}/__init__".lstrip("/")) for ways in modules
        ]
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) >= len(names) > 100
