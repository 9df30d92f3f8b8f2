"""Reading a case's units, losses and demand from a script's symbol tables."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from edcore.errors import InputError
from edcore.importer.columns.roles import IGNORE, SCHEDULE_ROLES
from edcore.importer.layout.classify import choose_table
from edcore.importer.scripts import leftovers, losses, matpower, units
from edcore.importer.scripts.anchors import find_anchors
from edcore.importer.scripts.fields import Field, flatten, merge_numbered_scalars
from edcore.importer.scripts.languages import is_prose
from edcore.importer.scripts.leftovers import require_untainted
from edcore.importer.scripts.symbols import Script
from edcore.importer.state import Answers, ImportState
from edcore.importer.values.case import read_tables
from edcore.importer.vocabulary.headers import is_demand
from edcore.importer.vocabulary.quantities import size_in_mw
from edcore.limits import MAX_NAMES
from edcore.text import join_words

_KEYWORD_ARGUMENT = re.compile(r"[(,] ?(\w+) ?= ?([0-9]+\.?[0-9]*) ?(?=[,)])")


def read_script(script: Script, answers: Answers, state: ImportState) -> None:
    """Put a script's units, demand and losses into `state`, and report what is not used."""
    scopes = _fields_by_scope(script)
    if networks := [scope for scope in scopes if matpower.is_matpower(scope)]:
        fields = networks[
            choose_table([f"line {n[0].statement.line}" for n in networks], answers, state)
        ]
        require_untainted([field for field in fields if field.name in ("gen", "gencost")], state)
        used = matpower.read_matpower(fields, state)
        used += _read_bus_loads([field for field in fields if field.name == "bus"], answers, state)
    else:
        anchor, fields = _choose_units(scopes, answers, state)
        loss_fields = losses.find_loss_fields(fields, losses_only=False)
        others = [field for field in fields if field not in loss_fields]
        suspect = leftovers.headings_in_cost_formulas(script, others)
        used = _read_units(anchor, others, suspect, answers, state)
        used += _read_demand([field for field in others if field not in used], script, state)
        lossless = answers.losses is None and not loss_fields and state.losses is None
        unused = leftovers.unused_fields(fields, used + loss_fields)
        leftovers.ask_about_fields(unused, used, state, lossless=lossless)
        leftovers.ask_about_statements(script, used, state, lossless=lossless)
        if loss_fields and answers.losses is None:
            require_untainted(loss_fields, state)
            state.losses = losses.read_loss_fields(loss_fields, (), answers.base_mva, state)
            state.is_base_applied = True
            used += loss_fields
    leftovers.report_unused(script, fields, used, state)


def read_script_of_losses(script: Script, answers: Answers, state: ImportState) -> None:
    """Put the losses into `state` from a script that holds nothing else."""
    fields = [field for scope in _fields_by_scope(script) for field in scope]
    used = losses.find_loss_fields(fields, losses_only=True)
    require_untainted(used + [f for f in fields if f.value is None and losses.loss_term(f)], state)
    prose = [statement for statement in script.statements if is_prose(statement)]
    state.losses = losses.read_loss_fields(used, prose, answers.base_mva, state)
    for field in leftovers.unused_fields(fields, used):
        is_literal = field.magnitudes and not field.is_derived
        if is_literal and (losses.loss_term(field) or field.is_loss_matrix):
            span = field.statement.span
            state.diagnostics.ask(span, "may be part of the losses, but is not used.")
    code = [statement for statement in script.statements if not is_prose(statement)]
    leftovers.report_unused(replace(script, statements=code), fields, used, state)


def _fields_by_scope(script: Script) -> list[list[Field]]:
    scopes = [list(islice(flatten(table), MAX_NAMES)) for table in script.scopes]
    if sum(map(len, scopes)) + len(scopes) > MAX_NAMES:
        raise InputError(f"The file has more than the {MAX_NAMES:,} names allowed.")
    return list(map(merge_numbered_scalars, scopes))


def _choose_units(
    scopes: list[list[Field]], answers: Answers, state: ImportState
) -> tuple[Field, list[Field]]:
    """Return the anchor of the chosen set of units, and all the fields that may go with it."""
    candidates = [(anchor, scope) for scope in scopes for anchor in find_anchors(scope)]
    if not candidates:
        raise _no_units_error([field for scope in scopes for field in scope], state)
    places = [f"{f.group or f.name}, line {f.statement.line}" for f, _ in candidates]
    anchor, anchor_scope = candidates[choose_table(places, answers, state)]
    other_paths = {field.path for field, _ in candidates} - {anchor.path}
    other_groups = {group for group, _ in other_paths} - {anchor.group, ""}
    fields = [f for f in anchor_scope if f.path not in other_paths and f.group not in other_groups]
    names = {field.name for field in fields if field.value is not None}
    for scope in scopes:
        if all(scope is not scope_with_units for _, scope_with_units in candidates):
            fields += [
                f for f in scope if f.name not in names and _is_shared(f, scope is scopes[0])
            ]
    return anchor, fields


