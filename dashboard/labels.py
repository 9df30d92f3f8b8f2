"""The labels that the pages give to algorithms, their settings and their runs."""

from collections.abc import Iterable, Sequence
from itertools import chain

from edcore.algorithms import BUILT_IN, METHODS, SEARCHES
from edcore.method import Algorithm, Parameter, Value
from edcore.plugins import Plugin
from edcore.run import Setup
from edcore.text import number

_NAMES_AND_MEANINGS = {
    "exact": ("Branch and bound", "exact"),
    "pso": ("PSO", "particle swarm optimisation"),
    "growing-pso": ("Growing PSO", "growing particle swarm"),
    "fapso": ("FAPSO", "fuzzy adaptive particle swarm"),
    "napso": ("NAPSO", "new adaptive particle swarm"),
    "mpso": ("MPSO", "modified particle swarm"),
    "gsa": ("GSA", "gravitational search algorithm"),
    "psogsa": ("PSOGSA", "hybrid of PSO and GSA"),
    "ica": ("ICA", "imperialist competitive algorithm"),
    "fast-cpso": ("Fast-CPSO", "fast constrained particle swarm"),
    "de": ("DE", "differential evolution"),
    "ga": ("GA", "genetic algorithm"),
    "random": ("Random search", "baseline"),
}
"""A method that is not listed here is shown by its title."""

_GROUPS = {
    "Exact and classical": ("exact", "lambda"),
    "Particle swarms": ("pso", "growing-pso", "fapso", "napso", "mpso", "fast-cpso"),
    "Gravitational search": ("gsa", "psogsa"),
    "Evolutionary": ("de", "ga", "ica"),
    "Baseline": ("random",),
}
"""The built-in algorithms by family, in the order in which they are listed."""

_PROPER_NAMES = ("Gaussian",)
"""Words of a parameter's label that keep their capital letter in mid-sentence."""

_METHOD_TITLES = {name: method.title for name, method in METHODS.items()}

NAMES = _METHOD_TITLES | {name: short for name, (short, _) in _NAMES_AND_MEANINGS.items()}
"""Each algorithm's usual abbreviation, for legends, lists of runs and tables."""
TITLES = _METHOD_TITLES | {
    name: f"{short} ({meaning})" for name, (short, meaning) in _NAMES_AND_MEANINGS.items()
}
"""The labels for choosing an algorithm. The abbreviation is first, in case the end is clipped."""
SEARCH_TITLES = {
    name: TITLES[name] for name in (*chain(*_GROUPS.values()), *SEARCHES) if name in SEARCHES
}
"""The titles of the searches alone, in the order of their groups."""

HANDLING_LABELS = {
    "auto": "Automatic",
    "repair": "Repair",
    "valve": "Repair to valve points",
    "slack": "Slack unit",
    "penalty": "Penalty function",
    "feasibility": "Feasibility rules",
}
"""The label of each method of constraint handling."""
HANDLING_HELP = """How a search keeps the power balance. It often matters more than the algorithm.
- **Repair** (`repair`) spreads any mismatch over the units.
- **Repair to valve points** (`valve`) also moves each unit to its nearest valve point.
- **Slack unit** (`slack`) lets the unit with the widest range cover the mismatch, if it can.
- **Penalty function** (`penalty`) adds a cost for the mismatch, so a small mismatch remains.
- **Feasibility rules** (`feasibility`) rank feasible dispatches ahead of all infeasible ones.
- **Automatic** (`auto`) is `valve` if the valve-point effect is strong, and otherwise `repair`."""
_VALUE_LABELS = {
    "constraints": HANDLING_LABELS,
    "at_limit": {"bounce": "Bounce back", "stop": "Stop at the limit", "keep": "Keep the velocity"},
    "first_velocity": {"rest": "At rest", "random": "Random"},
}
"""The labels of the values of each setting whose stored values do not explain themselves."""


def algorithm_groups() -> dict[str, list[str]]:
    """Return the names of all the algorithms, by the heading that they are listed under."""
    groups = {heading: list(names) for heading, names in _GROUPS.items()}
    grouped = {name for names in groups.values() for name in names}
    for name in METHODS:
        if name not in grouped:
            groups.setdefault("Other" if name in BUILT_IN else "Plugins", []).append(name)
    return groups


