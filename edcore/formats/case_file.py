"""The case file: JSON in the format edcore-case/1, or /2 if it has scheduling data."""

import json
from collections.abc import Collection
from typing import Any

from edcore.case import (
    COMMITMENT_COLUMNS,
    COST_COLUMNS,
    FUEL_COLUMNS,
    RAMP_COLUMNS,
    UNIT_COLUMNS,
    Case,
    Commitment,
    Emission,
    Fuel,
    Losses,
    Unit,
)
from edcore.errors import InputError
from edcore.text import suggest

FORMAT, DAY_FORMAT = "edcore-case/1", "edcore-case/2"

_DEFAULTS = {
    "source": "",
    "description": "",
    "currency": "$",
    "ripple_origin": "segment",
    "emission_unit": "",
}
_QUADRATIC = ("a", "b", "c")
_COMMITMENT_FIELDS = tuple(column.name for column in COMMITMENT_COLUMNS)


def loads(text: str | bytes) -> Case:
    """Read a case from the text of a case file."""
    return from_dict(parse(text))


def parse(text: str | bytes) -> object:
    """Parse JSON, and raise InputError with a helpful message if it is invalid."""
    try:
        return json.loads(text, object_pairs_hook=_reject_repeated_keys)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The case file is not valid JSON: {error.msg} at line {error.lineno}, "
            f"column {error.colno}."
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("The case file cannot be read as JSON. Save it as UTF-8 text.") from None


def dumps(case: Case) -> str:
    """Return the text of the case file, with one line for each unit and each row of B."""
    data = to_dict(case)
    units, losses = data.pop("units"), data.pop("losses", None)
    entries = [f"  {_json(key)}: {_json(value)}" for key, value in data.items()]
    entries.append(f'  "units": {_json_lines(units, "  ")}')
    if losses:
        matrix = losses.pop("B")
        inner = [f"    {_json(key)}: {_json(value)}" for key, value in losses.items()]
        inner.append(f'    "B": {_json_lines(matrix, "    ")}')
        entries.append('  "losses": {\n' + ",\n".join(inner) + "\n  }")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def from_dict(data: object) -> Case:
    """Build a case from parsed JSON. Raise InputError if it is not a valid case file."""
    if not isinstance(data, dict) or data.get("format") not in (FORMAT, DAY_FORMAT):
        stated = data.get("format") if isinstance(data, dict) else None
        raise InputError(
            f'A case file says "format": "{FORMAT}" or "{DAY_FORMAT}"; this one '
            + (f"says {stated!r:.40}. A newer Dispatch Lab may read it." if stated else "does not.")
        )
    optional = (*_DEFAULTS, "losses", "profile", "reserve")
    fields = _read_fields(data, "The case", ("format", "name", "demand", "units"), optional)
    del fields["format"]
    fields["profile"] = _read_list(fields.get("profile", []), "profile")
    units = _read_list(fields["units"], "units")
    fields["units"] = [_read_unit(unit, row) for row, unit in enumerate(units, 1)]
    if "losses" in fields:
        losses = _read_fields(fields["losses"], "losses", ("B",), ("B0", "B00", "base_mva"))
        losses["B"] = [_read_list(row, "Each row of B") for row in _read_list(losses["B"], "B")]
        losses["B0"] = _read_list(losses.get("B0", []), "B0")
        fields["losses"] = Losses(**losses)
    return Case(**fields)


def to_dict(case: Case) -> dict[str, Any]:
    """Return the case as data for JSON, without the fields that have their default values."""
    data: dict[str, Any] = {
        "format": DAY_FORMAT if case.uses_schedule_fields else FORMAT,
        "name": case.name,
    }
    data |= {key: getattr(case, key) for key in _DEFAULTS if getattr(case, key) != _DEFAULTS[key]}
    data["demand"] = _int_if_whole(case.demand)
    scheduling = {
        "profile": [_int_if_whole(demand) for demand in case.profile],
        "reserve": _int_if_whole(case.reserve),
    }
    data |= {key: value for key, value in scheduling.items() if value}
    data["units"] = [_unit_dict(unit) for unit in case.units]
    if losses := case.losses:
        optional = {
            "base_mva": losses.base_mva and _int_if_whole(losses.base_mva),
            "B0": [_int_if_whole(value) for value in losses.B0],
            "B00": _int_if_whole(losses.B00),
        }
        data["losses"] = {key: value for key, value in optional.items() if value}
        data["losses"]["B"] = [[_int_if_whole(value) for value in row] for row in losses.B]
    return data


