"""A released address of `edcore.Step`, which algorithms written outside import from."""

from edcore.method import Step

__all__ = ["Step"]
