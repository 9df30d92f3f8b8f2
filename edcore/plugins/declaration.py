"""What an algorithm's class says of itself, checked, and copied into plain data."""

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
from edcore.plugins.seed_check import unseeded_line
from edcore.plugins.source import DECORATOR, PluginSource
from edcore.text import count, suggest

T = TypeVar("T")

_TEXTS = {"name": 30, "title": 60, "citation": 200, "explanation": 20_000}
"""With the most characters of each."""
_WORD = re.compile(r"[a-z0-9][a-z0-9_-]*")
"""What a link or an entry of `compare` can hold."""
_TAKEN = {*_TEXTS, *dir(Algorithm), "declared", "case", "algorithm", "watch", "self", "cls"}
_LARGEST = 1e15
_USUAL_UNITS = 6


class Declaration(NamedTuple):
    source: PluginSource
    class_name: str
    name: str
    title: str
    citation: str
    explanation: str
    parameters: tuple[Parameter, ...]
    main_parameters: tuple[str, ...]

    def line_of(self, attribute: str) -> int | None:
        return self.source.line_of(self.class_name, attribute)


def declaration_of(origin: PluginSource) -> Declaration:
    own = origin.algorithm()

    def checked(attribute: str, check: Callable[..., T], *more: object) -> T:
        return origin.call(
            partial(check, own, *more), partial(origin.line_of, own.__name__, attribute)
        )

    checked("", _require_decorator)
    known = {field.name: field for field in fields(own)}
    parameters = tuple(checked(name, _parameter, field) for name, field in known.items())
    for declared in parameters:
        checked(declared.name, _require_needs, declared, parameters)
    name, title, citation, explanation = (checked(text, _text, text) for text in _TEXTS)
    checked("name", _require_name)
    checked("search", _require_search)
    if line := unseeded_line(own, origin.file):
        raise origin.mistake(
            "These random numbers ignore the seed, so a run could not be repeated. Draw them from "
            "space.rng, as in space.rng.random(3).",
            line,
        )
    main = checked("main_parameters", _main_parameters)
    checked("__init__", lambda own: own(**{p.name: p.default for p in parameters}))
    checked("preset", preset_of, _USUAL_UNITS)
    return Declaration(origin, own.__name__, name, title, citation, explanation, parameters, main)


def preset_of(own: type[Algorithm], units: int) -> dict[str, Value]:
    if not inspect.ismethod(own.preset) and len(inspect.signature(own.preset).parameters) != 1:
        raise InputError("Write preset as preset(cls, units), with @classmethod above it.")
    preset = own.preset(units)
    if not isinstance(preset, Mapping):
        raise InputError(f"preset gives {preset!r:.40}. It must give a dict of settings.")
    known = {declared.name: declared for declared in (*own.parameters(), *Options.parameters())}
    for name in preset:
        if name not in known:
            raise InputError(f"preset has no setting {name!r:.40}. {suggest(str(name), known)}")
    try:
        return {str(name): known[name].read(value) for name, value in preset.items()}
    except InputError as error:
        raise InputError(f"In the preset for {count(units, 'unit')}, {error}") from None


def _require_decorator(own: type[Algorithm]) -> None:
    """Without it, a parameter or a new default for an inherited one would be passed over."""
    for owner in own.__mro__:
        inherited = getattr(owner, "__dataclass_fields__", {}).keys() & {
            f.name for f in fields(own)
        }
        for name, value in vars(owner).items():
            undeclared = name in inherited and name not in inspect.get_annotations(owner)
            if "__dataclass_fields__" in vars(owner):
                if undeclared:
                    raise InputError(f"To change {name}, declare it anew with parameter(...).")
            elif isinstance(value, Field) or name in inherited:
                raise InputError(f"{owner.__name__} sets {name}, so it needs {DECORATOR} above it.")


def _text(own: type[Algorithm], attribute: str) -> str:
    text = getattr(own, attribute, None)
    if not (isinstance(text, str) and text.strip()):
        raise InputError(f'{own.__name__} needs some text as its {attribute}: {attribute} = "...".')
    if len(text) > _TEXTS[attribute]:
        raise InputError(f"The {attribute} may have at most {_TEXTS[attribute]:,} characters.")
    return inspect.cleandoc(text) if attribute == "explanation" else " ".join(text.split())