def _reject_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The case file gives {key!r:.40} twice in one place. Keep one.")
        fields[key] = value
    return fields


def _read_fields(
    data: object, where: str, required: Collection[str], optional: Collection[str]
) -> dict[str, Any]:
    """Check the keys of a JSON object, and return its fields that are not null.

    An unknown key is refused: a misspelt "zone" would otherwise drop a constraint silently.
    """
    if not isinstance(data, dict):
        raise InputError(f"{where} must be a JSON object, in {{braces}}.")
    for key in data:
        if key not in required and key not in optional:
            hint = suggest(key, [*required, *optional])
            raise InputError(f"{where} has the unknown field {key!r:.40}. {hint}")
    if missing := [key for key in required if data.get(key) is None]:
        raise InputError(f"{where} has no {', '.join(missing)}. Add what is missing.")
    return {key: value for key, value in data.items() if value is not None}


def _read_list(data: object, where: str) -> list[Any]:
    if not isinstance(data, list):
        raise InputError(f"{where} must be a list, in [brackets].")
    return data


def _read_unit(data: object, row: int) -> Unit:
    raw_fields = data if isinstance(data, dict) else {}
    where = f"Unit {row}" + (f" ({raw_fields['name']!r:.40})" if "name" in raw_fields else "")
    required = ("name", "pmin", "pmax", *(() if raw_fields.get("fuels") else _QUADRATIC))
    optional = [column.name for column in UNIT_COLUMNS if column.name not in required]
    fields = _read_fields(
        data, where, required, (*optional, "zones", "fuels", "emission", "commitment")
    )
    zones = _read_list(fields.get("zones", []), f"{where}: zones")
    fields["zones"] = [_read_list(zone, f"{where}: each zone") for zone in zones]
    fuels = _read_list(fields.get("fuels", []), f"{where}: fuels")
    fields["fuels"] = [_read_fuel(fuel, where) for fuel in fuels]
    if "emission" in fields:
        curve = _read_fields(fields["emission"], f"{where}: emission", _QUADRATIC, ("k", "r"))
        fields["emission"] = Emission(**curve)
    if "commitment" in fields:
        commitment = _read_fields(
            fields["commitment"], f"{where}: commitment", _COMMITMENT_FIELDS, ()
        )
        fields["commitment"] = Commitment(**commitment)
    return Unit(**fields)


def _read_fuel(data: object, unit: str) -> Fuel:
    fields = _read_fields(
        data, f"{unit}: a fuel", ("fuel", "pmin", "pmax", *_QUADRATIC), ("e", "f")
    )
    if type(fields["fuel"]) is int:
        fields["fuel"] = str(fields["fuel"])
    return Fuel(**fields)


def _unit_dict(unit: Unit) -> dict[str, Any]:
    data = {"name": unit.name} | _curve_dict(unit)
    ramps = {column.name: getattr(unit, column.name) for column in RAMP_COLUMNS}
    data |= {name: _int_if_whole(value) for name, value in ramps.items() if value is not None}
    if unit.zones:
        data["zones"] = [[_int_if_whole(start), _int_if_whole(end)] for start, end in unit.zones]
    if unit.fuels:
        for column in COST_COLUMNS:
            data.pop(column.name, None)
        data["fuels"] = [{"fuel": fuel.fuel} | _curve_dict(fuel) for fuel in unit.fuels]
    if unit.emission:
        terms = vars(unit.emission).items()
        data["emission"] = {name: _int_if_whole(v) for name, v in terms if v or name in _QUADRATIC}
    if unit.commitment:
        data["commitment"] = {name: _int_if_whole(v) for name, v in vars(unit.commitment).items()}
    return data


def _curve_dict(curve: Unit | Fuel) -> dict[str, Any]:
    """Return the limits and cost coefficients, without e or f where they are zero."""
    values = {column.name: _int_if_whole(getattr(curve, column.name)) for column in FUEL_COLUMNS}
    return {name: value for name, value in values.items() if value or name not in ("e", "f")}


def _int_if_whole(value: float) -> float:
    return int(value) if value == int(value) else float(value)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _json_lines(rows: list[Any], indent: str) -> str:
    """Write a JSON array with one item on each line."""
    return "[\n" + ",\n".join(f"{indent}  {_json(row)}" for row in rows) + f"\n{indent}]"
