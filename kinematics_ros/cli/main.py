"""Read the command line, run one command, and turn whatever goes wrong into a line and an exit status."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from kinematics_ros.cli import convert, fk, ik, info, path, robots, workspace
from kinematics_ros.cli.output import in_flags, note
from kinematics_ros.errors import InvalidInputError, KinematicsError, KinematicsWarning

_COMMANDS = (robots, info, fk, ik, path, workspace, convert)
_BAD_INPUT = 2
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_NEGATIVE = re.compile(r"-(\.?\d|inf$|nan$|pi\b)", re.IGNORECASE)


class _Once(argparse.Action):
    """Stores a flag's value. argparse's own action lets a second one replace the first in silence."""

    given = False

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option: Any = None) -> None:
        if self.given and values != getattr(namespace, self.dest):
            raise argparse.ArgumentError(self, "it is given twice, and only one can be used")
        self.given = True
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _Once)

    def error(self, message: str) -> NoReturn:
        raise InvalidInputError(f"{message} (see '{self.prog} --help')")


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 for success, 1 for no solution and 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a joint's name need not fit the locale
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except KinematicsError as error:
        note(f"error: {in_flags(str(error))}")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Or Python fails again at exit, as it flushes what is left.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        note(f"error: {error}")
        return _BAD_INPUT


def _run(argv: Sequence[str]) -> int:
    # argparse takes -1e-3 for an option, but not once it starts with a space.
    words = [f" {word}" if _NEGATIVE.match(word) else word for word in argv]
    try:
        args = _parser().parse_args(words or ["--help"])
    except SystemExit:  # the help was printed
        return 0 if words else _BAD_INPUT
    with warnings.catch_warnings():
        warnings.simplefilter("default", KinematicsWarning)
        warnings.showwarning = lambda message, *_, **__: note(f"warning: {in_flags(str(message))}")
        return args.run(args)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="kinematics",
        description="Forward and inverse kinematics of arms and linkages, in metres and radians.",
        epilog="Try 'kinematics info puma560'. Each command has its own --help, with examples.\n"
        "Exit status: 0 success, 1 no solution, 2 bad input.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="kinematics")
    for module in _COMMANDS:
        summary = module.__doc__ or ""
        command = commands.add_parser(
            module.__name__.rpartition(".")[2],
            help=summary.partition("\n")[0],
            usage=f"%(prog)s {module.USAGE}",
            description=summary,
            epilog="examples:" + "".join(f"\n  kinematics {example}" for example in module.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # or a new flag could break a script that abbreviates an old one
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
