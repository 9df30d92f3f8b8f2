"""Parameters declared once: validation, forms, `--set` and the docs all read the declaration."""

from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from numbers import Real
from typing import Any

from edcore.errors import InputError
from edcore.text import number, suggest

Value = bool | int | float | str | None

_BOOLEAN_WORDS = dict.fromkeys(("true", "on", "yes", "1"), True) | dict.fromkeys(
    ("false", "off", "no", "0"), False
)


@dataclass(frozen=True)
class Parameter:
    """The declaration of one setting. See `parameter`."""

    name: str
    label: str
    meaning: str
    default: Value
    """None makes the parameter optional."""
    limits: tuple[float, float] | None = None
    """The range of a number. Integer limits make it an integer."""
    choices: tuple[str, ...] = ()
    needs: tuple[str, tuple[Value, ...]] | None = None
    """Another parameter, and the values of it under which this one has an effect."""

    @property
    def is_integer(self) -> bool:
        return self.limits is not None and isinstance(self.limits[0], int)

    @property
    def accepts(self) -> str:
        """The values allowed, in words."""
        if self.limits is None:
            return ", ".join(self.choices) or "true or false"
        low, high = map(number, self.limits)
        return f"a {'whole ' if self.is_integer else ''}number from {low} to {high}"

    def read(self, value: object) -> Value:
        """Convert a value, or its text, to this parameter's type. Raises InputError if invalid."""
        word = str(value).strip().lower()
        if self.default is None and word in ("none", ""):
            return None
        if self.choices:
            if word not in self.choices:
                raise InputError(f"{self.name} is {value!r:.40}. {suggest(word, self.choices)}")
            return word
        limits = self.limits
        parsed = _BOOLEAN_WORDS.get(word) if limits is None else self._read_number(value, *limits)
        if parsed is None:
            raise InputError(f"{self.name} is {value!r:.40}. It must be {self.accepts}.")
        return parsed

    def _read_number(self, value: object, low: float, high: float) -> float | None:
        if isinstance(value, bool) or not isinstance(value, str | Real):
            return None
        try:
            parsed = float(value)
        except (ValueError, OverflowError):
            return None
        if not low <= parsed <= high or (self.is_integer and not parsed.is_integer()):
            return None
        return int(parsed) if self.is_integer else parsed


def parameter(
    default: Value,
    label: str,
    meaning: str,
    limits: tuple[float, float] | None = None,
    *,
    choices: tuple[str, ...] = (),
    needs: tuple[str, tuple[Value, ...]] | None = None,
) -> Any:
    """Declare a setting of an `Algorithm`, from which its validation and its control follow.

    Args:
        default: The default value. None makes the setting optional.
        label: The name that users see.
        meaning: A sentence that explains it.
        limits: The lowest and highest values of a number. Integer limits make it an integer.
        choices: The words that it can be. With neither limits nor choices, it is a Boolean.
        needs: Another setting's name, and the values of it under which this one has an effect.

    Returns:
        A dataclass field.

    Example:
        >>> import edcore
        >>> from dataclasses import dataclass
        >>> @dataclass(frozen=True, kw_only=True)
        ... class HillClimb(edcore.Algorithm):
        ...     size: float = edcore.parameter(0.1, "Step", "The step size.", (0.0, 1.0))
        >>> HillClimb.size
        0.1
    """
    declaration = Parameter("", label, meaning, default, limits, choices, needs)
    return field(default=default, metadata={"parameter": declaration})


@dataclass(frozen=True, kw_only=True)
class Tunable:
    """A frozen dataclass whose fields are all declared with `parameter`, and checked when made."""

    def __post_init__(self) -> None:
        for declaration in self.parameters():
            object.__setattr__(
                self, declaration.name, declaration.read(getattr(self, declaration.name))
            )

    @classmethod
    def parameters(cls) -> tuple[Parameter, ...]:
        """Return the declaration of each parameter."""
        owner: type = cls  # Without this, mypy does not accept the class as a key of the cache.
        return _declared_parameters(owner)

    def values(self) -> dict[str, Value]:
        """Return each parameter's value, by name."""
        return {
            declaration.name: getattr(self, declaration.name) for declaration in self.parameters()
        }


@lru_cache(maxsize=256)
def _declared_parameters(owner: type) -> tuple[Parameter, ...]:
    return tuple(replace(f.metadata["parameter"], name=f.name) for f in fields(owner))
