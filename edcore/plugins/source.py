"""Where an algorithm's code is, and calling that code so that a mistake names its file and line."""

import ast
import inspect
import linecache
import sys
import threading
from collections.abc import Callable
from contextlib import nullcontext, redirect_stdout, suppress
from pathlib import PurePath
from traceback import format_exception_only, walk_tb
from types import ModuleType
from typing import NamedTuple, TypeVar

from edcore.errors import InputError
from edcore.method import Algorithm
from edcore.plugins.watchdog import Overdue, in_time
from edcore.text import listed

T = TypeVar("T")

DECORATOR = "@dataclass(frozen=True, kw_only=True)"
_MODULE = "_own_algorithm"
_HINTS = {
    "non-frozen dataclass": f"Write {DECORATOR}.",
    "has no type annotation": "Give it one, as in size: float = parameter(...).",
    "cannot assign to field": "Keep what changes in the variables of search.",
    "read-only": "Change a copy of it, made with .copy().",
    "No module named": "An algorithm is one file, which imports only what is installed.",
}


class PluginError(InputError):
    """One that already names its file."""


class PluginSource(NamedTuple):
    """A file's name and contents, which any process can run; or else a class, and its file."""

    file: str
    source: bytes = b""
    given: type | None = None

    @classmethod
    def of(cls, given: type) -> "PluginSource":
        module = sys.modules.get(given.__module__)
        # A notebook's module has no file, but each cell's functions do.
        written = (own for name, own in vars(given).items() if not name.startswith("__"))
        files = (inspect.getfile(own) for own in written if inspect.isfunction(own))
        file = getattr(module, "__file__", None) or next(files, given.__name__)
        return cls(file, "".join(linecache.getlines(file)).encode(), given)

    def algorithm(self) -> type[Algorithm]:
        """A file is run afresh, so that no run depends on what an earlier one left behind."""
        found = [self.given] if self.given else self._classes(self.call(self._executed))
        if not (found and issubclass(found[0], Algorithm)):
            raise self.mistake("There is no class that extends edcore.Algorithm.", 1)
        if len(found) > 1:
            raise self.mistake(
                f"A file holds one algorithm, but this has {listed([c.__name__ for c in found])}.",
                self.line_of(found[1].__name__),
            )
        return found[0]

    def call(self, call: Callable[[], T], line: Callable[[], int | None] = lambda: None) -> T:
        """`line` is blamed for an error that passes through none of the file's own."""
        # Standard output may be for JSON. All threads share it, so only one may move it.
        aside = not self.given and threading.current_thread() is threading.main_thread()
        try:
            with redirect_stdout(sys.stderr) if aside else nullcontext():
                return in_time(call)
        except (KeyboardInterrupt, PluginError):
            raise
        except BaseException as error:
            frames = walk_tb(error.__traceback__)
            lines = [at for frame, at in frames if frame.f_code.co_filename == self.file]
            if isinstance(error, SyntaxError) and error.filename == self.file:
                lines.append(error.lineno or 1)
            raise self.mistake(_in_words(error), lines[-1] if lines else line()) from error

    def mistake(self, message: str, line: int | None) -> PluginError:
        where = f", line {line}" if line else ""
        return PluginError(f"{PurePath(self.file).name}{where}: {message}")

    def line_of(self, class_name: str, attribute: str = "") -> int | None:
        """Where the class sets that attribute, or else where it begins."""
        with suppress(SyntaxError, ValueError):
            for node in reversed(list(ast.walk(ast.parse(self.source)))):
                if isinstance(node, ast.ClassDef) and node.name == class_name:
                    setting = (own for own in reversed(node.body) if attribute in _names_set(own))
                    return next(setting, node).lineno
        return None

    def _executed(self) -> ModuleType:
        module = sys.modules[_MODULE] = ModuleType(_MODULE)  # A dataclass looks its module up.
        exec(compile(self.source, self.file, "exec", dont_inherit=True), vars(module))
        return module

    @staticmethod
    def _classes(module: ModuleType) -> list[type]:
        """The algorithms that it defines, but for a nameless base of another."""
        classes = dict.fromkeys(filter(inspect.isclass, vars(module).values()))
        own = [c for c in classes if issubclass(c, Algorithm) and c.__module__ == _MODULE]
        bases = {base for c in own for base in c.__mro__[1:]}
        return [c for c in own if c not in bases or "name" in vars(c)]


def _names_set(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _in_words(error: BaseException) -> str:
    if isinstance(error, Overdue):
        return (
            f"It was stopped here after {error}. Is there a loop that never ends, or never yields?"
        )
    if isinstance(error, SystemExit):
        return "It tries to end the program. A search never decides when to stop."
    if isinstance(error, InputError):
        return str(error)
    said = error.msg if isinstance(error, SyntaxError) else _message(error)
    if isinstance(error, ImportError):
        said = said.removesuffix(f" ({error.path})")  # A visitor has no use for the host's path.
    hints = [hint for sign, hint in _HINTS.items() if sign in said]
    headed = ": ".join(filter(None, [type(error).__name__, " ".join(said.split())[:300]]))
    return " ".join([headed if headed.endswith((".", "?")) else f"{headed}.", *hints[:1]])


def _message(error: BaseException) -> str:
    """Not `str`, which a file's own exception could make fail."""
    return format_exception_only(error)[0].partition(": ")[2].strip()
