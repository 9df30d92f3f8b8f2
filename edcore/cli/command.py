"""The `edcore` command. Each subcommand is a module with `configure` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from edcore.errors import InputError

_COMMANDS = {
    "cases": "List the sample cases.",
    "solve": "Solve a case with one algorithm.",
    "schedule": "Schedule a load profile: dynamic dispatch, unit commitment and emissions.",
    "compare": "Compare algorithms over repeated trials.",
    "check": "Compute a dispatch's cost, list its violations, and give its gap to the optimum.",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand. Return 0 for a feasible result, 1 if infeasible, and 2 for bad input."""
    parser = argparse.ArgumentParser(
        prog="edcore", description="Economic dispatch at least cost.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"edcore {version('dispatch-lab')}")
    commands = parser.add_subparsers(dest="command", required=True)
    argv = sys.argv[1:] if argv is None else argv
    chosen = next((word for word in argv if not word.startswith("-")), None)
    for name, help_text in _COMMANDS.items():
        command = commands.add_parser(
            name, help=help_text, description=help_text, allow_abbrev=False
        )
        if name == chosen:  # The others would load code that is not needed.
            module = import_module(f"edcore.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console may lack λ, or a unit's name.
    arguments = parser.parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print(f"edcore: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, closed the pipe. Stop Python from flushing again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
