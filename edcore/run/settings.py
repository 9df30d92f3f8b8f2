"""A method with all its settings: with a case, everything needed to repeat a run."""

from dataclasses import dataclass, replace
from typing import Any

from edcore.algorithms import BUILT_IN, METHODS
from edcore.case import Scale
from edcore.errors import InputError
from edcore.method import Method, Options, Parameter, Value
from edcore.text import suggest

_FIRST_RELEASE: dict[str, Value] = {
    "at_limit": "keep",
    "first_velocity": "rest",
    "penalty": 100.0,
    "tolerance": 0.1,
}
_FIRST_RELEASE_BY_ALGORITHM: dict[str, dict[str, Value]] = {
    "pso": {"c1": 2.0, "c2": 2.0},
    "gsa": {"g0": 1.0, "alpha": 20.0},
}


@dataclass(frozen=True)
class Setup:
    """A method with its parameters, and the options that every search shares."""

    method: Method
    options: Options

    @classmethod
    def of(cls, algorithm: str, /, **settings: object) -> "Setup":
        """Make a Setup from an algorithm's name, and any parameters or shared options by name.

        It never opens a file, so the name may come from anyone.
        """
        if algorithm not in METHODS:
            raise InputError(
                f"There is no algorithm {algorithm!r:.40}. {suggest(algorithm, METHODS)}"
            )
        return cls(METHODS[algorithm](), Options()).with_settings(**settings)

    @classmethod
    def from_saved(cls, algorithm: str, /, **settings: object) -> "Setup":
        """Make a Setup from saved settings. Missing ones get the first release's default."""
        return cls.of(algorithm, **(first_release_defaults(algorithm) | settings))

    def with_settings(self, /, **settings: Any) -> "Setup":
        """Return a copy with those settings changed. Raises InputError for a bad name or value."""
        known = self.values()
        for name in settings:
            if name not in known:
                raise InputError(
                    f"{self.method.name} has no setting {name!r:.40}. {suggest(name, known)}"
                )
        parameters = {name: settings.pop(name) for name in self.method.values() if name in settings}
        return Setup(replace(self.method, **parameters), replace(self.options, **settings))

    def with_defaults_for(self, scale: Scale) -> "Setup":
        """Return a copy with the defaults that follow a case's size filled in."""
        penalty, tolerance = self.options.penalty_at(scale), self.options.tolerance_at(scale)
        return self.with_settings(penalty=penalty, tolerance=tolerance)

    def values(self) -> dict[str, Value]:
        return self.method.values() | self.options.values()

    def parameters(self) -> tuple[Parameter, ...]:
        return self.method.parameters() + self.options.parameters()

    def uses(self, parameter: Parameter) -> bool:
        """Tell whether the other settings let this parameter have an effect."""
        if parameter.needs is None:
            return True
        name, enabling_values = parameter.needs
        return self.values()[name] in enabling_values

    def non_defaults(self) -> dict[str, Value]:
        """Return the settings that are not at their defaults."""
        defaults = Setup(type(self.method)(), Options()).values()
        return {name: value for name, value in self.values().items() if value != defaults[name]}


def first_release_defaults(algorithm: str) -> dict[str, Value]:
    """Return the first release's defaults for an algorithm, where they differ from the current."""
    setup = Setup.of(algorithm)
    current = setup.values() if algorithm in BUILT_IN else setup.options.values()
    first = _FIRST_RELEASE | _FIRST_RELEASE_BY_ALGORITHM.get(algorithm, {})
    return {name: value for name, value in first.items() if current.get(name, value) != value}
