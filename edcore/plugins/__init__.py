"""Plugins: algorithms that users write, read from a file or a class and run under supervision."""

from edcore.plugins.plugin import Plugin, plugin_from_class, plugin_from_file
from edcore.plugins.source import PluginError

__all__ = ["Plugin", "PluginError", "plugin_from_class", "plugin_from_file"]
