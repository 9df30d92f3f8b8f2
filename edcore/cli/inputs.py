"""The arguments that say which case to work on."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from edcore.case import Case
from edcore.cli.output import note
from edcore.loading import contents, is_sample, load_sample, read_source
from edcore.report import formula

if TYPE_CHECKING:
    from edcore.importer import Purpose

_IMPORTER_OPTIONS = (
    "losses",
    "base_mva",
    "zones",
    "fuels",
    "profile",
    "quadratic",
    "columns",
    "table",
    "ignore",
)


def add_input_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a sample's name or a file")
    add = parser.add_argument_group("input").add_argument
    add("--demand", type=float, metavar="MW", help="the demand to meet")
    add("--losses", metavar="FILE", help="a loss matrix B, with B0 and B00 if it has them")
    add("--base-mva", type=float, metavar="N", help="the losses are in per unit on this base")
    add("--zones", metavar="FILE", help="a table of prohibited zones")
    add("--fuels", metavar="FILE", help="a table of fuel segments")
    add("--profile", metavar="FILE", help="hourly demands, or tables of starts or emissions")
    add("--quadratic", metavar="COLUMN", help="the column that multiplies P squared")
    about = "what each column is, in order, or single ones as HEADING=ROLE; a is quadratic"
    add("--columns", action="append", default=[], metavar="ROLE,...", help=about)
    add("--table", type=int, metavar="N", help="which table of units, where a file has several")
    about = "rows or lines that were asked about, and change nothing"
    add("--ignore", action="append", default=[], metavar="ROW,...", help=about)


def read_case(arguments: Namespace, purpose: "Purpose" = "hour") -> Case:
    """The case, with how it was read noted on standard error."""
    has_options = any(getattr(arguments, name) not in (None, []) for name in _IMPORTER_OPTIONS)
    if has_options or not is_sample(arguments.case):
        return _import_case(arguments, purpose)
    case, notes = load_sample(arguments.case, arguments.demand)
    note(notes)
    return case


def _import_case(arguments: Namespace, purpose: "Purpose") -> Case:
    from edcore.importer import IGNORE, Answers

    single = [given for given in arguments.columns if "=" in given]
    in_order = [given for given in arguments.columns if "=" not in given]
    answers = Answers(
        demand=arguments.demand,
        losses=contents(arguments.losses),
        base_mva=arguments.base_mva,
        zones=contents(arguments.zones),
        fuels=contents(arguments.fuels),
        profile=contents(arguments.profile),
        purpose=purpose,
        quadratic=arguments.quadratic,
        columns=[answer for given in in_order[-1:] + single for answer in given.split(",")],
        table=arguments.table,
        ignore=[key for given in arguments.ignore for key in given.split(",")],
    )
    reading = read_source(arguments.case, answers)
    if reading.error:
        note(reading.notes)
    case = reading.case()
    if used := [f"{c.heading} as {c.role}" for c in reading.parts.columns if c.role != IGNORE]:
        first = case.units[0]
        note([f"Read {', '.join(used)}.", f"{first.name} costs {formula(case, first)}."])
    if reading.parts.run:
        note(["Only the case is taken from a saved run. The dashboard opens its settings too."])
    note(reading.notes)
    return case
