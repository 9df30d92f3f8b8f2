"""Checking what a plugin's class declares, and copying it into plain data."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import Field, fields
from functools import partial
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from edcore.algorithms import BUILT_IN
from edcore.errors import InputError
from edcore.method import Algorithm, Options, Parameter, Value
from edcore.plugins.seed_check import find_unseeded_line
from edcore.plugins.source import DECORATOR, PluginSource
from edcore.text import count, suggest

T = TypeVar("T")

_MAX_TEXT_LENGTHS = {"name": 30, "title": 60, "citation": 200, "explanation": 20_000}
"""The texts that a plugin must have, with the maximum number of characters in each."""
_WORD = re.compile(r"[a-z0-9][a-z0-9_-]*")
"""A name or choice that can be written in a link, or in an entry of `edcore compare`."""
_RESERVED_NAMES = {
    *_MAX_TEXT_LENGTHS,
    *dir(Algorithm),
    "declared",
    "case",
    "algorithm",
    "watch",
    "self",
    "cls",
}
_MAX_LIMIT = 1e15
_PRESET_CHECK_UNITS = 6


class Declaration(NamedTuple):
    """A plugin's source, texts and parameters, as data that can be sent to another process."""

    source: PluginSource
    class_name: str
    name: str
    title: str
    citation: str
    explanation: str
    parameters: tuple[Parameter, ...]
    main_parameters: tuple[str, ...]

    def line_of(self, attribute: str) -> int | None:
        """Return the line at which the plugin's class sets this attribute."""
        return self.source.line_of(self.class_name, attribute)


def read_declaration(source: PluginSource) -> Declaration:
    """Load and check a plugin's class. Raise PluginError, with the line, for any mistake."""
    algorithm = source.load_class()

    def checked(attribute: str, check: Callable[..., T], *args: object) -> T:
        """Call `check` on the class, and report any error at the line that sets `attribute`."""
        return source.call(
            partial(check, algorithm, *args), partial(source.line_of, algorithm.__name__, attribute)
        )

    checked("", _require_decorator)
    known = {field.name: field for field in fields(algorithm)}
    parameters = tuple(checked(name, _read_parameter, field) for name, field in known.items())
    for declared in parameters:
        checked(declared.name, _require_valid_needs, declared, parameters)
    name, title, citation, explanation = (
        checked(text, _read_text, text) for text in _MAX_TEXT_LENGTHS
    )
    checked("name", _require_valid_name)
    checked("search", _require_search)
    if line := find_unseeded_line(algorithm, source.file):
        raise source.mistake(
            "These random numbers ignore the seed, so a run could not be repeated. Draw them from "
            "space.rng, as in space.rng.random(3).",
            line,
        )
    main = checked("main_parameters", _read_main_parameters)
    checked("__init__", lambda algorithm: algorithm(**{p.name: p.default for p in parameters}))
    checked("preset", read_preset, _PRESET_CHECK_UNITS)
    return Declaration(
        source, algorithm.__name__, name, title, citation, explanation, parameters, main
    )


def read_preset(algorithm: type[Algorithm], units: int) -> dict[str, Value]:
    """Return the plugin's preset for this number of units, with every setting checked."""
    if (
        not inspect.ismethod(algorithm.preset)
        and len(inspect.signature(algorithm.preset).parameters) != 1
    ):
        raise InputError("Write preset as preset(cls, units), with @classmethod above it.")
    preset = algorithm.preset(units)
    if not isinstance(preset, Mapping):
        raise InputError(f"preset gives {preset!r:.40}. It must give a dict of settings.")
    known = {
        declared.name: declared for declared in (*algorithm.parameters(), *Options.parameters())
    }
    for name in preset:
        if name not in known:
            raise InputError(f"preset has no setting {name!r:.40}. {suggest(str(name), known)}")
    try:
        return {str(name): known[name].read(value) for name, value in preset.items()}
    except InputError as error:
        raise InputError(f"In the preset for {count(units, 'unit')}, {error}") from None


def _require_decorator(algorithm: type[Algorithm]) -> None:
    """Require @dataclass where a parameter or a new default would be ignored without it."""
    field_names = {field.name for field in fields(algorithm)}
    for owner in algorithm.__mro__:
        inherited = getattr(owner, "__dataclass_fields__", {}).keys() & field_names
        for name, value in vars(owner).items():
            undeclared = name in inherited and name not in inspect.get_annotations(owner)
            if "__dataclass_fields__" in vars(owner):
                if undeclared:
                    raise InputError(f"To change {name}, declare it again with parameter(...).")
            elif isinstance(value, Field) or name in inherited:
                raise InputError(f"{owner.__name__} sets {name}, so it needs {DECORATOR} above it.")


def _read_text(algorithm: type[Algorithm], attribute: str) -> str:
    text = getattr(algorithm, attribute, None)
    if not (isinstance(text, str) and text.strip()):
        example = f'{attribute} = "..."'
        raise InputError(f"{algorithm.__name__} needs some text as its {attribute}: {example}.")
    max_length = _MAX_TEXT_LENGTHS[attribute]
    if len(text) > max_length:
        raise InputError(f"The {attribute} may have at most {max_length:,} characters.")
    return inspect.cleandoc(text) if attribute == "explanation" else " ".join(text.split())


