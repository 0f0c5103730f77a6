"""Tables whose rows are whole sentences or texts, with or without a list of tags beside them."""

import re
from dataclasses import replace

import numpy as np

from hmmdesk.formats.core.document import ReadOptions
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.sniffing import Certainty
from hmmdesk.formats.core.spans import clean_tag, clean_word
from hmmdesk.formats.plain_text.read import read_running_text
from hmmdesk.formats.tables.roles import SENTENCE_ROWS
from hmmdesk.formats.tables.sniff import of_inline_tags
from hmmdesk.translation import tr

_QUOTED = re.compile(r"""(['"])((?:(?!\1)[^\\]|\\.)*+)\1""")
_ESCAPE = re.compile(r"""\\(['"\\])""")


def _items(cell: str) -> list[str]:
    """The words of `a b`, or of `['a', 'b']` as data frames write a list."""
    if cell.startswith(("['", '["')) and cell.endswith("]"):
        return [clean_word(_ESCAPE.sub(r"\1", item)) or "_" for _, item in _QUOTED.findall(cell)]
    return cell.split()


def _read_texts(reading: Reading, text: str) -> Found:
    certainty, share = of_inline_tags(text[:50_000].split())
    if certainty == Certainty.CLEAR and share > 0.6:
        tagged = replace(reading, data=text.encode(), options=ReadOptions(encoding="utf-8"))
        return tagged.read_as("inline")
    reading.note(tr("its cells hold running text, which was cut into words."))
    return read_running_text(reading, text, "paragraphs")


def lists_tags(texts: list[str], tags: list[str]) -> bool:
    pairs = [(_items(text), _items(tag)) for text, tag in zip(texts[:200], tags, strict=False)]
    return sum(1 < len(words) == len(tags) for words, tags in pairs) > 0.6 * len(pairs)


def read_cells(
    reading: Reading, texts: list[str], tags: list[str] | None, lines: list[int]
) -> Found:
    """`lines` gives the line of each row."""
    if tags is None:
        return replace(_read_texts(reading, "\n".join(texts)), format=SENTENCE_ROWS)
    all_words: list[str] = []
    all_tags: list[str | None] = []
    rows: list[int] = []
    for index, (text, listed, line) in enumerate(zip(texts, tags, lines, strict=True)):
        if index % 200 == 0:
            reading.progress(0.6 + 0.4 * index / len(texts))
        words, labels = _items(text), _items(listed)
        if labels and len(labels) != len(words):
            reading.note(tr("its tags were left out: there is not one for each word."), line)
        all_words += words
        all_tags += map(clean_tag, labels) if len(labels) == len(words) else [None] * len(words)
        rows += [line] * len(words)
    places = np.array(rows, np.int64)
    opens = np.diff(places, prepend=-1) != 0
    return Found(
        all_words, all_tags, opens, places[:, None], places, places + 1, format=SENTENCE_ROWS
    )
