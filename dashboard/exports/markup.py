"""Tables and pages as HTML, Markdown and LaTeX, with users' text escaped."""

import re
from collections.abc import Sequence
from html import escape

from dashboard.exports import worked_solution
from edcore.report import is_numeric_column

# The body is as wide as A4 within its margins, so that a chart need not be redrawn for printing.
_STYLE = """
@page { margin: 14mm 12mm }
html { background: #fff; color: #000 }
body { font: 15px/1.4 system-ui, sans-serif; max-width: 186mm; margin: 1rem auto; padding: 0 1rem }
h1 { font-size: 1.6em; margin: 0 0 .5rem }
h2 { font-size: 1.2em; margin: 1.4rem 0 .4rem }
h1, h2, h4, .lead { break-after: avoid }
table { border-collapse: collapse; margin: .7rem 0 }
td, th { padding: .15rem .5rem; border-bottom: 1px solid #ccc; text-align: left }
td, th, p, h1 { overflow-wrap: break-word }
th { border-color: #000; vertical-align: bottom }
.figure { text-align: right; font-variant-numeric: tabular-nums }
tr, pre, .chart, .short { break-inside: avoid }
pre { background: #f4f4f4; padding: .8rem; white-space: pre-wrap; overflow-wrap: anywhere }
section + section { break-before: page; margin-top: 4rem }
.signed { display: flex; gap: .5rem; margin: 1.4rem 0 1rem }
.signed span { flex: 1; border-bottom: 1px solid }
.signed span:first-of-type { flex: 2 }
.boxes { display: flex; flex-wrap: wrap; gap: .6rem }
.boxes span { width: 7.3rem; height: 3rem; padding: .1rem .3rem; border: 1px solid;
  font-size: .85em; overflow: hidden; break-inside: avoid }
@media print {
  body { font-size: 10pt; margin: 0; padding: 0 }
  section + section { margin-top: 0 }
  details { display: none }
}
"""
NAME_LINE = '<p class="signed">Name <span></span> Date <span></span></p>\n'
_MAX_UNBROKEN_ROWS = 20
"""A table with no more rows than this is printed on one page."""

_LATEX_ESCAPES = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "–": "--",
    "[": "{[}",
    "]": "{]}",
}


def to_markdown(rows: Sequence[Sequence[str]], left: int = 1, about: Sequence[str] = ()) -> str:
    """Format a table as Markdown, with the sentences of `about` above it.

    The first row is the heading. The first `left` columns are aligned left and the rest right.
    """
    lines = [list(map(_escape_markdown_syntax, row)) for row in rows]
    lines.insert(1, ["---"] * left + ["---:"] * (len(rows[0]) - left))
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    if about:
        return f"{_escape_markdown_syntax(' '.join(about))}\n\n{table}"
    return table


def to_latex(rows: Sequence[Sequence[str]], left: int = 1, about: Sequence[str] = ()) -> str:
    """Format a table as a LaTeX tabular. The arguments are as for `to_markdown`."""
    top, *body = (" & ".join(map(_escape_latex, row)) + r" \\" for row in rows)
    start = f"\\begin{{tabular}}{{{'l' * left}{'r' * (len(rows[0]) - left)}}}"
    above = [_escape_latex(" ".join(about)), ""] if about else []
    table = [start, r"\hline", top, r"\hline", *body, r"\hline", r"\end{tabular}"]
    return "\n".join([*above, *table, ""])


def to_html(rows: Sequence[Sequence[str]]) -> str:
    """Format a table as HTML. The first row is the heading, which is repeated on printed pages."""
    column_classes = [
        ' class="figure"' if k > 0 and is_numeric_column(column[1:]) else ""
        for k, column in enumerate(zip(*rows, strict=True))
    ]

    def row_html(tag: str, row: Sequence[str]) -> str:
        cells = (
            f"<{tag}{column_class}>{escape(cell)}</{tag}>"
            for cell, column_class in zip(row, column_classes, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>\n"

    head = row_html("th", rows[0])
    body = "".join(row_html("td", row) for row in rows[1:])
    table_class = ' class="short"' if len(rows) <= _MAX_UNBROKEN_ROWS else ""
    return f"<table{table_class}><thead>{head}</thead><tbody>{body}</tbody></table>"


def html_page(title: str, *markup: str) -> str:
    """Return a whole HTML page that needs no other file. Only the title is escaped here."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=device-width"><title>{escape(title)}</title>\n'
        f"<style>{_STYLE}{worked_solution.STYLE}</style></head>\n"
        f"<body>{''.join(markup)}</body></html>\n"
    )


def heading(text: str, level: int = 2) -> str:
    """Return the text as an HTML heading."""
    return f"<h{level}>{escape(text)}</h{level}>\n"


def paragraphs(*texts: str) -> str:
    """Return each text that is not empty as an HTML paragraph."""
    return "".join(f"<p>{escape(text)}</p>\n" for text in texts if text)


def _escape_markdown_syntax(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", text)


def _escape_latex(text: str) -> str:
    return text.translate(str.maketrans(_LATEX_ESCAPES))
