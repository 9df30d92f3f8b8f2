"""From a script's names to the parts of a case."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from edcore.errors import InputError
from edcore.importer.columns.roles import DAY_ROLES, IGNORE
from edcore.importer.layout.classify import chosen
from edcore.importer.scripts import leftovers, losses, matpower, units
from edcore.importer.scripts.anchors import anchors
from edcore.importer.scripts.fields import Field, fields_of, gathered
from edcore.importer.scripts.languages import is_prose
from edcore.importer.scripts.leftovers import require_followed
from edcore.importer.scripts.names import Script
from edcore.importer.state import Answers, ImportState
from edcore.importer.values.case import read_tables
from edcore.importer.vocabulary.headers import is_demand
from edcore.importer.vocabulary.quantities import megawatts
from edcore.limits import MAX_NAMES
from edcore.text import listed


def read_script(script: Script, answers: Answers, parts: ImportState) -> None:
    scopes = _scopes(script)
    if networks := [own for own in scopes if matpower.is_matpower(own)]:
        fields = networks[chosen([f"line {n[0].statement.line}" for n in networks], answers, parts)]
        require_followed([own for own in fields if own.name in ("gen", "gencost")], parts)
        used = matpower.read_matpower(fields, parts)
        used += _take_load([own for own in fields if own.name == "bus"][:1], answers, parts)
    else:
        anchor, fields = _choose_units(scopes, answers, parts)
        lossy = losses.loss_fields(fields, alone=False)
        rest = [own for own in fields if own not in lossy]
        used = _take_units(anchor, rest, leftovers.mixed_with_costs(script, rest), answers, parts)
        used += _take_demand([own for own in rest if own not in used], script, parts)
        lossless = answers.losses is None and not lossy and parts.losses is None
        leftovers.doubt_names(
            leftovers.unused(fields, used + lossy), used, parts, lossless=lossless
        )
        leftovers.doubt_formulas(script, used, parts, lossless=lossless)
        if lossy and answers.losses is None:
            require_followed(lossy, parts)
            parts.losses = losses.losses_of(lossy, (), answers.base_mva, parts)
            parts.base_applied, used = True, used + lossy
    leftovers.list_the_rest(script, fields, used, parts)


def read_script_of_losses(script: Script, answers: Answers, parts: ImportState) -> None:
    fields = [own for scope in _scopes(script) for own in scope]
    used = losses.loss_fields(fields, alone=True)
    require_followed(used + [f for f in fields if f.value is None and losses.part_of(f)], parts)
    prose = [own for own in script.statements if is_prose(own)]
    parts.losses = losses.losses_of(used, prose, answers.base_mva, parts)
    for own in leftovers.unused(fields, used):
        if own.sizes and not own.derived and (losses.part_of(own) or own.is_loss_matrix):
            parts.diagnostics.ask(
                own.statement.passage, "may be part of the losses, but is not used."
            )
    code = [own for own in script.statements if not is_prose(own)]
    leftovers.list_the_rest(replace(script, statements=code), fields, used, parts)


def _scopes(script: Script) -> list[list[Field]]:
    scopes = [list(islice(fields_of(tree), MAX_NAMES)) for tree in script.scopes]
    if sum(map(len, scopes)) + len(scopes) > MAX_NAMES:
        raise InputError(f"The file has over {MAX_NAMES:,} names, which is the most.")
    return list(map(gathered, scopes))


def _choose_units(
    scopes: list[list[Field]], answers: Answers, parts: ImportState
) -> tuple[Field, list[Field]]:
    """The field that says how many units there are, and all the fields that may go with it."""
    found = [(anchor, scope) for scope in scopes for anchor in anchors(scope)]
    if not found:
        raise _why_no_units([own for scope in scopes for own in scope], parts)
    places = [f"{anchor.group or anchor.name}, line {anchor.statement.line}" for anchor, _ in found]
    anchor, scope = found[chosen(places, answers, parts)]
    rivals = {own.path for own, _ in found} - {anchor.path}
    groups = {group for group, _ in rivals} - {anchor.group, ""}
    fields = [f for f in scope if f.path not in rivals and f.group not in groups]
    names = {own.name for own in fields if own.value is not None}
    for other in (other for other in scopes if all(other is not own for _, own in found)):
        fields += [f for f in other if f.name not in names and _is_shared(f, other is scopes[0])]
    return anchor, fields


def _is_shared(field: Field, top: bool) -> bool:
    """Of another function, only data counts: the rest is its own working."""
    if field.value is None:
        return "loss" in field.name.lower()
    data = top or field.length or is_demand(field.name) or losses.part_of(field)
    return bool(data) and not field.derived


def _why_no_units(fields: Sequence[Field], parts: ImportState) -> InputError:
    def numbers_in(own: Field) -> int:
        return len(re.findall(r"[0-9.]+", own.statement.text[:2000]))

    unknown = [own for own in fields if own.value is None and own.doubt]
    if likely := [own for own in unknown if own.role == "pmax" or numbers_in(own) > 7]:
        own = max(likely, key=numbers_in)
        return InputError(f"{own.statement.passage.cited} sets {own.name} {leftovers.UNFOLLOWED}")
    if any(own.is_loss_matrix or own.name == "B00" for own in fields):
        return parts.holding_only("losses")
    if lettered := [own.name for own in fields if own.length and "letter" in own.role]:
        return InputError(
            f"The code has {listed(lettered[:5])}, but no list of the units' maxima. Add one, "
            "named pmax."
        )
    return InputError(
        "No units were found in this code. It needs a matrix with a row for each unit, or lists "
        "named such as pmin, pmax, a, b and c."
    )


def _take_units(
    anchor: Field, fields: list[Field], suspect: set[str], answers: Answers, parts: ImportState
) -> list[Field]:
    columns, tables = units.columns_around(anchor, fields), parts.tables
    try:
        read_tables([units.as_grid(columns, suspect)], replace(answers, table=None), parts)
    finally:  # A change that was not followed comes first, since it may explain any other fault.
        parts.tables = tables
        roles = [column.role for column in parts.columns]
        idle = {IGNORE} if any(role.startswith("ramp") for role in roles) else {IGNORE, "p0"}
        shown = [column for column in columns if column.heading or any(column.cells)]
        if len(roles) == len(shown):
            read = list(zip(shown, roles, strict=True))
            shown = [column for column, role in read if role not in {*idle, *DAY_ROLES}]
            try:
                require_followed(
                    [f for c, role in read if role in DAY_ROLES for f in c.fields], parts
                )
            except InputError as error:
                parts.day_faults.append(error)
        require_followed([own for column in shown for own in column.fields], parts)
    return list(dict.fromkeys(own for column in columns for own in column.fields))


def _take_demand(fields: Sequence[Field], script: Script, parts: ImportState) -> list[Field]:
    named = [
        own for own in fields if is_demand(own.name.rstrip("0123456789")) and own.name != "last"
    ]
    known = [own for own in named if own.sizes]
    if doubtful := [own for own in known or named if own.doubt]:
        _note_unknown_demand(doubtful[0], parts)
        return []
    values = {value * (megawatts(own.name) or 1.0) for own in known for value in own.figures}
    for statement in (own for own in script.statements if "def" not in own.words):
        # As in solve(units, demand=500).
        passed = re.findall(r"[(,] ?(\w+) ?= ?([0-9]+\.?[0-9]*) ?(?=[,)])", statement.text[:2000])
        values |= {float(value) for name, value in passed if is_demand(name) and name != "last"}
    if len(lists := [own for own in known if len(own.figures) > 1]) == 1 and not lists[0].width:
        hourly, size = lists[0], megawatts(lists[0].name) or 1.0
        parts.details["profile"] = tuple(value * size for value in hourly.figures)
        parts.notes.append(f"{hourly.name} is read as the demands of {len(hourly.figures)} hours.")
        if len(values) > 1:
            parts.demand, parts.no_demand = None, "The file gives several demands."
            return lists
    parts.offer_demands(values | {parts.demand} if parts.demand else values)
    return known if parts.demand else []


def _take_load(buses: list[Field], answers: Answers, parts: ImportState) -> list[Field]:
    if buses and buses[0].doubt:
        _note_unknown_demand(buses[0], parts)
    elif buses and answers.demand is None:
        parts.demand = matpower.load_of(buses[0])
        parts.notes.append("The file's demand is the sum of its buses' loads.")
        return buses
    return []


def _note_unknown_demand(field: Field, parts: ImportState) -> None:
    cited = (field.doubt or field.statement).passage.cited
    parts.no_demand = f"{cited} sets the demand with code, which is not run."
