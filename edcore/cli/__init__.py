"""The `edcore` command. Each subcommand is a module with `configure` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from edcore.cli import cases, check, compare, schedule, solve
from edcore.errors import InputError

_COMMANDS = {
    "cases": cases,
    "solve": solve,
    "schedule": schedule,
    "compare": compare,
    "check": check,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 for a feasible result, 1 for an infeasible one, and 2 for bad input."""
    parser = argparse.ArgumentParser(
        prog="edcore", description="Economic dispatch at least cost.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"edcore {version('dispatch-lab')}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        about = module.__doc__
        module.configure(
            commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        )
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console may lack λ, or a unit's name.
    arguments = parser.parse_args(argv)
    try:
        return int(_COMMANDS[arguments.command].run(arguments))
    except InputError as error:
        print(f"edcore: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Keep Python from flushing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
