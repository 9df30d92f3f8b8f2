"""A released address of `edcore.parameter`, which algorithms written outside import from."""

from edcore.method import parameter

__all__ = ["parameter"]
