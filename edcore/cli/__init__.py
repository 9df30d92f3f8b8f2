"""The `edcore` command."""

from edcore.cli.command import main

__all__ = ["main"]
