"""Working as HTML, with its fractions set as fractions."""

from collections.abc import Iterable
from html import escape

from edcore.report import Fraction, Section

STYLE = """
.working h4 { margin: .9rem 0 .2rem; padding: 0; font-size: 1.05em }
.working p { margin: 0 0 .35rem 2rem; text-indent: -1rem; font-size: .95em; break-inside: avoid }
.working .ratio { display: inline-grid; vertical-align: middle; text-align: center; text-indent: 0;
  margin: .1rem .15rem; line-height: 1.3 }
.working .ratio > :first-child { border-bottom: 1px solid }
.working .ratio > i { position: absolute; opacity: 0 }
"""


def worked_solution_html(passages: Iterable[Section]) -> str:
    body = "".join(
        f"<h4>{escape(title)}</h4>\n"
        + "".join(f"<p>{''.join(map(_part, line))}</p>\n" for line in lines)
        for title, lines in passages
    )
    return f'<div class="working">{body}</div>\n'


def _part(part: str | Fraction) -> str:
    if isinstance(part, str):
        return escape(part)
    # The unseen word is for a screen reader.
    top, bottom = map(escape, part)
    return f'<span class="ratio"><span>{top}</span><i> over </i><span>{bottom}</span></span>'
