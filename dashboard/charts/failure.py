"""A chart that cannot be made costs the visitor that chart, and nothing else."""

import json
import logging
from collections.abc import Callable

MESSAGE = "This chart could not be drawn. The rest is not affected."

_LOG = logging.getLogger(__name__)


def figure_json(make: Callable[[], object]) -> str | None:
    """Make a figure and give it as JSON. If that fails, log why for the host and give None."""
    try:
        return json.dumps(make(), separators=(",", ":"), allow_nan=False)
    except Exception:
        _LOG.exception("A chart could not be drawn.")
        return None
