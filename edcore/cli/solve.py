"""Solve a case with one algorithm."""

import json
from argparse import ArgumentParser, Namespace

from edcore.algorithms import METHODS
from edcore.cli.inputs import add_input_arguments, read_case
from edcore.cli.output import note, print_audit, print_table
from edcore.cli.tuning import add_search_arguments, read_settings
from edcore.method import Direct
from edcore.report.dispatch_rows import lambda_rows
from edcore.run import solve_as
from edcore.run.settings import Setup


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--algorithm",
        default="exact",
        metavar="NAME",
        help=f"one of {', '.join(METHODS)}; default: %(default)s",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    add_search_arguments(parser)
    add_input_arguments(parser)


def run(arguments: Namespace) -> int:
    settings = read_settings(arguments)
    setup = Setup.of(arguments.algorithm, **settings)
    case = read_case(arguments)
    unused = [name for name in settings if name in setup.options.values()]
    if unused and isinstance(setup.method, Direct):
        note([f"{setup.method.name} is not a search, so it ignores: {', '.join(unused)}."])
    result = solve_as(case, setup)
    note(result.notes)
    if arguments.json:
        print(json.dumps(result.to_dict()))
    else:
        print(f"{case.name}\n{result.summary(case.currency)}\n")
        if result.steps:
            print_table(lambda_rows(case, result.steps))
            print()
        print_audit(case, result)
    return 0 if result.feasible else 1
