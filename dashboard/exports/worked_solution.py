"""A worked solution as HTML, with each numerator above its denominator."""

from collections.abc import Iterable
from html import escape

from edcore.report import Fraction, Section

STYLE = """
.worked-solution h4 { margin: .9rem 0 .2rem; padding: 0; font-size: 1.05em }
.worked-solution p { margin: 0 0 .35rem 2rem; text-indent: -1rem;
  font-size: .95em; break-inside: avoid }
.worked-solution .ratio { display: inline-grid; vertical-align: middle;
  text-align: center; text-indent: 0;
  margin: .1rem .15rem; line-height: 1.3 }
.worked-solution .ratio > :first-child { border-bottom: 1px solid }
.worked-solution .ratio > i { position: absolute; opacity: 0 }
"""


def worked_solution_html(sections: Iterable[Section]) -> str:
    """Format sections of a worked solution as HTML. The page must include `STYLE`."""
    body = "".join(
        f"<h4>{escape(title)}</h4>\n"
        + "".join(f"<p>{''.join(map(_part_html, line))}</p>\n" for line in lines)
        for title, lines in sections
    )
    return f'<div class="worked-solution">{body}</div>\n'


def _part_html(part: str | Fraction) -> str:
    if isinstance(part, str):
        return escape(part)
    top, bottom = map(escape, part)
    # The word "over" is invisible. It is there for screen readers.
    return f'<span class="ratio"><span>{top}</span><i> over </i><span>{bottom}</span></span>'
