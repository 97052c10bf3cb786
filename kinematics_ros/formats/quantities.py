"""Lengths and angles as people write them: `0.43`, `431.8 mm`, `-pi/2`, `90°`."""

import ast
import math
import operator
import re
from dataclasses import dataclass

from kinematics_ros.formats.yaml_nodes import Node
from kinematics_ros.model.bounds import MAX_MAGNITUDE


def _spellings(factors: dict[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in factors.items() for word in words.split()}


UNITS = {
    "length": _spellings(
        {
            "m metre metres meter meters": 1.0,
            "cm centimetre centimetres centimeter centimeters": 0.01,
            "mm millimetre millimetres millimeter millimeters": 0.001,
            "in inch inches": 0.0254,
        }
    ),
    "angle": _spellings({"rad radian radians": 1.0, "deg degree degrees °": math.pi / 180}),
    "ratio": {},
}
_EXAMPLES = {"length": "m or mm", "angle": "deg or rad"}
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_TYPOGRAPHY = str.maketrans({"\N{MINUS SIGN}": "-", "\N{EN DASH}": "-", "\N{GREEK SMALL LETTER PI}": "pi"})
_LONGEST = 100


@dataclass(frozen=True)
class Units:
    """The units that a file states for its bare numbers, by dimension."""

    stated: dict[str, str]

    def read(self, node: Node, dimension: str, largest: float = MAX_MAGNITUDE) -> float:
        """A "length" in metres, an "angle" in radians or a "ratio". Raises DescriptionError."""
        written = node.text()
        text = written.lower().translate(_TYPOGRAPHY)
        if "," in text:
            raise node.error(f"the comma in {written!r:.40} is ambiguous; write a decimal point, or nothing")
        suffix = re.search(r"([a-z]+|°)$", text[-_LONGEST:])
        unit = suffix[0] if suffix and suffix[0] in UNITS[dimension] else ""
        try:
            value = _evaluate(text.removesuffix(unit))
        except (SyntaxError, ValueError, ArithmeticError):
            example = {"length": "0.43 or 430 mm", "angle": "-pi/2 or 90 deg", "ratio": "-0.5"}[dimension]
            raise node.error(f"{written!r:.40} is not a valid {dimension}; write it like {example}") from None
        if dimension == "angle" and not unit and "pi" in text:
            if re.search(r"/[\s(]*pi", text):  # looks like a conversion to degrees
                raise node.error(f"the unit of {written!r} is ambiguous; write deg or rad after it")
            unit = "rad"
        unit = unit or self.stated.get(dimension, "")
        if not unit and value != 0 and dimension != "ratio":
            advice = f"add `{dimension}_unit:` ({_EXAMPLES[dimension]}) to the file"
            raise node.error(f"the unit of {written} is ambiguous; {advice}")
        value *= UNITS[dimension].get(unit, 1.0)
        if not abs(value) <= largest:
            raise node.error(f"{written} is beyond the limit of +-{largest:g}")
        return value


def _evaluate(text: str) -> float:
    """Numbers and pi, with + - * / and brackets."""
    if len(text) > _LONGEST or not re.fullmatch(r"([0-9.+\-*/() ]|pi|e(?=[+-]?[0-9]))+", text):
        raise ValueError(text)
    text = re.sub(r"(?<=[0-9]) *pi", "*pi", text)  # 2pi
    text = re.sub(r"(?<![0-9.])0+(?=[0-9])", "", text)  # Python refuses 090
    return _value(ast.parse(text.strip(), mode="eval").body)


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=sign, operand=operand):
            return -_value(operand) if isinstance(sign, ast.USub) else _value(operand)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left), _value(right))
    raise ValueError(ast.dump(node))
