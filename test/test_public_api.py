"""What programs may rely on. A line of public_api.txt may be added, but never changed or removed."""

import argparse
import dataclasses
import enum
import inspect
from pathlib import Path

import kinematics_ros as kin
from kinematics_ros import analysis, spatial
from kinematics_ros.cli import main

ROBOT = kin.load_robot("planar_2r")
SOLVER = kin.IKSolver(ROBOT.chain(), "position")
# These classes are made by the library, so their instances are the interface and their constructors are not.
INSTANCES = {kin.Robot: ROBOT, kin.Chain: SOLVER.chain, kin.IKResult: SOLVER.solve([1, 1, 0])}
MECHANISM = kin.Mechanism(ROBOT)
INSTANCES |= {kin.Mechanism: MECHANISM, kin.Modes: MECHANISM.fk([0, 0])}


def parameters(name, function):
    yield f"{name}()"
    for place, parameter in enumerate(
        p for p in inspect.signature(function).parameters.values() if p.name != "self"
    ):
        where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
        yield f"{name}({where}: {parameter.replace(annotation=parameter.empty)})"


def members(name, cls):
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in cls)
    elif issubclass(cls, Exception):
        yield from (f"{name} is a {base.__name__}" for base in cls.__bases__)
    else:
        fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
        if not fields and (cls not in INSTANCES or cls is kin.Mechanism):
            yield from parameters(name, cls)
        for member in [*fields, *dir(INSTANCES.get(cls, cls))]:
            if not member.startswith("_") or member == "__len__":
                method = getattr(cls, member, None)
                yield from (
                    parameters(f"{name}.{member}", method)
                    if inspect.isfunction(method)
                    else [f"{name}.{member}"]
                )


def flags():
    commands = next(a for a in main._parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.choices.items():
        for action in parser._actions:
            yield from (
                f"kinematics {command} {flag}" for flag in action.option_strings or [action.dest.upper()]
            )


def surface():
    lines = set(flags())
    for module in (kin, spatial, analysis):
        for name in module.__all__:
            value = getattr(module, name)
            lines.update(
                (members if inspect.isclass(value) else parameters)(f"{module.__name__}.{name}", value)
            )
    return lines


def test_the_public_surface_is_the_recorded_one():
    recorded = set(Path(__file__).with_name("public_api.txt").read_text(encoding="utf-8").splitlines())
    assert sorted(recorded - surface()) == [], "a released name or argument is gone"
    assert sorted(surface() - recorded) == [], "record these, if they are meant to be kept for ever"
