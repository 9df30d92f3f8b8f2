"""The arguments that tune a search."""

from argparse import ArgumentParser, Namespace

from edcore.method import Options
from edcore.run import parse_settings

_FLAGS = ("seed", "population", "iterations", "evaluations", "constraints")


def add_search_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("search")
    for declared in Options.parameters():
        if declared.name in _FLAGS:
            default = "" if declared.default is None else f" Default: {declared.default}."
            group.add_argument(
                f"--{declared.name}",
                metavar="|".join(declared.choices) or "N",
                help=declared.meaning + default,
            )
    group.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="Any other setting, such as c1=1.5 or stall=50. May be repeated.",
    )


def read_settings(arguments: Namespace) -> dict[str, str]:
    """Return the search settings on the command line, by name, as text."""
    flags = [
        f"{name}={value}" for name in _FLAGS if (value := getattr(arguments, name)) is not None
    ]
    return parse_settings(flags + arguments.set)
