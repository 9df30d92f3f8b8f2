"""What all charts share: colours, axes, traces, subplots and the escaping of users' text."""

from collections.abc import Iterable
from html import escape
from math import ceil
from typing import Any, NamedTuple

from edcore.algorithms import BUILT_IN, METHODS, SEARCHES
from edcore.case import Interval, Scale, Unit

Figure = dict[str, Any]
Trace = dict[str, Any]

INK = "#31333f"
"""The colour of text and lines. The browser replaces it with the theme's text colour."""
MUTED = "#8a8f98"
FAINT = "rgba(138,143,152,0.25)"
GRID = "rgba(138,143,152,0.2)"
INFEASIBLE_FILL = "rgba(213,94,0,0.22)"
TRANSPARENT = "rgba(0,0,0,0)"

# From the colour-blind-safe palettes of Okabe and Ito, and of Tol; all show on white and on black.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#999933", "#8866CC", "#44AA99", "#AA4499", "#CC6677"),
)
_ALGORITHM_ORDER = ["napso", *(name for name in SEARCHES if name not in ("napso", "random"))]
_PLUGIN_COLOURS = ("#EE3377", "#228833", "#997700", "#6677DD", "#EE8866", "#0099BB")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def colour(index: int) -> str:
    """Return the colour of the unit at this index in its case."""
    return PALETTE[index % len(PALETTE)]


def algorithm_colour(name: str) -> str:
    """Return the colour that an algorithm has in every chart."""
    plugins = [method for method in METHODS if method not in BUILT_IN]
    if name in plugins:
        return _PLUGIN_COLOURS[plugins.index(name) % len(_PLUGIN_COLOURS)]
    if name not in _ALGORITHM_ORDER:
        return {"exact": "#7F7F7F", "random": "#9C6644"}.get(name, "#A6761D")
    return colour(_ALGORITHM_ORDER.index(name))


def with_opacity(hex_colour: str, opacity: float) -> str:
    """Return a colour of the form "#rrggbb" with an opacity between 0 and 1."""
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def beyond_ramps(unit: Unit) -> list[Interval]:
    """Return the ranges of output that a unit's ramp limits do not let it reach."""
    low, high = unit.effective_limits
    return [span for span in ((unit.pmin, low), (high, unit.pmax)) if span[0] < span[1]]


def zones_within_limits(unit: Unit) -> list[Interval]:
    """Return a unit's prohibited zones, clipped to its minimum and maximum."""
    clipped = ((max(start, unit.pmin), min(end, unit.pmax)) for start, end in unit.zones)
    return [span for span in clipped if span[0] < span[1]]


def escape_plotly(text: str, max_length: int = 40) -> str:
    """Shorten and escape text, so that Plotly does not read it as markup, maths or a template."""
    shortened = text if len(text) <= max_length else f"{text[: max_length - 1]}…"
    escaped = escape(shortened, quote=False).replace("%{", "%&#123;")
    return escaped.replace("$", "&#36;") if shortened.count("$") > 1 else escaped


def rounded(values: Iterable[float], significant: int = 8) -> list[float]:
    """Round values to enough significant digits for drawing, which makes the JSON much smaller."""
    return [float(f"{value:.{significant}g}") for value in values]


def power_format(scale: Scale) -> str:
    """Return Plotly's number format for a power at this scale."""
    return f",.{scale.power_decimals()}f"


def cost_format(scale: Scale) -> str:
    """Return Plotly's number format for a cost at this scale."""
    return f",.{scale.cost_decimals()}f"


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    """Make an axis in the common style. `more` adds or overrides Plotly attributes."""
    return {
        "title": {"text": escape_plotly(title, 80), "standoff": 8},
        "gridcolor": GRID,
        "linecolor": MUTED,
        "showline": True,
        "zeroline": False,
        "automargin": True,
        "exponentformat": "none",
        "separatethousands": True,
    } | more


def line(
    name: str,
    x: Iterable[Any],
    y: Iterable[Any],
    stroke: str,
    width: float = 2,
    dash: str = "solid",
    **more: Any,
) -> Trace:
    """Make a line trace whose colour is `stroke`. A None in `x` or `y` breaks the line."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": escape_plotly(name, 60),
        "x": list(x),
        "y": list(y),
        "line": {"color": stroke, "width": width, "dash": dash},
    } | more


def points(
    name: str, x: Iterable[Any], y: Iterable[Any], marker: dict[str, Any], **more: Any
) -> Trace:
    """Make a trace of markers."""
    return {
        "type": "scatter",
        "mode": "markers",
        "name": escape_plotly(name, 60),
        "x": list(x),
        "y": list(y),
        "marker": marker,
    } | more


def optimum_marker(size: int = 15) -> dict[str, Any]:
    """Return the open diamond that marks the optimum in every chart."""
    return {"symbol": "diamond-open", "size": size, "color": INK, "line": {"width": 2}}


def horizontal_line(name: str, y: float, **more: Any) -> dict[str, Any]:
    """Make a dashed horizontal line across the whole chart, named in its legend."""
    return {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": y,
        "y1": y,
        "name": escape_plotly(name, 60),
        "showlegend": True,
        "line": {"color": INK, "width": 1.5, "dash": "dash"},
    } | more


def figure(data: list[Trace], view: object = "", **layout: Any) -> Figure:
    """Make a figure in the common style. The user's zoom is kept while `view` stays the same."""
    common = {
        "font": {"size": 14, "color": INK},
        "paper_bgcolor": TRANSPARENT,
        "plot_bgcolor": TRANSPARENT,
        "margin": {"l": 70, "r": 30, "t": 30, "b": 45},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "showlegend": True,
        "hoverlabel": {"namelength": -1},
        "uirevision": str(view) or "kept",
    }
    return {"data": data, "layout": common | layout}


