"""The population-based searches, one module each, and the registry of every method by name."""

from edcore.algorithms.registry import BUILT_IN, METHODS, SEARCHES

__all__ = ["BUILT_IN", "METHODS", "SEARCHES"]
