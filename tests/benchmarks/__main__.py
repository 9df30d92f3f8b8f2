"""python -m tests.benchmarks [PART ...] prints Markdown tables: of every part, by default."""

import os
import platform
import sys
from importlib import import_module

import psutil

from dashboard.exports.markup import to_markdown

PARTS = ("solver", "exact", "schedules", "pages", "dragging", "classroom")


def main(parts):
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"No benchmark {min(unknown)}. Choose from: {', '.join(PARTS)}.")
    print(
        f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, Python "
        f"{platform.python_version()}\n"
    )
    for part in parts or PARTS:
        psutil.cpu_times_percent()
        rows = [("Measure", "Result"), *import_module(f"tests.benchmarks.{part}").measure()]
        print(f"### {part}\n\n{to_markdown(rows, 2)}", flush=True)
        if stolen := getattr(psutil.cpu_times_percent(), "steal", 0):
            print(f"\nOther virtual machines took {stolen:.0f}% of the processors' time.")


if __name__ == "__main__":
    main(sys.argv[1:])