def _require_valid_name(algorithm: type[Algorithm]) -> None:
    if not _WORD.fullmatch(algorithm.name):
        raise InputError(
            f"The name is {algorithm.name!r}. Use lower-case letters, digits, - and _ only."
        )
    if algorithm.name in BUILT_IN:
        raise InputError(f"The name {algorithm.name!r} is a built-in algorithm's. Choose another.")


def _require_search(algorithm: type[Algorithm]) -> None:
    if "search" in algorithm.__abstractmethods__:
        raise InputError(f"{algorithm.__name__} needs a method search(self, space).")
    if not inspect.isgeneratorfunction(inspect.unwrap(algorithm.search)):
        raise InputError("search never yields. It must yield a Step once an iteration.")


def _read_main_parameters(algorithm: type[Algorithm]) -> tuple[str, ...]:
    known, main = [field.name for field in fields(algorithm)], algorithm.main_parameters
    if not isinstance(main, tuple | list) or not all(name in known for name in main):
        raise InputError(f"main_parameters must be a tuple of names from {tuple(known)}.")
    return tuple(map(str, main))


def _read_parameter(algorithm: type[Algorithm], field: Field[Any]) -> Parameter:
    """Check a field's declaration, and return a copy that holds only plain values."""
    name = field.name
    declared = field.metadata.get("parameter")
    if declared is None and name in _RESERVED_NAMES:
        raise InputError(f"Write {name} = ... without a type, or it is taken for a parameter.")
    if declared is None:
        raise InputError(
            f"Declare {name} with parameter(default, label, meaning, limits), or drop its type to "
            "make it a constant."
        )
    if name in Options().values():
        raise InputError(f"Every search has the option {name}. Give this parameter another name.")
    if name in _RESERVED_NAMES or name.startswith("_"):
        raise InputError(f"A parameter cannot be called {name}. Give it another name.")
    if not all(
        isinstance(text, str) and text.strip() for text in (declared.label, declared.meaning)
    ):
        raise InputError(f"{name} needs a label and a meaning, as text, after its default.")
    limits = _read_limits(name, declared)
    choices = _read_choices(name, declared)
    if not (limits or choices or isinstance(declared.default, bool)):
        raise InputError(f"{name} needs limits, such as (0.0, 1.0), or choices, or to be a bool.")
    label, meaning = " ".join(declared.label.split()), str(declared.meaning)
    unchecked = Parameter(name, label, meaning, declared.default, limits, choices)
    default = unchecked.read(declared.default)
    return Parameter(name, label, meaning, default, limits, choices, _read_needs(name, declared))


def _read_limits(name: str, declared: Parameter) -> tuple[float, float] | None:
    limits: Any = declared.limits
    if limits is None:
        return None
    is_pair = isinstance(limits, tuple | list) and len(limits) == 2
    are_numbers = is_pair and all(isinstance(limit, Real) for limit in limits)
    if not (are_numbers and -_MAX_LIMIT <= limits[0] < limits[1] <= _MAX_LIMIT):
        raise InputError(f"The limits of {name} must be two finite numbers, the lower first.")
    low, high = limits
    if declared.is_integer and (isinstance(high, float) or isinstance(declared.default, float)):
        raise InputError(
            f"The limits of {name} make it a whole number. Write ({float(low)}, {float(high)}) to "
            "allow fractions."
        )
    if declared.default is None and low < 0:
        raise InputError(f"{name} may be left out, so its limits cannot be negative.")
    return (int(low), int(high)) if declared.is_integer else (float(low), float(high))


def _read_choices(name: str, declared: Parameter) -> tuple[str, ...]:
    choices: Any = declared.choices
    are_words = isinstance(choices, tuple | list) and all(
        isinstance(word, str) and _WORD.fullmatch(word) for word in choices
    )
    if not are_words:
        raise InputError(f"The choices of {name} must be a tuple of single words in lower case.")
    if choices and declared.limits:
        raise InputError(f"{name} has both limits and choices. Keep one.")
    return tuple(map(str, choices))


def _read_needs(name: str, declared: Parameter) -> tuple[str, tuple[Value, ...]] | None:
    match declared.needs:
        case None:
            return None
        case (str(other), [_, *_] as values):
            return other, tuple(values)
    raise InputError(f'What {name} needs must be like ("rule", ("greedy",)).')


def _require_valid_needs(
    algorithm: type[Algorithm], declared: Parameter, parameters: tuple[Parameter, ...]
) -> None:
    """Require that `needs` names an existing parameter, and values that it can have."""
    if declared.needs:
        known = {other.name: other for other in (*parameters, *Options.parameters())}
        name, values = declared.needs
        if name not in known:
            raise InputError(f"{declared.name} needs {name!r:.40}. {suggest(name, known)}")
        if any(known[name].read(value) != value for value in values):
            raise InputError(f"{declared.name} needs a value that {name} never has.")
