"""Schedule a case's hours: ramps, which units to start, and emissions."""

import json
from argparse import ArgumentParser, Namespace

from edcore.cli.inputs import add_input_arguments, read_case
from edcore.cli.output import note, print_table, suppress_stdout
from edcore.scheduling import TIME_LIMIT, hour_rows, output_rows, schedule, total_rows
from edcore.text import count


def configure(parser: ArgumentParser) -> None:
    either = parser.add_mutually_exclusive_group().add_argument
    either("--emission-cap", type=float, metavar="X", help="the most to emit over all hours")
    either("--emission-price", type=float, metavar="X", help="a charge on each unit emitted")
    about = "when to give the best so far; default: %(default)g"
    parser.add_argument("--time-limit", type=float, default=TIME_LIMIT, metavar="S", help=about)
    parser.add_argument("--json", action="store_true", help="print the schedule as JSON")
    add_input_arguments(parser)


def run(arguments: Namespace) -> int:
    case = read_case(arguments, "day")
    if arguments.demand is not None and case.profile:
        note(["The case's profile is scheduled. --demand is for a single hour, and is not used."])
    with suppress_stdout():
        found = schedule(
            case,
            emission_cap=arguments.emission_cap,
            emission_price=arguments.emission_price,
            time_limit=arguments.time_limit,
        )
    note(found.notes)
    if arguments.json:
        print(json.dumps(found.to_dict()))
    else:
        hours = count(len(found.hours), "hour")
        print(f"{case.name}\n{hours}, {found.seconds:.2f} s ({found.stopped})")
        totals = total_rows(case, found, charged=bool(arguments.emission_price))
        totals.append(["Feasible", "yes" if found.feasible else "NO"])
        totals += [["", violation] for violation in found.violations]
        for table in (output_rows(case, found), hour_rows(case, found), totals):
            print()
            print_table(table)
    return 0 if found.feasible else 1
