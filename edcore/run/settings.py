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
_FIRST_RELEASES_OWN: dict[str, dict[str, Value]] = {
    "pso": {"c1": 2.0, "c2": 2.0},
    "gsa": {"g0": 1.0, "alpha": 20.0},
}


@dataclass(frozen=True)
class Setup:
    method: Method
    options: Options

    @classmethod
    def of(cls, algorithm: str, /, **settings: object) -> "Setup":
        """From an algorithm's name, and any of its parameters or the shared options by name.

        It never opens a file, so the name may come from anyone.
        """
        if algorithm not in METHODS:
            raise InputError(
                f"There is no algorithm {algorithm!r:.40}. {suggest(algorithm, METHODS)}"
            )
        return cls(METHODS[algorithm](), Options()).changed(**settings)

    @classmethod
    def stored(cls, algorithm: str, /, **settings: object) -> "Setup":
        """From settings that were saved: any that they lack is as in the first release."""
        return cls.of(algorithm, **(first_release_defaults(algorithm) | settings))

    def changed(self, /, **settings: Any) -> "Setup":
        known = self.values()
        for name in settings:
            if name not in known:
                raise InputError(
                    f"{self.method.name} has no setting {name!r:.40}. {suggest(name, known)}"
                )
        own = {name: settings.pop(name) for name in self.method.values() if name in settings}
        return Setup(replace(self.method, **own), replace(self.options, **settings))

    def suited_to(self, scale: Scale) -> "Setup":
        """With the settings that follow a case's size filled in."""
        own = self.options
        return self.changed(penalty=own.penalty_at(scale), tolerance=own.tolerance_at(scale))

    def values(self) -> dict[str, Value]:
        return self.method.values() | self.options.values()

    def parameters(self) -> tuple[Parameter, ...]:
        return self.method.parameters() + self.options.parameters()

    def uses(self, declared: Parameter) -> bool:
        """Whether the other settings let this one have an effect."""
        return declared.needs is None or self.values()[declared.needs[0]] in declared.needs[1]

    def non_defaults(self) -> dict[str, Value]:
        """The settings that are not at their defaults."""
        defaults = Setup(type(self.method)(), Options()).values()
        return {name: value for name, value in self.values().items() if value != defaults[name]}


def first_release_defaults(algorithm: str) -> dict[str, Value]:
    """How an algorithm's settings were in the first release, where their defaults differ now."""
    setup = Setup.of(algorithm)
    now = setup.values() if algorithm in BUILT_IN else setup.options.values()
    then = _FIRST_RELEASE | _FIRST_RELEASES_OWN.get(algorithm, {})
    return {name: value for name, value in then.items() if now.get(name, value) != value}
