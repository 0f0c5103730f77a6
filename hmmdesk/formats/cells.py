"""Tables whose rows are whole sentences or texts, with or without a list of tags beside them."""

import ast
import warnings

import numpy as np
import regex

from hmmdesk.formats.reading import Found, Reading
from hmmdesk.formats.spans import clean_tag, clean_word
from hmmdesk.formats.text import read_running_text
from hmmdesk.formats.tokenising import UNSPACED

_UNSPACED_SENTENCE = regex.compile(rf"[。！？，]|[\p{{Han}}\p{{Hiragana}}]{{8}}|{UNSPACED}{{16}}")


def holds_sentences(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    long = sum(cell.count(" ") >= 2 or _is_unspaced_sentence(cell) for cell in filled)
    return long > 0.6 * len(filled)


def _is_unspaced_sentence(cell: str) -> bool:
    return len(cell) > 5 and not cell.isascii() and _UNSPACED_SENTENCE.search(cell) is not None


def _items(cell: str) -> list[str]:
    """The words of `a b`, or of `['a', 'b']` as data frames write a list."""
    if cell.startswith(("['", '["')) and cell.endswith("]") and len(cell) < 100_000:
        try:
            with warnings.catch_warnings(action="ignore"):
                items = ast.literal_eval(cell)
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return cell.split()
        if isinstance(items, list):
            return [clean_word(str(item)) or "_" for item in items]
    return cell.split()


def lists_tags(texts: list[str], tags: list[str]) -> bool:
    pairs = [(_items(text), _items(tag)) for text, tag in zip(texts[:200], tags, strict=False)]
    return sum(1 < len(words) == len(tags) for words, tags in pairs) > 0.6 * len(pairs)


def read_cells(
    reading: Reading, texts: list[str], tags: list[str] | None, lines: list[int]
) -> Found:
    """`lines` gives the line of each row."""
    if tags is None:
        reading.note("its cells hold running text, which was cut into words.")
        found = read_running_text(reading, "\n".join(texts), "paragraphs")
        found.format = "cells"
        return found
    all_words: list[str] = []
    all_tags: list[str | None] = []
    rows: list[int] = []
    for index, (text, listed, line) in enumerate(zip(texts, tags, lines, strict=True)):
        if index % 200 == 0:
            reading.progress(0.6 + 0.4 * index / len(texts))
        words, labels = _items(text), _items(listed)
        if labels and len(labels) != len(words):
            reading.note("its tags were left out: there is not one for each word.", line)
        all_words += words
        all_tags += map(clean_tag, labels) if len(labels) == len(words) else [None] * len(words)
        rows += [line] * len(words)
    places = np.array(rows, np.int64)
    opens = np.diff(places, prepend=-1) != 0
    return Found(all_words, all_tags, opens, places[:, None], places, places + 1, format="cells")
