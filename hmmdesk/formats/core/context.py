"""What a file says of whole sentences, and which of its words are written as one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats.core.spans import Offsets, edges_of


class ContextKind(StrEnum):
    HEADING = "heading"
    """The title of the text or the section that begins with the sentence."""
    REFERENCE = "reference"
    SPEAKER = "speaker"
    TIME = "time"
    TRANSLATION = "translation"
    COMMENT = "comment"
    FAULT = "fault"
    """Why changes to the sentence cannot be written back. It is hmmdesk's own remark."""


class ContextLine(NamedTuple):
    kind: ContextKind
    name: str = ""
    """Tells translations and comments apart: the file's code for the language, or else its marker
    or tier. It is the same for every speaker."""


class Group(NamedTuple):
    """A multiword token, or a word whose morphemes are tagged."""

    first: int
    last: int
    form: str


@dataclass(frozen=True, eq=False)
class SourceContext:
    """It is asked by the source's words, so it stays right when sentences are split or merged."""

    lengths: NDArray[np.int32]
    """The document's."""
    lines: Mapping[ContextLine, Sequence[str]] = field(default_factory=dict)
    """A text without line breaks for each sentence, "" where it has none. No line is all empty."""
    groups: Sequence[Group] = ()
    """In order. None overlaps another."""

    @classmethod
    def of(
        cls,
        lengths: NDArray[np.int32],
        sentences: Sequence[Mapping[ContextLine, str]],
        groups: Sequence[Group] = (),
    ) -> "SourceContext":
        """From what each sentence has, however it is spaced."""
        lines = {
            line: [" ".join(said.get(line, "").split()) for said in sentences]
            for line in dict.fromkeys(line for said in sentences for line in said)
        }
        return cls(lengths, {line: texts for line, texts in lines.items() if any(texts)}, groups)

    @cached_property
    def edges(self) -> Offsets:
        return edges_of(self.lengths)

    def said(self, first: int, last: int) -> dict[ContextLine, str]:
        """Of the sentence that has these of the source's words."""
        start, end = (self.edges.searchsorted([first, last], "right") - 1).tolist()
        found = {}
        for line, texts in self.lines.items():
            if line.kind is ContextKind.HEADING:
                own = texts[start + int(self.edges[start] != first) : end + 1]
                text = next(filter(None, own), "")
            elif line.kind is ContextKind.TIME:
                text = next(filter(None, texts[start : end + 1]), "")
            elif line.kind in (ContextKind.SPEAKER, ContextKind.REFERENCE):
                text = " + ".join(dict.fromkeys(filter(None, texts[start : end + 1])))
            else:
                text = " ".join(filter(None, texts[start : end + 1]))
            if text:
                found[line] = text
        return found

    def groups_in(self, origins: NDArray[np.int32]) -> Iterator[Group]:
        """Of a sentence, whose words came from these (first, last) of the source's words.

        They count from its first word. One that an edit has cut in two is left out.
        """
        firsts, lasts = origins.T
        start, stop = self._firsts.searchsorted([firsts[0], lasts[-1] + 1]).tolist()
        for first, last, form in self.groups[start:stop]:
            begin, end = int(firsts.searchsorted(first)), int(lasts.searchsorted(last, "right")) - 1
            if begin <= end and (firsts[begin], lasts[end]) == (first, last):
                yield Group(begin, end, form)

    @cached_property
    def _firsts(self) -> Offsets:
        return np.array([group.first for group in self.groups], np.int64)


def clock(seconds: float) -> str:
    """A moment of a recording: `02:41.2`, or `1:02:41.2`."""
    minutes, tenths = divmod(round(seconds * 10), 600)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:" * (hours > 0) + f"{minutes:02}:{tenths / 10:04.1f}"
