"""A released import path for `edcore.parameter`, kept for the plugins that use it."""

from edcore.method import parameter

__all__ = ["parameter"]