class Caption(NamedTuple):
    """The lines of plain text above a chart."""

    headline: str
    detail: str = ""
    violations: str = ""
    is_optimal: bool = False


def frame(caption: str | Caption, changes: list[Trace]) -> dict[str, Any]:
    """Make one frame of a figure, from its caption and a change to each moving trace."""
    if isinstance(caption, str):
        return {"label": caption, "data": changes}
    return {
        "label": caption.headline,
        "detail": caption.detail,
        "violations": caption.violations,
        "isOptimal": caption.is_optimal,
        "data": changes,
    }


def with_frames(
    base: Figure,
    moving: list[Trace],
    frames: Iterable[tuple[str | Caption, list[Trace]]],
    name: str = "",
    *,
    start: int = 0,
) -> Figure:
    """Add a slider called `name` to a figure, with the traces that it moves.

    Each frame is a caption and a change to each moving trace. The slider opens at frame `start`.
    Without a name there is no slider, for a figure whose handles move the traces instead.
    """
    first = len(base["data"])
    traces = list(range(first, first + len(moving)))
    slider = {
        "name": name,
        "traces": traces,
        "start": start,
        "subject": base["layout"]["uirevision"],
    }
    frame_data = [frame(caption, changes) for caption, changes in frames]
    return base | {"data": base["data"] + moving, "frames": frame_data, "slider": slider}


def centred_message(text: str) -> dict[str, Any]:
    """Make an annotation for the middle of a chart that has nothing to show."""
    return {
        "text": text,
        "xref": "paper",
        "yref": "paper",
        "x": 0.5,
        "y": 0.6,
        "showarrow": False,
        "font": {"color": MUTED, "size": 16},
    }


class Subplots:
    """A grid of small panels, each with its own axes. The browser wraps them to fit."""

    def __init__(self, columns: int, width: int, height: int) -> None:
        self._columns = columns
        self._size = {"panelWidth": width, "rowHeight": height}
        self._count = 0
        self.data: list[Trace] = []
        self.shapes: list[dict[str, Any]] = []
        self.annotations: list[dict[str, Any]] = []
        self._axes: dict[str, Any] = {}

    def add(self, title: str, traces: Iterable[Trace], x: dict[str, Any], y: dict[str, Any]) -> str:
        """Add a panel, and return the suffix by which shapes refer to its axes.

        `title` is Plotly markup, so it is not escaped here. `x` and `y` are attributes of the axes.
        """
        self._count += 1
        suffix = str(self._count) if self._count > 1 else ""
        self.data += [trace | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for trace in traces]
        small: dict[str, Any] = {"nticks": 4, "tickfont": {"size": 12}, "automargin": False}
        self._axes |= {
            f"xaxis{suffix}": axis(tickangle=0, **small) | x,
            f"yaxis{suffix}": axis(**small) | y,
        }
        above = {"x": 0.5, "y": 1, "yanchor": "bottom", "showarrow": False}
        self.annotations.append(
            {"text": title, "xref": f"x{suffix} domain", "yref": f"y{suffix} domain"} | above
        )
        return suffix

    def figure(self, view: object, x_title: str, y_title: str = "") -> Figure:
        """Make the figure, with axis titles that all the panels share."""
        on_paper = {"xref": "paper", "yref": "paper", "showarrow": False}
        titles = [
            {"text": escape_plotly(x_title), "x": 0.5, "y": 0, "yanchor": "top", "yshift": -20}
            | on_paper,
            {
                "text": escape_plotly(y_title),
                "x": 0,
                "y": 0.5,
                "xanchor": "right",
                "xshift": -46,
                "textangle": -90,
            }
            | on_paper,
        ]
        columns = min(self._columns, self._count)
        return figure(
            self.data,
            view,
            grid={
                "rows": ceil(self._count / columns),
                "columns": columns,
                "pattern": "independent",
                "xgap": 0.36,
                "ygap": 0.32,
            },
            meta={"panels": self._count} | self._size,
            margin={"l": 70, "r": 30, "t": 52, "b": 45},
            legend={"orientation": "h", "x": 0, "y": 1.12, "yanchor": "bottom"},
            shapes=self.shapes,
            annotations=self.annotations + titles,
            **self._axes,
        )
