"""Finding where an algorithm draws random numbers that a run's seed does not decide."""

import dis
import inspect
from collections.abc import Iterator
from random import Random
from types import CodeType, FunctionType, ModuleType
from typing import Any

from numpy.random import Generator, RandomState, default_rng

_GENERATORS = Random, RandomState, Generator


def unseeded_line(algorithm: type, file: str) -> int | None:
    """The first that it finds in the class, or in the file's functions that the class uses."""
    waiting: list[object] = [*algorithm.__mro__]
    seen = set[object]()
    while waiting:
        own = waiting.pop()
        own = getattr(own, "__func__", own) if isinstance(own, classmethod | staticmethod) else own
        if not isinstance(own, type | FunctionType) or own in seen:
            continue
        seen.add(own)
        if isinstance(own, type):
            waiting += vars(own).values()
        elif own.__code__.co_filename == file:
            for line, used in _globals_used(own.__code__, own.__globals__):
                if _is_unseeded(used):
                    return line
                waiting.append(used)
    return None


def _is_unseeded(used: object) -> bool:
    source = used.__self__ if inspect.isbuiltin(used) or inspect.ismethod(used) else used
    return isinstance(source, _GENERATORS) or any(
        used is maker for maker in (default_rng, Random, RandomState)
    )


def _globals_used(code: CodeType, names: dict[str, Any]) -> Iterator[tuple[int | None, object]]:
    """Such as np, np.random and np.random.rand. Compiled code is read, as a class may lack text."""
    used: object = None
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            used = names.get(step.argval)
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(used, ModuleType):
            used = getattr(used, step.argval, None)
        else:
            used = None
        yield step.positions.lineno if step.positions else None, used
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _globals_used(inner, names)
