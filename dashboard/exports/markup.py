"""Tables and pages as HTML, Markdown and LaTeX, in which users' text stays text."""

import re
from collections.abc import Sequence
from html import escape

_STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 1rem auto; padding: 1rem }
table { border-collapse: collapse; margin: .8rem 0 }
td, th { padding: .2rem .6rem; border-bottom: 1px solid #ddd; text-align: right }
td:first-child, th:first-child { text-align: left }
pre { background: #f4f4f4; padding: .8rem; overflow-x: auto }
section { break-inside: avoid }
"""

_LATEX = {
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
    """The first `left` columns are aligned left and the rest right. `about` goes above."""

    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", text)

    lines = [list(map(escaped, row)) for row in rows]
    lines.insert(1, ["---"] * left + ["---:"] * (len(rows[0]) - left))
    above = f"{escaped(' '.join(about))}\n\n" * bool(about)
    return above + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def to_html(rows: Sequence[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>\n"

    return f"<table>{line('th', rows[0])}{''.join(line('td', row) for row in rows[1:])}</table>"


def html_page(title: str, *markup: str) -> str:
    """A whole page that needs no other file. Only the title is escaped here."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        f'<meta name="viewport" content="width=device-width"><title>{escape(title)}</title>\n'
        f"<style>{_STYLE}</style></head>\n<body><h1>{escape(title)}</h1>\n{''.join(markup)}</body></html>\n"
    )


def paragraphs(*texts: str) -> str:
    return "".join(f"<p>{escape(text)}</p>\n" for text in texts if text)


def to_latex(rows: Sequence[Sequence[str]], left: int = 1, about: Sequence[str] = ()) -> str:
    heading, *body = (
        " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in row) + r" \\" for row in rows
    )
    start = f"\\begin{{tabular}}{{{'l' * left}{'r' * (len(rows[0]) - left)}}}"
    above = [" ".join(about).translate(str.maketrans(_LATEX)), ""] * bool(about)
    table = [start, r"\hline", heading, r"\hline", *body, r"\hline", r"\end{tabular}"]
    return "\n".join([*above, *table, ""])
