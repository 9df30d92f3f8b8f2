"""Making a plugin, which is an algorithm that a user wrote, from a file or a class.

The rest of the program never holds the user's class, only a proxy built from its declaration. So
the user's code runs only to be loaded, to search or to give a preset, and is always supervised.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, make_dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, ClassVar

from edcore.errors import InputError
from edcore.method import Algorithm, Space, Step, Value
from edcore.plugins.declaration import Declaration, read_declaration, read_preset
from edcore.plugins.source import PluginSource
from edcore.plugins.supervision import supervise_search


@dataclass(frozen=True, kw_only=True)
class Plugin(Algorithm):
    """The base class of every proxy. A plugin from a file is pickled with the file's contents."""

    declared: ClassVar[Declaration]

    @classmethod
    def preset(cls, units: int) -> dict[str, Value]:
        source = cls.declared.source
        line = partial(cls.declared.line_of, "preset")
        return source.call(partial(read_preset, source.load_class(), units), line)

    def search(self, space: Space) -> Iterator[Step]:
        return supervise_search(self.declared, self.values(), space)

    def __reduce__(self) -> tuple[Any, ...]:
        return _make_plugin, (self.declared, self.values())


def plugin_from_file(path: Path) -> Plugin:
    """Run a Python file and return its algorithm. A mistake raises InputError, with the line."""
    try:
        contents = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from None
    return _make_plugin(read_declaration(PluginSource(path.name, contents)), {})


def plugin_from_class(algorithm: type) -> Plugin:
    """Check a subclass of Algorithm, and return a plugin that runs it under supervision."""
    return _make_plugin(read_declaration(PluginSource.from_class(algorithm)), {})


def _make_plugin(declared: Declaration, values: dict[str, Value]) -> Plugin:
    return _proxy_class(declared)(**values)


@lru_cache(maxsize=1_000)
def _proxy_class(declared: Declaration) -> type[Plugin]:
    """Build a subclass of Plugin with the same name, texts and parameters as the user's class."""
    copied = ("name", "title", "citation", "explanation", "main_parameters")
    return make_dataclass(
        declared.class_name,
        [
            (p.name, Value, field(default=p.default, metadata={"parameter": p}))
            for p in declared.parameters
        ],
        bases=(Plugin,),
        namespace={"declared": declared} | {name: getattr(declared, name) for name in copied},
        frozen=True,
        kw_only=True,
    )
