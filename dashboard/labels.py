"""Algorithms and their settings in plain words."""

from collections.abc import Iterable, Sequence

from edcore.algorithms import METHODS, SEARCHES
from edcore.method import Algorithm, Parameter, Value
from edcore.plugins import Plugin
from edcore.run import Setup
from edcore.text import number

NAMES = {name: method.title for name, method in METHODS.items()} | {"exact": "Exact method"}
"""The exact method's own title, beside a result, would claim a proof that it may not have made."""
TITLES = NAMES | {name: f"{NAMES[name]} ({name.upper()})" for name in SEARCHES}
TITLES["random"] = f"{NAMES['random']} (the baseline)"
"""For choosing from, with the short names that the papers use."""
SEARCH_TITLES = {name: TITLES[name] for name in SEARCHES}

HANDLINGS = {
    "auto": "Whichever suits the case",
    "repair": "Share out the shortfall",
    "valve": "Move to valve points",
    "slack": "Leave the rest to one unit",
    "penalty": "Charge for imbalance",
    "feasibility": "Prefer the balanced",
}
ABOUT_HANDLINGS = """How a search keeps the balance. It often matters more than the algorithm.
- **Share out the shortfall** (`repair`) spreads any imbalance over the units.
- **Move to valve points** (`valve`) also drops each unit into its nearest valley.
- **Leave the rest to one unit** (`slack`) has the widest unit make up the balance, if it can.
- **Charge for imbalance** (`penalty`) adds to the cost, and so ends slightly out of balance.
- **Prefer the balanced** (`feasibility`) ranks them ahead of all others.
- **Whichever suits the case** (`auto`) is `valve` where ripples are strong, or else `repair`."""


def add_algorithm(own: Plugin) -> None:
    """From now on it can be asked for by name. Raises InputError if another has that name."""
    name, origin = own.name, own.declared.source
    if name in METHODS:
        taken = f"The name {name!r} is taken by {TITLES[name]}."
        raise origin.mistake(taken, own.declared.line_of("name"))
    METHODS[name] = type(own)
    TITLES[name] = SEARCH_TITLES[name] = f"{own.title} ({origin.file})"
    NAMES[name] = TITLES[name] if own.title in NAMES.values() else own.title


def known_as(name: str) -> str:
    """What to give `edcore`: for somebody's own algorithm, the name of its file."""
    method = METHODS[name]
    return method.declared.source.file if issubclass(method, Plugin) else name


def value_in_words(name: str, value: Value) -> str:
    if name == "constraints":
        return HANDLINGS[str(value)]
    if value is None:
        return "not set"
    if isinstance(value, bool):
        return "on" if value else "off"
    return str(value) if isinstance(value, str) or name == "seed" else number(value)


def setting_in_words(declared: Parameter, value: Value) -> str:
    """Such as "c2 = 0.5", "mutation off" or "move to valve points"."""
    said = value_in_words(declared.name, value)
    if declared.name == "constraints":
        return said.lower()
    symbol = declared.label.endswith(f" {declared.name}")
    label = declared.name if symbol else declared.label[0].lower() + declared.label[1:]
    return f"{label} {said}" if said in ("on", "off", "not set") else f"{label} = {said}"


def effective(setup: Setup) -> dict[str, Value]:
    """The settings that can affect its result."""
    searching = isinstance(setup.method, Algorithm)
    declared = setup.parameters() if searching else setup.method.parameters()
    values = setup.values() | {"iterations": setup.options.iteration_limit}
    return {own.name: values[own.name] for own in declared if setup.uses(own)}


def described(setup: Setup, names: Iterable[str], *, titled: bool = True) -> str:
    """Its algorithm's title, and those of its settings."""
    declared, values = {own.name: own for own in setup.parameters()}, effective(setup)
    parts = [setting_in_words(declared[name], values[name]) for name in names if name in values]
    return ", ".join([NAMES[setup.method.name]] * (titled or not parts) + parts)


def distinct_labels(setups: Sequence[Setup]) -> list[str]:
    """Each by where it departs from the first of its algorithm, or in the shared options from the
    first of all. A first one says what it has instead. Algorithms are named if they differ."""
    values, algorithms = list(map(effective, setups)), [s.method.name for s in setups]
    first_search = next((k for k, own in enumerate(values) if "seed" in own), 0)
    named: list[set[str]] = [set() for _ in setups]
    for k, setup in enumerate(setups):
        for name, value in values[k].items():
            shared = name in setup.options.values()
            first = first_search if shared else algorithms.index(algorithms[k])
            if values[first].get(name, setups[first].values()[name]) != value:
                named[k].add(name)
                named[first].add(name)
    titled = len(set(algorithms)) > 1
    return [
        described(setup, [name for name in own if name in names], titled=titled)
        for setup, own, names in zip(setups, values, named, strict=True)
    ]
