"""Error handling for charts, so that a chart that fails does not break the rest of its page."""

import json
import logging
from collections.abc import Callable

MESSAGE = "This chart could not be drawn. The rest is not affected."

_LOG = logging.getLogger(__name__)


def figure_json(make: Callable[[], object]) -> str | None:
    """Make a figure and return it as JSON. If that fails, log the error and return None."""
    try:
        return json.dumps(make(), separators=(",", ":"), allow_nan=False)
    except Exception:
        _LOG.exception("A chart could not be drawn.")
        return None