def _require_name(own: type[Algorithm]) -> None:
    if not _WORD.fullmatch(own.name):
        raise InputError(f"The name is {own.name!r}. Use small letters, digits, - and _ only.")
    if own.name in BUILT_IN:
        raise InputError(f"The name {own.name!r} is a built-in algorithm's. Give it its own.")


def _require_search(own: type[Algorithm]) -> None:
    if "search" in own.__abstractmethods__:
        raise InputError(f"{own.__name__} needs a method search(self, space).")
    if not inspect.isgeneratorfunction(inspect.unwrap(own.search)):
        raise InputError("search never yields. It must yield a Step once an iteration.")


def _main_parameters(own: type[Algorithm]) -> tuple[str, ...]:
    known, main = [field.name for field in fields(own)], own.main_parameters
    if not isinstance(main, tuple | list) or not all(name in known for name in main):
        raise InputError(f"main_parameters must be a tuple of names from {tuple(known)}.")
    return tuple(map(str, main))


def _parameter(own: type[Algorithm], field: Field[Any]) -> Parameter:
    name, given = field.name, field.metadata.get("parameter")
    if given is None and name in _TAKEN:
        raise InputError(f"Write {name} = ... without a type, or it is taken for a parameter.")
    if given is None:
        raise InputError(
            f"Declare {name} with parameter(default, label, meaning, limits), or drop its type to "
            "make it a constant."
        )
    if name in Options().values():
        raise InputError(f"Every search has the option {name}. Give this parameter another name.")
    if name in _TAKEN or name.startswith("_"):
        raise InputError(f"A parameter cannot be called {name}. Give it another name.")
    if not all(isinstance(text, str) and text.strip() for text in (given.label, given.meaning)):
        raise InputError(f"{name} needs a label and a meaning, as text, after its default.")
    kind = Parameter(name, "", "", given.default, _limits(name, given), _choices(name, given))
    if not (kind.limits or kind.choices or isinstance(given.default, bool)):
        raise InputError(f"{name} needs limits, such as (0.0, 1.0), or choices, or to be a bool.")
    label, meaning = " ".join(given.label.split()), str(given.meaning)
    default, needs = kind.read(given.default), _needs(name, given)
    return Parameter(name, label, meaning, default, kind.limits, kind.choices, needs)


def _limits(name: str, given: Parameter) -> tuple[float, float] | None:
    limits: Any = given.limits
    if limits is None:
        return None
    pair = isinstance(limits, tuple | list) and [isinstance(n, Real) for n in limits] == [True] * 2
    if not (pair and -_LARGEST <= limits[0] < limits[1] <= _LARGEST):
        raise InputError(f"The limits of {name} must be two finite numbers, the lower first.")
    low, high = limits
    if given.whole and (isinstance(high, float) or isinstance(given.default, float)):
        raise InputError(
            f"The limits of {name} make it a whole number. Write ({float(low)}, {float(high)}) to "
            "allow fractions."
        )
    if given.default is None and low < 0:
        raise InputError(f"{name} may be left out, so its limits cannot be negative.")
    return (int(low), int(high)) if given.whole else (float(low), float(high))


def _choices(name: str, given: Parameter) -> tuple[str, ...]:
    choices: Any = given.choices
    words = isinstance(choices, tuple | list) and all(
        isinstance(word, str) and _WORD.fullmatch(word) for word in choices
    )
    if not words:
        raise InputError(f"The choices of {name} must be a tuple of single words in small letters.")
    if choices and given.limits:
        raise InputError(f"{name} has both limits and choices. Keep one.")
    return tuple(map(str, choices))


def _needs(name: str, given: Parameter) -> tuple[str, tuple[Value, ...]] | None:
    match given.needs:
        case None:
            return None
        case (str(other), [_, *_] as values):
            return other, tuple(values)
    raise InputError(f'What {name} needs must be like ("rule", ("greedy",)).')


def _require_needs(own: type[Algorithm], declared: Parameter, all_: tuple[Parameter, ...]) -> None:
    if declared.needs:
        known = {other.name: other for other in (*all_, *Options.parameters())}
        name, values = declared.needs
        if name not in known:
            raise InputError(f"{declared.name} needs {name!r:.40}. {suggest(name, known)}")
        if any(known[name].read(value) != value for value in values):
            raise InputError(f"{declared.name} needs a value that {name} never has.")