def _is_shared(field: Field, is_global: bool) -> bool:
    """Tell whether a field of another scope is data for the case, rather than a temporary."""
    if field.value is None:
        return "loss" in field.name.lower()
    is_data = is_global or field.length or is_demand(field.name) or losses.loss_term(field)
    return bool(is_data) and not field.is_derived


def _no_units_error(fields: Sequence[Field], state: ImportState) -> InputError:
    def count_numbers(field: Field) -> int:
        return len(re.findall(r"[0-9.]+", field.statement.text[:2000]))

    unknown = [field for field in fields if field.value is None and field.tainted_by]
    if likely := [field for field in unknown if field.role == "pmax" or count_numbers(field) > 7]:
        best = max(likely, key=count_numbers)
        return InputError(
            f"{best.statement.span.citation} sets {best.name} {leftovers.NOT_CONSTANT}"
        )
    if any(field.is_loss_matrix or field.name == "B00" for field in fields):
        return state.side_file_error("losses")
    if lettered := [field.name for field in fields if field.length and "letter" in field.role]:
        return InputError(
            f"The code has {join_words(lettered[:5])}, but no list of the units' maxima. Add one, "
            "named pmax."
        )
    return InputError(
        "No units were found in this code. It needs a matrix with a row for each unit, or lists "
        "named such as pmin, pmax, a, b and c."
    )


def _read_units(
    anchor: Field, fields: list[Field], suspect: set[str], answers: Answers, state: ImportState
) -> list[Field]:
    """Read the units into `state` as a table, and return the fields that were used."""
    columns = units.collect_columns(anchor, fields)
    tables = state.table_places
    try:
        read_tables([units.as_grid(columns, suspect)], replace(answers, table=None), state)
    finally:  # A tainted column is reported first, since it may explain any other error.
        state.table_places = tables
        _require_untainted_columns(columns, state)
    return list(dict.fromkeys(field for column in columns for field in column.fields))


def _require_untainted_columns(columns: list[units.FieldColumn], state: ImportState) -> None:
    """Check the columns that were read. A fault in schedule data goes to `schedule_errors`."""
    roles = [column.role for column in state.columns]
    unused = {IGNORE} if any(role.startswith("ramp") for role in roles) else {IGNORE, "p0"}
    columns = [column for column in columns if column.heading or any(column.cells)]
    if len(roles) == len(columns):
        pairs = list(zip(columns, roles, strict=True))
        columns = [column for column, role in pairs if role not in {*unused, *SCHEDULE_ROLES}]
        day_fields = [f for column, role in pairs if role in SCHEDULE_ROLES for f in column.fields]
        try:
            require_untainted(day_fields, state)
        except InputError as error:
            state.schedule_errors.append(error)
    require_untainted([field for column in columns for field in column.fields], state)


def _read_demand(fields: Sequence[Field], script: Script, state: ImportState) -> list[Field]:
    """Read the demand or the load profile into `state`, and return the fields that were used."""
    # "Last" is German for load, but in code it is nearly always the English word.
    demands = [f for f in fields if leftovers.is_demand_field(f) and f.name != "last"]
    known = [field for field in demands if field.magnitudes]
    if tainted := [field for field in known or demands if field.tainted_by]:
        _note_unknown_demand(tainted[0], state)
        return []
    values = {value * (size_in_mw(f.name) or 1.0) for f in known for value in f.nonzeros}
    for statement in (s for s in script.statements if "def" not in s.words):
        kwargs = _KEYWORD_ARGUMENT.findall(statement.text[:2000])  # As in solve(demand=500).
        values |= {float(value) for name, value in kwargs if is_demand(name) and name != "last"}
    lists = [field for field in known if len(field.nonzeros) > 1]
    if len(lists) == 1 and not lists[0].width:
        hourly, scale = lists[0], size_in_mw(lists[0].name) or 1.0
        state.details["profile"] = tuple(value * scale for value in hourly.nonzeros)
        state.notes.append(f"{hourly.name} is read as the demands of {len(hourly.nonzeros)} hours.")
        if len(values) > 1:
            state.demand, state.no_demand_message = None, "The file gives several demands."
            return lists
    state.record_demands(values | {state.demand} if state.demand else values)
    return known if state.demand else []


def _read_bus_loads(buses: list[Field], answers: Answers, state: ImportState) -> list[Field]:
    """Read the demand from the first of MATPOWER's bus matrices, and return the fields used."""
    if buses and buses[0].tainted_by:
        _note_unknown_demand(buses[0], state)
    elif buses and answers.demand is None:
        state.demand = matpower.total_load(buses[0])
        state.notes.append("The file's demand is the sum of its buses' loads.")
        return buses[:1]
    return []


def _note_unknown_demand(field: Field, state: ImportState) -> None:
    cited = (field.tainted_by or field.statement).span.citation
    state.no_demand_message = f"{cited} sets the demand with code, which is not run."
