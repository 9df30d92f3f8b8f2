"""The file of Plotly's JavaScript library, and the address at which the browser fetches it."""

from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

PLOTLY_JS = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
PLOTLY_URL = f"edlab/plotly-{version('plotly')}.js"
