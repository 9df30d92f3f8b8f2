"""Parameters declared once: validation, forms, `--set` and the docs all read the declaration."""

from dataclasses import dataclass, field, fields, replace
from functools import lru_cache
from numbers import Real
from typing import Any

from edcore.errors import InputError
from edcore.text import number, suggest

Value = bool | int | float | str | None

_SWITCH = dict.fromkeys(("true", "on", "yes", "1"), True) | dict.fromkeys(
    ("false", "off", "no", "0"), False
)


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    meaning: str
    default: Value
    """None makes the parameter optional."""
    limits: tuple[float, float] | None = None
    """For a number. Whole-number limits make it a whole number."""
    choices: tuple[str, ...] = ()
    needs: tuple[str, tuple[Value, ...]] | None = None
    """Another parameter, and the values of it under which this one has an effect."""

    @property
    def whole(self) -> bool:
        return self.limits is not None and isinstance(self.limits[0], int)

    @property
    def accepts(self) -> str:
        """The values allowed, in words."""
        if self.limits is None:
            return ", ".join(self.choices) or "true or false"
        low, high = map(number, self.limits)
        return f"a {'whole ' if self.whole else ''}number from {low} to {high}"

    def read(self, value: object) -> Value:
        """The value, or its text, as this parameter's type. Raises InputError when it won't do."""
        word = str(value).strip().lower()
        if self.default is None and word in ("none", ""):
            return None
        if self.choices:
            if word not in self.choices:
                raise InputError(f"{self.name} is {value!r:.40}. {suggest(word, self.choices)}")
            return word
        read = _SWITCH.get(word) if self.limits is None else self._number(value, *self.limits)
        if read is None:
            raise InputError(f"{self.name} is {value!r:.40}. It must be {self.accepts}.")
        return read

    def _number(self, value: object, low: float, high: float) -> float | None:
        if isinstance(value, bool) or not isinstance(value, str | Real):
            return None
        try:
            read = float(value)
        except (ValueError, OverflowError):
            return None
        if not low <= read <= high or (self.whole and not read.is_integer()):
            return None
        return int(read) if self.whole else read


def parameter(
    default: Value,
    label: str,
    meaning: str,
    limits: tuple[float, float] | None = None,
    *,
    choices: tuple[str, ...] = (),
    needs: tuple[str, tuple[Value, ...]] | None = None,
) -> Any:
    """Declare a field of a Tunable dataclass."""
    declared = Parameter("", label, meaning, default, limits, choices, needs)
    return field(default=default, metadata={"parameter": declared})


@dataclass(frozen=True, kw_only=True)
class Tunable:
    """A frozen dataclass whose fields are all declared with `parameter`, and checked when made."""

    def __post_init__(self) -> None:
        for declared in self.parameters():
            object.__setattr__(self, declared.name, declared.read(getattr(self, declared.name)))

    @classmethod
    def parameters(cls) -> tuple[Parameter, ...]:
        owner: type = cls
        return _declared(owner)

    def values(self) -> dict[str, Value]:
        return {declared.name: getattr(self, declared.name) for declared in self.parameters()}


@lru_cache(maxsize=256)
def _declared(owner: type) -> tuple[Parameter, ...]:
    return tuple(replace(f.metadata["parameter"], name=f.name) for f in fields(owner))
