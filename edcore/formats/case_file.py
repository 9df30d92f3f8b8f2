"""The case file: JSON in the format edcore-case/1, or /2 with what only a schedule uses."""

import json
from collections.abc import Collection
from typing import Any

from edcore.case import (
    COEFFICIENTS,
    COMMITMENT,
    FUEL_COLUMNS,
    RAMPS,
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

_OPTIONAL = {
    "source": "",
    "description": "",
    "currency": "$",
    "ripple_origin": "segment",
    "emission_unit": "",
}
_QUADRATIC = ("a", "b", "c")
_RULES = tuple(column.name for column in COMMITMENT)


def loads(text: str | bytes) -> Case:
    return from_dict(parse(text))


def parse(text: str | bytes) -> object:
    """JSON, with errors that a person can act on."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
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
    """The file's text, with a unit or a row of B to a line."""
    data = to_dict(case)
    units, losses = data.pop("units"), data.pop("losses", None)
    entries = [f"  {_json(key)}: {_json(value)}" for key, value in data.items()]
    entries.append(f'  "units": {_block(units, "  ")}')
    if losses:
        matrix = losses.pop("B")
        inner = [f"    {_json(key)}: {_json(value)}" for key, value in losses.items()]
        inner.append(f'    "B": {_block(matrix, "    ")}')
        entries.append('  "losses": {\n' + ",\n".join(inner) + "\n  }")
    return "{\n" + ",\n".join(entries) + "\n}\n"


def from_dict(data: object) -> Case:
    if not isinstance(data, dict) or data.get("format") not in (FORMAT, DAY_FORMAT):
        found = data.get("format") if isinstance(data, dict) else None
        raise InputError(
            f'A case file says "format": "{FORMAT}" or "{DAY_FORMAT}"; this one '
            + (f"says {found!r:.40}. A newer Dispatch Lab may read it." if found else "does not.")
        )
    optional = (*_OPTIONAL, "losses", "profile", "reserve")
    fields = _fields(data, "The case", ("format", "name", "demand", "units"), optional)
    del fields["format"]
    fields["profile"] = _list(fields.get("profile", []), "profile")
    fields["units"] = [_unit(u, row) for row, u in enumerate(_list(fields["units"], "units"), 1)]
    if "losses" in fields:
        losses = _fields(fields["losses"], "losses", ("B",), ("B0", "B00", "base_mva"))
        losses["B"] = [_list(row, "Each row of B") for row in _list(losses["B"], "B")]
        losses["B0"] = _list(losses.get("B0", []), "B0")
        fields["losses"] = Losses(**losses)
    return Case(**fields)


def to_dict(case: Case) -> dict[str, Any]:
    data: dict[str, Any] = {"format": DAY_FORMAT if case.scheduled else FORMAT, "name": case.name}
    data |= {key: getattr(case, key) for key in _OPTIONAL if getattr(case, key) != _OPTIONAL[key]}
    data["demand"] = _plain(case.demand)
    day = {"profile": [_plain(demand) for demand in case.profile], "reserve": _plain(case.reserve)}
    data |= {key: value for key, value in day.items() if value}
    data["units"] = [_unit_dict(unit) for unit in case.units]
    if losses := case.losses:
        optional = {
            "base_mva": losses.base_mva and _plain(losses.base_mva),
            "B0": [_plain(value) for value in losses.B0],
            "B00": _plain(losses.B00),
        }
        data["losses"] = {key: value for key, value in optional.items() if value}
        data["losses"]["B"] = [[_plain(value) for value in row] for row in losses.B]
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"The case file gives {key!r:.40} twice in one place. Keep one.")
        fields[key] = value
    return fields


def _fields(
    data: object, what: str, required: Collection[str], optional: Collection[str]
) -> dict[str, Any]:
    """An unknown key is refused: a misspelt "zone" would otherwise drop a constraint unseen."""
    if not isinstance(data, dict):
        raise InputError(f"{what} must be a JSON object, in {{braces}}.")
    for key in data:
        if key not in required and key not in optional:
            hint = suggest(key, [*required, *optional])
            raise InputError(f"{what} has the unknown field {key!r:.40}. {hint}")
    if missing := [key for key in required if data.get(key) is None]:
        raise InputError(f"{what} has no {', '.join(missing)}. Add what is missing.")
    return {key: value for key, value in data.items() if value is not None}


def _list(data: object, what: str) -> list[Any]:
    if not isinstance(data, list):
        raise InputError(f"{what} must be a list, in [brackets].")
    return data


def _unit(data: object, row: int) -> Unit:
    given = data if isinstance(data, dict) else {}
    what = f"Unit {row}" + (f" ({given['name']!r:.40})" if "name" in given else "")
    required = ("name", "pmin", "pmax", *(() if given.get("fuels") else _QUADRATIC))
    optional = [column.name for column in UNIT_COLUMNS if column.name not in required]
    fields = _fields(data, what, required, (*optional, "zones", "fuels", "emission", "commitment"))
    zones = _list(fields.get("zones", []), f"{what}: zones")
    fields["zones"] = [_list(zone, f"{what}: each zone") for zone in zones]
    fields["fuels"] = [_fuel(k, what) for k in _list(fields.get("fuels", []), f"{what}: fuels")]
    if "emission" in fields:
        curve = _fields(fields["emission"], f"{what}: emission", _QUADRATIC, ("k", "r"))
        fields["emission"] = Emission(**curve)
    if "commitment" in fields:
        rules = _fields(fields["commitment"], f"{what}: commitment", _RULES, ())
        fields["commitment"] = Commitment(**rules)
    return Unit(**fields)


def _fuel(data: object, unit: str) -> Fuel:
    fields = _fields(data, f"{unit}: a fuel", ("fuel", "pmin", "pmax", *_QUADRATIC), ("e", "f"))
    if type(fields["fuel"]) is int:
        fields["fuel"] = str(fields["fuel"])
    return Fuel(**fields)


def _unit_dict(unit: Unit) -> dict[str, Any]:
    data = {"name": unit.name} | _curve_dict(unit)
    data |= {c.name: _plain(v) for c in RAMPS if (v := getattr(unit, c.name)) is not None}
    if unit.zones:
        data["zones"] = [[_plain(start), _plain(end)] for start, end in unit.zones]
    if unit.fuels:
        for column in COEFFICIENTS:
            data.pop(column.name, None)
        data["fuels"] = [{"fuel": fuel.fuel} | _curve_dict(fuel) for fuel in unit.fuels]
    if unit.emission:
        terms = vars(unit.emission).items()
        data["emission"] = {name: _plain(v) for name, v in terms if v or name in _QUADRATIC}
    if unit.commitment:
        data["commitment"] = {name: _plain(v) for name, v in vars(unit.commitment).items()}
    return data


def _curve_dict(curve: Unit | Fuel) -> dict[str, Any]:
    values = {column.name: _plain(getattr(curve, column.name)) for column in FUEL_COLUMNS}
    return {name: value for name, value in values.items() if value or name not in ("e", "f")}


def _plain(value: float) -> float:
    return int(value) if value == int(value) else float(value)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _block(rows: list[Any], indent: str) -> str:
    return "[\n" + ",\n".join(f"{indent}  {_json(row)}" for row in rows) + f"\n{indent}]"
