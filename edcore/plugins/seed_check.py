"""Finding where an algorithm draws random numbers that a run's seed does not decide."""

import dis
import inspect
from collections.abc import Iterator
from random import Random
from types import CodeType, FunctionType, ModuleType
from typing import Any

from numpy.random import Generator, RandomState, default_rng

_GENERATORS = Random, RandomState, Generator


def find_unseeded_line(algorithm: type, file: str) -> int | None:
    """Return a line that uses random numbers other than the run's, or None if there is none.

    The class is searched, and so are the functions and classes of `file` that it uses.
    """
    pending: list[object] = [*algorithm.__mro__]
    seen = set[object]()
    while pending:
        definition = pending.pop()
        if isinstance(definition, classmethod | staticmethod):
            definition = definition.__func__
        if not isinstance(definition, type | FunctionType) or definition in seen:
            continue
        seen.add(definition)
        if isinstance(definition, type):
            pending += vars(definition).values()
        elif definition.__code__.co_filename == file:
            for line, used in _globals_used(definition.__code__, definition.__globals__):
                if _is_unseeded(used):
                    return line
                pending.append(used)
    return None


def _is_unseeded(used: object) -> bool:
    """Tell whether this is a random generator, one of its methods, or a way to make one."""
    source = used.__self__ if inspect.isbuiltin(used) or inspect.ismethod(used) else used
    return isinstance(source, _GENERATORS) or any(
        used is factory for factory in (default_rng, Random, RandomState)
    )


def _globals_used(
    code: CodeType, global_names: dict[str, Any]
) -> Iterator[tuple[int | None, object]]:
    """Yield each instruction's line and the global that it loads, such as np.random.rand, if any.

    Bytecode is read because a class may have no source text.
    """
    used: object = None
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            used = global_names.get(instruction.argval)
        elif instruction.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(used, ModuleType):
            used = getattr(used, instruction.argval, None)
        else:
            used = None
        yield instruction.positions.lineno if instruction.positions else None, used
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _globals_used(inner, global_names)
