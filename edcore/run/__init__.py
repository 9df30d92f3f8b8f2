"""Solving a case with a method and its settings, at once or one iteration at a time."""

from edcore.run.algorithm_argument import setup_from_argument
from edcore.run.entry import AlgorithmEntry, parse_settings
from edcore.run.search import Search, require_runnable
from edcore.run.settings import Setup, first_release_defaults
from edcore.run.solving import Run, make_result, solve, solve_with, start_search

__all__ = [
    "AlgorithmEntry",
    "Run",
    "Search",
    "Setup",
    "first_release_defaults",
    "make_result",
    "parse_settings",
    "require_runnable",
    "setup_from_argument",
    "solve",
    "solve_with",
    "start_search",
]
