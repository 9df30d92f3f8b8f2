"""Solving a case with a method and its settings, at once or one iteration at a time."""

from edcore.run.algorithm_argument import setup_from_argument
from edcore.run.entry import Entry, parse_settings
from edcore.run.search import Search, require_runnable
from edcore.run.settings import Setup, first_release_defaults
from edcore.run.solving import Run, result_of, search_of, solve, solve_with

__all__ = [
    "Entry",
    "Run",
    "Search",
    "Setup",
    "first_release_defaults",
    "parse_settings",
    "require_runnable",
    "result_of",
    "search_of",
    "setup_from_argument",
    "solve",
    "solve_with",
]
