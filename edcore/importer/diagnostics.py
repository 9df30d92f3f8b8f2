"""The record of everything in a file that the importer does not use.

Every row or statement is either used or recorded here. One that could change the result is recorded
with a question, and the file does not open until the user has said that it may be ignored.
"""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from edcore.errors import QuestionError
from edcore.text import join_words

_MAX_QUOTED = 6

SideFile = Literal["losses", "zones", "fuels", "profile"]
"""A kind of file that is added to the file of units."""


class SourceSpan(NamedTuple):
    """A range of rows or lines in a file."""

    key: str
    """Its name for `--ignore`: the first row's number, after any sheet's name and a "!"."""
    place: str
    text: str

    @property
    def citation(self) -> str:
        """The place and the start of the text, for a message."""
        return f"{self.place} ({self.excerpt(90)})"

    def excerpt(self, length: int) -> str:
        """Return the text on one line, shortened to `length` characters."""
        text = " ".join(self.text[: 4 * length].split())
        return f"{text[:length]}…" if len(text) > length else text


class Diagnostics:
    """The unused spans of one import, and the open questions about them."""

    def __init__(self, acknowledged: Iterable[str] = ()) -> None:
        self._acknowledged = {key.strip().casefold() for key in acknowledged}
        self._unused: dict[str, list[SourceSpan]] = {}
        self.file: SideFile | Literal[""] = ""
        """The side file that is being read, or "" for the main file."""
        self.questions: list[QuestionError] = []

    def is_acknowledged(self, span: SourceSpan) -> bool:
        """Tell whether the user has said that the span may be ignored."""
        return self._key(span).casefold() in self._acknowledged

    def note_unused(self, span: SourceSpan) -> None:
        self._unused.setdefault(self.file, []).append(span)

    def ask(self, span: SourceSpan, reason: str) -> None:
        """Record a question about the span, or list it as unused if it is acknowledged."""
        if self.is_acknowledged(span):
            self.note_unused(span)
        else:
            self.questions.append(self.make_question(span, reason))

    def make_question(self, span: SourceSpan, reason: str) -> QuestionError:
        """Return a question whose sentence begins with the span and ends with `reason`."""
        place = f"{span.place} of the {self.file}" if self.file else span.place
        return QuestionError(
            f"{span._replace(place=place).citation} {reason}", "ignore", self._key(span)
        )

    @property
    def notes(self) -> list[str]:
        """One sentence for each file, which lists its unused spans."""
        notes = []
        for file, recorded in self._unused.items():
            spans = list(dict.fromkeys(recorded))
            entries = [f"{span.place} ({span.excerpt(40)})" for span in spans[:_MAX_QUOTED]]
            if unquoted := [span.key for span in spans[_MAX_QUOTED:]]:
                entries.append(f"those at {_format_ranges(unquoted)}")
            opening = f"Not used in the {file}" if file else "Not used"
            notes.append(f"{opening}: {join_words(entries)}.")
        return notes

    def _key(self, span: SourceSpan) -> str:
        return f"{self.file}:{span.key}" if self.file else span.key


def _format_ranges(keys: list[str]) -> str:
    """List the keys with consecutive numbers joined, as in "7, 9–14"."""
    ranges: list[list[str]] = []
    for key in dict.fromkeys(keys):
        if ranges and key.isdecimal() and ranges[-1][-1] == str(int(key) - 1):
            ranges[-1][1:] = [key]
        else:
            ranges.append([key])
    return ", ".join("–".join(ends) for ends in ranges)
