"""What a matrix's columns are, from the comments around it or from its name."""

import re
from collections.abc import Iterator

from edcore.importer.grid.grids import words_in
from edcore.importer.scripts.fields import Field
from edcore.importer.scripts.names import lineage
from edcore.importer.vocabulary.headers import header_score, name_of, role_of

_NUMBERED = re.compile(r"(?<![\w.^/])([0-9]{1,2}) ?[.:)=-] *(?=[^\W\d])")
_LIMITS = re.compile(r"\w*(?:lim|limits?|bounds?|range|minmax)")
_COSTS = re.compile(r"(?:gen\w*|fuel)?(?:costs?|coef\w*|abc)+(?:data|matrix)?")


def headings_of(matrix: Field, *, beside_mwlimits: bool = False) -> list[str]:
    """Empty text where nothing says."""
    fitting = [own for own in _candidates(matrix) if len(own) == matrix.width]
    best = max(fitting, key=header_score, default=[])
    if header_score(best) >= 2:
        return best
    name = name_of(matrix.name)
    if matrix.width == 2 and _LIMITS.fullmatch(name) and not re.search("ramp|[qvxy]_?lim", name):
        return ["Pmin", "Pmax"]
    if matrix.width == 3 and _COSTS.fullmatch(name):
        # Saadat (1999) fixes the order. Otherwise it is judged from the numbers.
        return (
            ["constant", "linear", "quadratic"] if beside_mwlimits else ["alpha", "beta", "gamma"]
        )
    return [""] * matrix.width


def row_labels(matrix: Field) -> list[str]:
    """The comments on its rows, where those make it a matrix with a column for each unit."""
    own = matrix.statement.within
    return own if len(own) == matrix.length and "pmax" in map(role_of, own) else []


def _candidates(matrix: Field) -> Iterator[list[str]]:
    """Nearest first."""
    written = [
        b.statement for b in lineage(matrix.bindings) if b.statement.within or b.statement.above
    ]
    for statement in written[:3]:
        comments = [*statement.within[:3], *statement.above[:-21:-1]]
        for comment in (comment[:1000] for comment in comments):
            inner = re.search(r"\[([^\[\]]{9,})\]", comment)
            for text in (comment, re.split("[:=]", comment)[-1], inner[1] if inner else ""):
                yield [cell.strip() for cell in re.split(r"[,|;\t]+|  +", text.strip(" .|"))]
                yield words_in(text.replace(",", " "))
        _, *listed = _NUMBERED.split(" ".join(statement.above[-30:])[:5000] if comments else "")
        numbered = dict(zip(map(int, listed[::2]), listed[1::2], strict=True))
        if list(numbered) == list(range(1, len(numbered) + 1)):
            yield [
                re.split(r" - |[,;]| Col(?:umn)? *$", text)[0].strip() for text in numbered.values()
            ]
