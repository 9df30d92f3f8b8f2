"""The account of what a file holds that is not used.

Every row or statement is used or entered here. One that could change the answer is entered with a
question, and the case is withheld until someone has said that it may be ignored.
"""

from collections.abc import Iterable
from typing import NamedTuple

from edcore.errors import QuestionError
from edcore.text import listed

_MOST_QUOTED = 6


class SourceSpan(NamedTuple):
    """Some rows or lines of a file."""

    key: str
    """What `--ignore` calls it: the first one's number, after its sheet's name and a "!"."""
    place: str
    text: str

    @property
    def cited(self) -> str:
        return f"{self.place} ({self.quoted(90)})"

    def quoted(self, length: int) -> str:
        text = " ".join(self.text[: 4 * length].split())
        return text[:length] + "…" * (len(text) > length)


class Diagnostics:
    def __init__(self, waived: Iterable[str] = ()) -> None:
        self._waived = {key.strip().casefold() for key in waived}
        self._ignored: list[tuple[str, SourceSpan]] = []
        self.file = ""
        """Which of the further files is being read, if any."""
        self.questions: list[QuestionError] = []

    def is_acknowledged(self, passage: SourceSpan) -> bool:
        return self._key(passage).casefold() in self._waived

    def note_unused(self, passage: SourceSpan) -> None:
        self._ignored.append((self.file, passage))

    def ask(self, passage: SourceSpan, why: str) -> None:
        if self.is_acknowledged(passage):
            self.note_unused(passage)
        else:
            self.questions.append(self.question(passage, why))

    def question(self, passage: SourceSpan, why: str) -> QuestionError:
        place = passage.place + f" of the {self.file}" * bool(self.file)
        return QuestionError(
            f"{passage._replace(place=place).cited} {why}", "ignore", self._key(passage)
        )

    @property
    def notes(self) -> list[str]:
        notes = []
        for file in dict.fromkeys(file for file, _ in self._ignored):
            own = list(dict.fromkeys(passage for f, passage in self._ignored if f == file))
            entries = [f"{p.place} ({p.quoted(40)})" for p in own[:_MOST_QUOTED]]
            entries += _spans([passage.key for passage in own[_MOST_QUOTED:]])
            notes.append(f"Not used{f' in the {file}' * bool(file)}: {listed(entries)}.")
        return notes

    def _key(self, passage: SourceSpan) -> str:
        return f"{self.file}:" * bool(self.file) + passage.key


def _spans(keys: list[str]) -> list[str]:
    """Such as 7, 9–14."""
    spans: list[list[str]] = []
    for key in dict.fromkeys(keys):
        if spans and key.isdecimal() and spans[-1][-1] == str(int(key) - 1):
            spans[-1][1:] = [key]
        else:
            spans.append([key])
    return ["those at " + ", ".join("–".join(span) for span in spans)] if spans else []
