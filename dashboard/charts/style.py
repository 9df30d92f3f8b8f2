"""What all charts share: colours, axes and the treatment of users' text."""

from collections.abc import Iterable
from html import escape
from typing import Any

from edcore.algorithms import BUILT_IN, METHODS, SEARCHES
from edcore.case import Interval, Scale, Unit

Figure = dict[str, Any]
Trace = dict[str, Any]

INK = "#31333f"
"""Replaced in the browser by the theme's text colour."""
MUTED, FAINT, GRID = "#8a8f98", "rgba(138,143,152,0.25)", "rgba(138,143,152,0.2)"
FORBIDDEN = "rgba(213,94,0,0.22)"
CLEAR = "rgba(0,0,0,0)"

# From the colour-blind-safe palettes of Okabe and Ito, and of Tol; all show on white and on black.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#999933", "#8866CC", "#44AA99", "#AA4499", "#CC6677"),
)
_ALGORITHM_ORDER = ["napso", *(name for name in SEARCHES if name not in ("napso", "random"))]
_FOR_OWN_ALGORITHMS = ("#EE3377", "#228833", "#997700", "#6677DD", "#EE8866", "#0099BB")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def colour(index: int) -> str:
    """A unit's colour, by its place in the case."""
    return PALETTE[index % len(PALETTE)]


def algorithm_colour(name: str) -> str:
    if name in (own := [other for other in METHODS if other not in BUILT_IN]):
        return _FOR_OWN_ALGORITHMS[own.index(name) % len(_FOR_OWN_ALGORITHMS)]
    if name not in _ALGORITHM_ORDER:
        return {"exact": "#7F7F7F", "random": "#9C6644"}.get(name, "#A6761D")
    return colour(_ALGORITHM_ORDER.index(name))


def faded(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def beyond_ramps(unit: Unit) -> list[Interval]:
    """What is shaded FAINT."""
    low, high = unit.window
    return [span for span in ((unit.pmin, low), (high, unit.pmax)) if span[0] < span[1]]


def zones_within_limits(unit: Unit) -> list[Interval]:
    """What is shaded FORBIDDEN."""
    cut = ((max(start, unit.pmin), min(end, unit.pmax)) for start, end in unit.zones)
    return [span for span in cut if span[0] < span[1]]


def escape_plotly(text: str, longest: int = 40) -> str:
    """Text that Plotly shows as it is, rather than as markup, mathematics or a template."""
    cut = text if len(text) <= longest else f"{text[: longest - 1]}…"
    escaped = escape(cut, quote=False).replace("%{", "%&#123;")
    return escaped.replace("$", "&#36;") if cut.count("$") > 1 else escaped


def rounded(values: Iterable[float], significant: int = 8) -> list[float]:
    """Enough digits to draw; fewer make a frame much smaller."""
    return [float(f"{value:.{significant}g}") for value in values]


def power_format(scale: Scale) -> str:
    """As Plotly takes it."""
    return f",.{scale.power_decimals()}f"


def cost_format(scale: Scale) -> str:
    return f",.{scale.cost_decimals()}f"


def axis(title: str = "", **more: Any) -> dict[str, Any]:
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
    drawn = {"color": stroke, "width": width, "dash": dash}
    return {
        "type": "scatter",
        "mode": "lines",
        "name": escape_plotly(name, 60),
        "x": list(x),
        "y": list(y),
        "line": drawn,
    } | more


def points(
    name: str, x: Iterable[Any], y: Iterable[Any], marker: dict[str, Any], **more: Any
) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": escape_plotly(name, 60),
        "x": list(x),
        "y": list(y),
        "marker": marker,
    } | more


def optimum_marker(size: int = 15) -> dict[str, Any]:
    return {"symbol": "diamond-open", "size": size, "color": INK, "line": {"width": 2}}


def level(name: str, y: float, **more: Any) -> dict[str, Any]:
    """A dashed line across the chart, named in its legend."""
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}
    return (
        across
        | {
            "name": escape_plotly(name, 60),
            "showlegend": True,
            "line": {"color": INK, "width": 1.5, "dash": "dash"},
        }
        | more
    )


def figure(data: list[Trace], view: object = "", **layout: Any) -> Figure:
    """The zoom is kept for as long as `view` stays the same."""
    common = {
        "font": {"size": 14, "color": INK},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "margin": {"l": 70, "r": 30, "t": 30, "b": 45},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "showlegend": True,
        "hoverlabel": {"namelength": -1},
        "uirevision": str(view) or "kept",
    }
    return {"data": data, "layout": common | layout}


def with_frames(
    drawn: Figure,
    moving: list[Trace],
    frames: Iterable[tuple[str, list[Trace]]],
    name: str,
    *,
    start: int = 0,
) -> Figure:
    """Adds traces that a slider moves. Each frame is a caption, and a change to each of them."""
    first = len(drawn["data"])
    traces = list(range(first, first + len(moving)))
    slider = {
        "name": name,
        "traces": traces,
        "start": start,
        "subject": drawn["layout"]["uirevision"],
    }
    listed = [{"label": label, "data": changes} for label, changes in frames]
    return drawn | {"data": drawn["data"] + moving, "frames": listed, "slider": slider}


def message(text: str) -> dict[str, Any]:
    """An annotation in the middle of a chart that has nothing to show yet."""
    return {
        "text": text,
        "xref": "paper",
        "yref": "paper",
        "x": 0.5,
        "y": 0.6,
        "showarrow": False,
        "font": {"color": MUTED, "size": 16},
    }


class Panels:
    """Small charts side by side, each with its own axes. The browser wraps them to fit."""

    def __init__(self, columns: int, width: int, height: int) -> None:
        self._columns, self._size = columns, {"panelWidth": width, "rowHeight": height}
        self._count = 0
        self.data: list[Trace] = []
        self.shapes: list[dict[str, Any]] = []
        self.annotations: list[dict[str, Any]] = []
        self._axes: dict[str, Any] = {}

    def add(self, title: str, traces: Iterable[Trace], x: dict[str, Any], y: dict[str, Any]) -> str:
        """Returns the suffix by which shapes refer to this panel's axes. `title` is markup."""
        self._count += 1
        k = str(self._count) if self._count > 1 else ""
        self.data += [trace | {"xaxis": f"x{k}", "yaxis": f"y{k}"} for trace in traces]
        small: dict[str, Any] = {"nticks": 4, "tickfont": {"size": 12}, "automargin": False}
        self._axes |= {f"xaxis{k}": axis(tickangle=0, **small) | x, f"yaxis{k}": axis(**small) | y}
        above = {"x": 0.5, "y": 1, "yanchor": "bottom", "showarrow": False}
        self.annotations.append(
            {"text": title, "xref": f"x{k} domain", "yref": f"y{k} domain"} | above
        )
        return k

    def figure(self, view: object, x_title: str, y_title: str = "") -> Figure:
        edge = {"xref": "paper", "yref": "paper", "showarrow": False}
        titles = [
            {"text": escape_plotly(x_title), "x": 0.5, "y": 0, "yanchor": "top", "yshift": -20}
            | edge,
            {
                "text": escape_plotly(y_title),
                "x": 0,
                "y": 0.5,
                "xanchor": "right",
                "xshift": -46,
                "textangle": -90,
            }
            | edge,
        ]
        columns = min(self._columns, self._count)
        return figure(
            self.data,
            view,
            grid={
                "rows": -(-self._count // columns),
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