def add_algorithm(plugin: Plugin) -> None:
    """Register a plugin, so that it can be asked for by name.

    Raises InputError if another algorithm has that name.
    """
    name, source = plugin.name, plugin.declared.source
    if name in METHODS:
        message = f"The name {name!r} is taken by {TITLES[name]}."
        raise source.mistake(message, plugin.declared.line_of("name"))
    METHODS[name] = type(plugin)
    TITLES[name] = SEARCH_TITLES[name] = f"{plugin.title} ({source.file})"
    NAMES[name] = TITLES[name] if plugin.title in NAMES.values() else plugin.title


def edcore_name(name: str) -> str:
    """Return what `edcore` calls an algorithm: its name, or for a plugin the name of its file."""
    method = METHODS[name]
    return method.declared.source.file if issubclass(method, Plugin) else name


def describe_value(name: str, value: Value) -> str:
    """Return the text that shows the value of the named setting."""
    if label := _VALUE_LABELS.get(name, {}).get(str(value)):
        return label
    if value is None:
        return "not set"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, str) or name == "seed":
        return str(value)
    return number(value)


def describe_setting(parameter: Parameter, value: Value) -> str:
    """Describe a setting for a run's label, such as "c2 = 0.5", "mutation off" or "slack unit"."""
    text = describe_value(parameter.name, value)
    if parameter.name == "constraints":
        return "automatic constraint handling" if value == "auto" else text.lower()
    if parameter.name in _VALUE_LABELS:
        text = text.lower()
    if value is None or isinstance(value, bool):
        return f"{_inline_label(parameter)} {text}"
    return f"{_inline_label(parameter)} = {text}"


def _inline_label(parameter: Parameter) -> str:
    """Return a parameter's label as it is written within a list that is separated by commas.

    "Scale factor F" gives its symbol, "F". "Inertia weight, start" gives "inertia weight (start)".
    Only an ordinary word loses its capital letter: a symbol, abbreviation or name keeps it.
    """
    label, _, qualifier = parameter.label.partition(", ")
    first, *rest = label.split(" ")
    if rest and rest[-1].lower() == parameter.name:
        label = rest[-1]
    elif first.isascii() and first[1:].islower() and first not in _PROPER_NAMES:
        label = label[0].lower() + label[1:]
    return f"{label} ({qualifier})" if qualifier else label


def effective_settings(setup: Setup) -> dict[str, Value]:
    """Return the settings that can affect a setup's result."""
    is_search = isinstance(setup.method, Algorithm)
    parameters = setup.parameters() if is_search else setup.method.parameters()
    values = setup.values() | {"iterations": setup.options.iteration_limit}
    return {
        parameter.name: values[parameter.name] for parameter in parameters if setup.uses(parameter)
    }


def describe_setup(setup: Setup, names: Iterable[str], *, with_algorithm: bool = True) -> str:
    """Describe a setup by its algorithm and the named settings, such as "PSO, c2 = 0.5".

    The algorithm is always named if there is no setting to show.
    """
    parameters = {parameter.name: parameter for parameter in setup.parameters()}
    values = effective_settings(setup)
    parts = [describe_setting(parameters[name], values[name]) for name in names if name in values]
    if with_algorithm or not parts:
        parts.insert(0, NAMES[setup.method.name])
    return ", ".join(parts)


def distinct_labels(setups: Sequence[Setup]) -> list[str]:
    """Label each setup by the settings in which it differs from a baseline.

    For an algorithm's parameters, the baseline is the first setup of that algorithm. For the
    options that all searches share, it is the first search. A baseline's label gives its value
    of each such setting. Algorithms are named if there is more than one.
    """
    settings = [effective_settings(setup) for setup in setups]
    algorithms = [setup.method.name for setup in setups]
    first_search = next((k for k, values in enumerate(settings) if "seed" in values), 0)
    differing: list[set[str]] = [set() for _ in setups]
    for k, setup in enumerate(setups):
        for name, value in settings[k].items():
            is_shared = name in setup.options.values()
            baseline = first_search if is_shared else algorithms.index(algorithms[k])
            if settings[baseline].get(name, setups[baseline].values()[name]) != value:
                differing[k].add(name)
                differing[baseline].add(name)
    with_algorithm = len(set(algorithms)) > 1
    return [
        describe_setup(
            setup, [name for name in values if name in names], with_algorithm=with_algorithm
        )
        for setup, values, names in zip(setups, settings, differing, strict=True)
    ]
