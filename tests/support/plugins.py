"""The manual's example of an algorithm, as a file with changes made to it."""

import re

from tests.support.imports import ROOT

_PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"## Adding an algorithm.*?```python\n(.*?)```", _PAGE, re.DOTALL)[1]


def written(folder, *changes, name="climb"):
    """`changes` are each a text and then its replacement."""
    text = EXAMPLE.replace('"climb"', f'"{name}"')
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (path := folder / f"{name}.py").write_text(text, encoding="utf-8")
    return path


def trap(folder):
    """A good algorithm, and the file that it leaves if it is ever run."""
    sprung = folder / "sprung"
    leave = f"open({str(sprung)!r}, 'w').close()\nfrom dataclasses"
    return written(folder, "from dataclasses", leave, name="something"), sprung
