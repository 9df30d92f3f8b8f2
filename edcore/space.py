"""A released import path for `edcore.Step`, kept for the plugins that use it."""

from edcore.method import Step

__all__ = ["Step"]
