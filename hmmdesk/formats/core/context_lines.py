"""Gathering a context from a file that says things of its sentences in passing."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats.core.context import ContextKind, ContextLine, Group, SourceContext
from hmmdesk.formats.core.context_names import HEADING, REFERENCE
from hmmdesk.formats.core.spans import Memo, clean_word

_NUMBER = re.compile(r"(?i)(?:sentence\W*)?([0-9]{1,9})(?:\.0)?")
_RUNNING_TEXT = (ContextKind.TRANSLATION, ContextKind.COMMENT)
_ALSO_NUMBERS = [ContextLine(ContextKind.TRANSLATION, code) for code in ("id", "no")]
"""`text_id` and `text_no` are not always Indonesian and Norwegian."""


class ContextLines:
    def __init__(self, lengths: NDArray[np.int32]) -> None:
        self._lengths = lengths
        self._lines = Memo[ContextLine, list[str]](lambda _: [""] * len(lengths))

    def add(self, line: ContextLine, sentence: int, text: str) -> None:
        """A second translation or comment continues the first. Otherwise the first holds."""
        texts, text = self._lines[line], " ".join(clean_word(text).split())
        if not texts[sentence]:
            texts[sentence] = "" if text == "_" else text
        elif text and line.kind in _RUNNING_TEXT:
            texts[sentence] += " " + text

    def replace(self, line: ContextLine, sentence: int, text: str) -> None:
        if text.strip():
            self._lines[line][sentence] = ""
            self.add(line, sentence, text)

    def context(self, groups: Sequence[Group] = ()) -> SourceContext:
        lines = {line: texts for line, texts in self._lines.items() if any(texts)}
        if are_running_numbers(lines.get(REFERENCE, ())):
            lines.pop(REFERENCE, None)
        if titles := lines.get(HEADING):
            # Some files name the document at each of its sentences.
            pairs = zip(titles, ["", *titles], strict=False)
            lines[HEADING] = ["" if title == before else title for title, before in pairs]
        for line in _ALSO_NUMBERS:
            if not any(" " in text for text in lines.get(line, ())):
                lines.pop(line, None)
        return SourceContext(self._lengths, lines, groups)


def are_running_numbers(references: Sequence[str]) -> bool:
    """Whether they only count the sentences, from 1 or from 0."""

    def count_from(first: int) -> bool:
        given = ((at, _NUMBER.fullmatch(text)) for at, text in enumerate(references, first) if text)
        return all(number and int(number[1]) == at for at, number in given)

    return count_from(1) or count_from(0)
