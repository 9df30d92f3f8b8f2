"""Conversion of a lesson's text to Streamlit's Markdown.

In a lesson a dollar sign is money. Formulas are marked as on GitHub: $`inline`$, or a math block.
"""

import re

from dashboard.features.learn.facts import Facts
from dashboard.features.learn.lesson_files import BACKSLASH_ADVICE, PLACEHOLDER, fill_placeholders
from dashboard.text import escape_markdown
from edcore.errors import InputError

_FORMULA = re.compile(
    r"(?ms)^```math[ \t]*\n(?P<block>.*?)\n```[ \t]*$|(?<!`)\$`(?P<inline>[^`]+)`\$"
)
_LOST_BACKSLASH = re.compile(r"[\b\f\r]|\t[a-z]")
"""The control characters that TOML's double quotes make of LaTeX's beta, frac, right and times."""


def typeset(text: str, facts: Facts) -> str:
    """Return the text as Markdown, with its placeholders filled and its formulas marked."""
    text = text.strip()
    parts = []
    position = 0
    for match in _FORMULA.finditer(text):
        latex = _typeset_formula(match["inline"] or match["block"], facts)
        formula = f"${' '.join(latex.split())}$" if match["inline"] else f"$$\n{latex}\n$$"
        parts += [_typeset_prose(text[position : match.start()], facts), formula]
        position = match.end()
    parts.append(_typeset_prose(text[position:], facts))
    return "".join(parts)


def _typeset_prose(text: str, facts: Facts) -> str:
    if "```math" in text:
        raise InputError("A formula's ```math and its closing ``` each need a line of their own.")

    def escape_except_dollars(value: str) -> str:
        return escape_markdown(value).replace("\\$", "$")

    return fill_placeholders(text, facts, escape_except_dollars).replace("$", "\\$")


def _typeset_formula(formula: str, facts: Facts) -> str:
    if _LOST_BACKSLASH.search(formula):
        raise InputError(f"The formula {formula!r:.40} has lost a backslash. {BACKSLASH_ADVICE}")

    def substitute(match: re.Match[str]) -> str:
        if not match[0].startswith("{{ "):  # Without the space, these braces are LaTeX's.
            return match[0]
        value = fill_placeholders(match[0], facts, _latex_text)
        if not value.startswith("\\text"):
            value = _latex_number(value)
        return f"{{{value}}}"

    return re.sub(r"\\?\$", r"\\text{\\textdollar}", PLACEHOLDER.sub(substitute, formula))


def _latex_number(number: str) -> str:
    """Write an exponent as a power of ten, and stop LaTeX from adding a space after a comma."""
    return re.sub(r"e\+?(-?)0*(\d+)", r"\\times10^{\1\2}", number.replace(",", "{,}"))


def _latex_text(text: str) -> str:
    escaped = re.sub(r"[\\{}$&#^_%~`]", lambda match: f"\\char{ord(match[0])}{{}}", text)
    return f"\\text{{{escaped}}}"
