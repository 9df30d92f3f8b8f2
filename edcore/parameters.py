"""A released address of `edcore.parameter`, which algorithms written outside import from."""

from edcore.method.parameters import parameter

__all__ = ["parameter"]
