"""The columns of a table that tell of whole sentences."""

from itertools import count

import numpy as np
from numpy.typing import NDArray

from hmmdesk.formats.core.context import ContextLine
from hmmdesk.formats.core.context_lines import ContextLines, are_running_numbers
from hmmdesk.formats.core.context_names import REFERENCE, line_named
from hmmdesk.formats.core.layers import name_key
from hmmdesk.formats.core.spans import Memo, edges_of, mapped_array
from hmmdesk.formats.core.values import EMPTY, Cells, SourceValues
from hmmdesk.formats.tables.headings import SENTENCE_NAME

_ODD_SENTENCES = 0.1


def add_columns(lines: ContextLines, values: SourceValues) -> None:
    """Of a table with a word a row, in which a column "English" may as well hold glosses."""
    lengths = values.document.lengths
    firsts = edges_of(lengths)[:-1].tolist()
    for name in values.plain_names():
        if (line := column_line(name)) is None or values.is_fixed(name):
            continue
        # Most such columns only count the sentences, which their two ends show at once.
        first, last = (values.fields(firsts[at]).get(name) or "?" for at in (0, -1))
        if len(firsts) > 1 and are_running_numbers([first, *[""] * (len(firsts) - 2), last]):
            continue
        if _is_of_sentences(cells := values.read_cells(name), lengths):
            add_column(lines, line, [cells[word] or "" for word in firsts])


def column_line(name: str) -> ContextLine | None:
    return REFERENCE if SENTENCE_NAME.fullmatch(name_key(name)) else line_named(name)


def add_column(lines: ContextLines, line: ContextLine, texts: list[str]) -> None:
    # A column "sentence" may hold its words, and not its id.
    if line != REFERENCE or all(text.count(" ") < 2 for text in texts):
        for sentence, text in enumerate(texts):
            lines.add(line, sentence, text)


def _is_of_sentences(cells: Cells, lengths: NDArray[np.int32]) -> bool:
    """Whether a sentence's later rows, as a rule, repeat its first or are empty."""
    numbers, firsts = count(1), edges_of(lengths)[:-1]
    coded = Memo[str | None, int](lambda cell: 0 if cell == EMPTY else next(numbers))
    codes = mapped_array(coded.__getitem__, cells, np.int32)
    odd = np.logical_or.reduceat((codes != 0) & (codes != codes[firsts].repeat(lengths)), firsts)
    telling = np.logical_or.reduceat(codes != 0, firsts) & (lengths > 1)
    return bool(telling.any() and odd.sum() <= _ODD_SENTENCES * telling.sum())
