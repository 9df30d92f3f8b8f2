"""List the sample cases."""

import json
from argparse import ArgumentParser, Namespace

from edcore.cli.output import print_table
from edcore.formats import sample, sample_names
from edcore.text import number


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, with the descriptions")


def run(arguments: Namespace) -> int:
    cases = {name: sample(name) for name in sample_names()}
    if arguments.json:
        entries = [
            {
                "sample": name,
                "name": case.name,
                "units": len(case.units),
                "demand": case.demand,
                "source": case.source,
                "description": case.description,
            }
            for name, case in cases.items()
        ]
        print(json.dumps(entries))
    else:
        rows = [(name, number(case.demand), case.name, case.source) for name, case in cases.items()]
        print_table([("Sample case", "Demand (MW)", "Name", "Source"), *rows])
    return 0
