"""Loading and calling a plugin's code, so that any error names its file and line."""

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
from edcore.plugins.watchdog import CallTimeout, call_with_timeout
from edcore.text import join_words

T = TypeVar("T")

DECORATOR = "@dataclass(frozen=True, kw_only=True)"
_MODULE = "_edcore_plugin"
_HINTS = {
    "non-frozen dataclass": f"Write {DECORATOR}.",
    "has no type annotation": "Give it one, as in size: float = parameter(...).",
    "cannot assign to field": "Keep what changes in the variables of search.",
    "read-only": "Change a copy of it, made with .copy().",
    "No module named": "An algorithm is one file, which imports only what is installed.",
}


class PluginError(InputError):
    """A mistake in a plugin. The message already names the file."""


class PluginSource(NamedTuple):
    """A plugin's file name and contents, which any process can run, or its class and file."""

    file: str
    contents: bytes = b""
    algorithm_class: type | None = None

    @classmethod
    def from_class(cls, algorithm_class: type) -> "PluginSource":
        """Return the source of a class that is already loaded."""
        module = sys.modules.get(algorithm_class.__module__)
        # A notebook's module has no file, but each cell's functions do.
        members = (
            member for name, member in vars(algorithm_class).items() if not name.startswith("__")
        )
        files = (inspect.getfile(member) for member in members if inspect.isfunction(member))
        file = getattr(module, "__file__", None) or next(files, algorithm_class.__name__)
        return cls(file, "".join(linecache.getlines(file)).encode(), algorithm_class)

    def load_class(self) -> type[Algorithm]:
        """Return the plugin's class. A file is run again each time, so runs share no state."""
        if self.algorithm_class:
            classes = [self.algorithm_class]
        else:
            classes = self._algorithms_in(self.call(self._execute))
        if not (classes and issubclass(classes[0], Algorithm)):
            raise self.mistake("There is no class that extends edcore.Algorithm.", 1)
        if len(classes) > 1:
            names = [algorithm.__name__ for algorithm in classes]
            raise self.mistake(
                f"A file holds one algorithm, but this has {join_words(names)}.",
                self.line_of(names[1]),
            )
        return classes[0]

    def call(self, function: Callable[[], T], line: Callable[[], int | None] = lambda: None) -> T:
        """Call plugin code with a timeout, and turn any error into a PluginError.

        `line` gives the line to report when the traceback has none in the plugin's file.
        """
        # Standard output may carry JSON. All threads share it, so only the main one redirects it.
        is_main_thread = threading.current_thread() is threading.main_thread()
        redirect = is_main_thread and not self.algorithm_class
        try:
            with redirect_stdout(sys.stderr) if redirect else nullcontext():
                return call_with_timeout(function)
        except (KeyboardInterrupt, PluginError):
            raise
        except BaseException as error:
            frames = walk_tb(error.__traceback__)
            lines = [lineno for frame, lineno in frames if frame.f_code.co_filename == self.file]
            if isinstance(error, SyntaxError) and error.filename == self.file:
                lines.append(error.lineno or 1)
            raise self.mistake(_describe_error(error), lines[-1] if lines else line()) from error

    def mistake(self, message: str, line: int | None) -> PluginError:
        """Return an error whose message begins with the file's name and the line."""
        where = f", line {line}" if line else ""
        return PluginError(f"{PurePath(self.file).name}{where}: {message}")

    def line_of(self, class_name: str, attribute: str = "") -> int | None:
        """Return the line at which the class sets the attribute, or else at which it begins."""
        with suppress(SyntaxError, ValueError):
            for node in reversed(list(ast.walk(ast.parse(self.contents)))):
                if isinstance(node, ast.ClassDef) and node.name == class_name:
                    assignments = (s for s in node.body[::-1] if attribute in _names_assigned(s))
                    return next(assignments, node).lineno
        return None

    def _execute(self) -> ModuleType:
        module = sys.modules[_MODULE] = ModuleType(_MODULE)  # Dataclasses look it up there.
        exec(compile(self.contents, self.file, "exec", dont_inherit=True), vars(module))
        return module

    @staticmethod
    def _algorithms_in(module: ModuleType) -> list[type]:
        """Return the algorithms that the module defines, except base classes with no `name`."""
        classes = dict.fromkeys(filter(inspect.isclass, vars(module).values()))
        algorithms = [c for c in classes if issubclass(c, Algorithm) and c.__module__ == _MODULE]
        bases = {base for c in algorithms for base in c.__mro__[1:]}
        return [c for c in algorithms if c not in bases or "name" in vars(c)]


def _names_assigned(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _describe_error(error: BaseException) -> str:
    """Explain an exception to the plugin's author, with a hint if the mistake is a common one."""
    if isinstance(error, CallTimeout):
        return (
            f"It was stopped here after {error}. Is there a loop that never ends, or never yields?"
        )
    if isinstance(error, SystemExit):
        return "It tries to end the program. A search never decides when to stop."
    if isinstance(error, InputError):
        return str(error)
    message = error.msg if isinstance(error, SyntaxError) else _safe_message(error)
    if isinstance(error, ImportError):
        message = message.removesuffix(f" ({error.path})")  # Hide the server's path.
    hints = [hint for phrase, hint in _HINTS.items() if phrase in message]
    sentence = ": ".join(filter(None, [type(error).__name__, " ".join(message.split())[:300]]))
    if not sentence.endswith((".", "?")):
        sentence += "."
    return f"{sentence} {hints[0]}" if hints else sentence


def _safe_message(error: BaseException) -> str:
    """Return the exception's message, even if its own `__str__` fails."""
    return format_exception_only(error)[0].partition(": ")[2].strip()
