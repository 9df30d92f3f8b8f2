"""A lesson's text as Streamlit's Markdown.

In a lesson a dollar sign is money. Formulas are marked as on GitHub: $`inline`$, or a math block.
"""

import re

from dashboard.features.learn.facts import Facts
from dashboard.features.learn.lesson_files import BACKSLASHES, PLACEHOLDER, filled
from dashboard.text import escape_markdown
from edcore.errors import InputError

_FORMULA = re.compile(
    r"(?ms)^```math[ \t]*\n(?P<block>.*?)\n```[ \t]*$|(?<!`)\$`(?P<inline>[^`]+)`\$"
)
_EATEN = re.compile(r"[\b\f\r]|\t[a-z]")
"""What TOML's double quotes make of the commands beta, frac, right and times."""


def typeset(text: str, facts: Facts) -> str:
    text, parts, at = text.strip(), [], 0
    for found in _FORMULA.finditer(text):
        latex = _latex(found["inline"] or found["block"], facts)
        formula = f"${' '.join(latex.split())}$" if found["inline"] else f"$$\n{latex}\n$$"
        parts += [_prose(text[at : found.start()], facts), formula]
        at = found.end()
    return "".join([*parts, _prose(text[at:], facts)])


def _prose(text: str, facts: Facts) -> str:
    if "```math" in text:
        raise InputError("A formula's ```math and its closing ``` each need a line of their own.")
    return filled(text, facts, lambda name: escape_markdown(name).replace("\\$", "$")).replace(
        "$", "\\$"
    )


def _latex(formula: str, facts: Facts) -> str:
    if _EATEN.search(formula):
        raise InputError(f"The formula {formula!r:.40} has lost a backslash. {BACKSLASHES}")

    def value(found: re.Match[str]) -> str:
        if not found[0].startswith("{{ "):  # LaTeX's own braces.
            return found[0]
        worked = filled(found[0], facts, _as_text)
        if not worked.startswith("\\text"):
            worked = re.sub(r"e\+?(-?)0*(\d+)", r"\\times10^{\1\2}", worked.replace(",", "{,}"))
        return f"{{{worked}}}"

    return re.sub(r"\\?\$", r"\\text{\\textdollar}", PLACEHOLDER.sub(value, formula))


def _as_text(name: str) -> str:
    plain = re.sub(r"[\\{}$&#^_%~`]", lambda found: f"\\char{ord(found[0])}{{}}", name)
    return f"\\text{{{plain}}}"
