"""A user's own algorithm, from a file or a class.

The rest of the program never holds that class, but a stand-in that is made from its declaration.
So the user's code runs only to be read, to search or to give a preset, and always supervised.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, make_dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar

from edcore.errors import InputError
from edcore.method import Algorithm, Space, Step, Value
from edcore.plugins.declaration import Declaration, declaration_of, preset_of
from edcore.plugins.source import PluginSource
from edcore.plugins.supervision import supervised


@dataclass(frozen=True, kw_only=True)
class Plugin(Algorithm):
    """The base of every stand-in. One from a file is pickled with the file's contents."""

    declared: ClassVar[Declaration]

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        origin, line = cls.declared.source, partial(cls.declared.line_of, "preset")
        return origin.call(partial(preset_of, origin.algorithm(), units), line)

    def search(self, space: Space) -> Iterator[Step]:
        return supervised(self.declared, self.values(), space)

    def __reduce__(self) -> tuple[Any, ...]:
        return _made, (self.declared, self.values())


def plugin_from_file(path: Path) -> Plugin:
    """Runs the file. Raises InputError, with the line, for any mistake in it."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from None
    return _made(declaration_of(PluginSource(path.name, source)), {})


def plugin_from_class(given: type) -> Plugin:
    return _made(declaration_of(PluginSource.of(given)), {})


def _made(declared: Declaration, values: dict[str, Value]) -> Plugin:
    return _stand_in(declared)(**values)


@lru_cache(maxsize=1_000)
def _stand_in(declared: Declaration) -> type[Plugin]:
    said = ("name", "title", "citation", "explanation", "main_parameters")
    return make_dataclass(
        declared.class_name,
        [
            (own.name, Value, field(default=own.default, metadata={"parameter": own}))
            for own in declared.parameters
        ],
        bases=(Plugin,),
        namespace={"declared": declared} | {name: getattr(declared, name) for name in said},
        frozen=True,
        kw_only=True,
    )
