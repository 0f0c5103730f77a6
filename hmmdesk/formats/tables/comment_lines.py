"""Comments such as `# speaker = A`, which CoNLL-U has and other tables borrow."""

from collections.abc import Iterator

import numpy as np

from hmmdesk.formats.core.context import ContextLine, clock
from hmmdesk.formats.core.context_lines import ContextLines
from hmmdesk.formats.core.context_names import TIME, line_named
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.spans import Memo, bytes_at, edges_of, line_spans

_IN_MILLISECONDS = (b"sent_timecode", b"sound_alignment_begin")


class WordlessLines:
    """Of a document whose locators begin with an offset in the word's line."""

    def __init__(self, document: Document, body: bytes) -> None:
        self._body, self._lengths = body, document.lengths
        starts, ends = line_spans(body)
        rows = np.searchsorted(starts, document.source.locators[:, 0], "right") - 1
        wordless = ends > starts
        wordless[rows] = wordless[rows[-1] :] = False
        lines = np.flatnonzero(wordless)
        self._starts, self._ends = starts[lines], ends[lines]
        self._words = np.searchsorted(rows, lines)
        self._hashed = bytes_at(body, self._starts) == ord("#")

    def others(self) -> Iterator[tuple[int, bytes]]:
        """Those that are no comments, each with the word that follows it."""
        kept = ~self._hashed
        found = zip(
            self._words[kept].data, self._starts[kept].data, self._ends[kept].data, strict=True
        )
        return ((word, self._body[start:end]) for word, start, end in found)

    def comments(self) -> ContextLines:
        kept, lines, names = self._hashed, ContextLines(self._lengths), Memo(_line_of)
        sentences = edges_of(self._lengths).searchsorted(self._words[kept], "right") - 1
        spans = zip(sentences.data, self._starts[kept].data, self._ends[kept].data, strict=True)
        for sentence, start, end in spans:
            key, equals, value = self._body[start + 1 : end].partition(b"=")
            if not equals or (line := names[key]) is None:
                continue
            text = value.decode("utf-8", "replace")
            if b"title" in key or b"original" in key:
                lines.replace(line, sentence, text)  # It says more than the id before it.
            elif line is TIME and key.strip() in _IN_MILLISECONDS:
                lines.add(TIME, sentence, _moment(text.partition(",")[0].strip()))
            else:
                lines.add(line, sentence, text)
        return lines


def _line_of(key: bytes) -> ContextLine | None:
    if key.strip() in _IN_MILLISECONDS:
        return TIME
    return line_named(key.decode("utf-8", "replace").strip())


def _moment(milliseconds: str) -> str:
    whole = milliseconds.partition(".")[0]
    return clock(int(whole) / 1000) if whole.isdecimal() and len(whole) < 12 else ""
