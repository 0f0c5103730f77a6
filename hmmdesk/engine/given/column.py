"""What can be worked out about a given column before any tag is looked at."""

import re
from collections.abc import Sequence

import numpy as np

from hmmdesk.engine.inputs import spelling
from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.inputs.spelling import Hashes, mix
from hmmdesk.engine.inputs.text import Text, number
from hmmdesk.engine.numerics.arrays import Bools, Ints

VALUE, WORD, PAIR, WITH_PREVIOUS, WITH_NEXT = range(5)
"""Rows of `GivenColumn.keys`: the value, the word, both, and the value with a neighbour's."""
_SEPARATORS = re.compile(r"[\s!-/:-@\[-`{-~]+")
_PARTS = (0, 1, -1)


class GivenColumn:
    """One column's values for the words of one text. Case is kept: `PL` is not `pl`."""

    def __init__(self, values: Sequence[str | None], forms: Forms) -> None:
        if isinstance(values, str) or len(values) != len(forms.of_word):
            raise ValueError("A given column must have a value or None for each word.")
        numbers, self.codes = number([value or "" for value in values])
        """(words,): each word's column in `features`."""
        self.text = Text(list(numbers), self.codes, forms.starts)
        """The values as if they were the words."""
        names = [spelling.normalise(name) for name in numbers]
        self.filled: Bools = self.codes != numbers.get("", -1)
        """(words,)"""
        features = _features(names)
        self._hashes: Hashes = features[spelling.WORD]
        self.features: Hashes = np.vstack([features, *_parts(names)])
        """(features, values): hashes of each value's spelling, 0 where it has none."""
        self._forms = forms
        self._opens = np.zeros(len(values) + 1, np.bool_)
        self._opens[forms.starts] = True

    def _values(self, words: Ints) -> Hashes:
        """(words,): the hash of each word's value."""
        return self._hashes[self.codes.take(words, mode="clip")]

    def keys(self, words: Ints) -> Hashes:
        """(keys, words): the hashes under which the tags of `words` are counted."""
        value, word = self._values(words), self._forms.traits[0].take(self._forms.of_word[words])
        previous = np.where(self._opens[words], np.uint64(1), self._values(words - 1))
        following = np.where(self._opens[words + 1], np.uint64(1), self._values(words + 1))
        nothing = np.zeros_like(value)
        firsts = np.stack([value, nothing, value, value, value])
        seconds = np.stack([nothing, word, word, previous, following])
        return mix(mix(firsts, np.arange(len(firsts))[:, None]), seconds.view(np.int64))


def _features(strings: Sequence[str]) -> Hashes:
    each = np.arange(len(strings))
    return spelling.features(spelling.Letters(strings), each, strings, each, np.zeros_like(each))


def _parts(names: Sequence[str]) -> list[Hashes]:
    """Hashes of the pieces of values such as `go-PST.3SG`, which mean the same in any place."""
    pieces = [_SEPARATORS.split(name) for name in names]
    chosen = [
        [each[place] if len(each) > least else "" for each in pieces]
        for least, place in enumerate(_PARTS)
    ]
    return [_features(row)[spelling.WORD] * np.uint64(3) for row in chosen]
