"""What formats share to give the other columns of a word."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hmmdesk.errors import FileError
from hmmdesk.formats.core.document import Document
from hmmdesk.formats.core.reader import Found, Reading
from hmmdesk.formats.core.spans import edges_of
from hmmdesk.progress import unwatched

Fields = dict[str, str]
"""What the file has for one word, by heading."""
_ON_SCREEN = 128
"""How many sentences are kept parsed."""
WordValues = Callable[[int], Fields]
MOST_HEADINGS = 40


def by_sentence(document: Document, parse: Callable[[int, int], list[Fields]]) -> WordValues:
    """`parse` is given a sentence and the index of its first word."""
    edges, parsed = edges_of(document.lengths), lru_cache(_ON_SCREEN)(parse)

    def fields(word: int) -> Fields:
        sentence = int(np.searchsorted(edges, word, "right")) - 1
        first = int(edges[sentence])
        return next(iter(parsed(sentence, first)[word - first :]), {})

    return fields


def named_values(names: Sequence[str], values: Sequence[str], own: Sequence[int]) -> Fields:
    pairs = enumerate(zip(names, values, strict=False))
    return {name: value for at, (name, value) in pairs if at not in own}


def layer_values(read: Callable[[Reading], Found], document: Document) -> WordValues:
    """Each tier or layer is read as if it held the tags."""
    source = document.source

    def reading(column: str | None) -> Found | None:
        options = replace(source.options, column=column)
        try:
            found = read(Reading(source.data, document.name, options, (), unwatched))
        except FileError:
            return None
        return found if found.words == document.words else None

    usual = reading(source.options.column)
    layers: dict[str, list[str | None]] = {}
    own = f"{source.options.column} + {source.options.word_column}".split(" + ")
    for column in usual.columns[:MOST_HEADINGS] if usual else ():
        if column.value not in own:
            found = reading(column.value)
            if found and any(found.tags) and found.tags != document.tags:
                layers[column.value] = found.tags
    return lambda word: {name: values[word] or "" for name, values in layers.items()}
