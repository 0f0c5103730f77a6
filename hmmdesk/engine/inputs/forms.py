"""What the engine works out about a text before it looks at any tag."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import repeat
from weakref import WeakKeyDictionary

import numpy as np

from hmmdesk.engine.inputs import spelling
from hmmdesk.engine.inputs.text import Text, number
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks, first_maxima, stable_order
from hmmdesk.engine.numerics.sparse import SegmentSum
from hmmdesk.engine.polling import Poll, no_poll

_SAMPLE = 60
"""About how many uses of a word stand for its contexts."""
_AFFIXES = [
    spelling.SHAPE,
    *(spelling.PREFIX + letters for letters in (1, 2, 3)),
    *(spelling.SUFFIX + letters for letters in (1, 2, 3, 4)),
]


def look_up(numbers: Mapping[str, int], strings: Sequence[str]) -> Ints:
    """The number of each string, or -1."""
    return np.fromiter(map(numbers.get, strings, repeat(-1)), np.int64, len(strings))


class Forms:
    """The distinct words of a text, at three levels.

    A *spelling* is a normalised word. A *fold* gathers the spellings that differ only in case.
    A *form* is a spelling, kept apart where it has a capital at the start of a sentence, since a
    capital says little there. All are numbered as they first occur in the text.
    """

    def __init__(self, text: Text, poll: Poll = no_poll) -> None:
        size = len(text.words)
        self.starts = text.starts
        self.firsts: Ints = text.starts[:-1][text.lengths > 0]
        """The first word of each sentence that has one."""
        self.lasts: Ints = text.starts[1:][text.lengths > 0] - 1

        first_use = np.full(len(text.vocabulary), size)
        uses = np.zeros(len(text.vocabulary), np.int64)
        for block in blocks(size, 8):
            words = text.words[block].astype(np.int64)
            np.minimum.at(first_use, words, np.arange(block.start, block.stop))
            np.add.at(uses, words, 1)
        used = text.words[np.sort(first_use[uses > 0])]
        written = list(map(text.vocabulary.__getitem__, used.tolist()))
        spellings = written.copy()
        unusual = np.flatnonzero(~np.fromiter(map(str.isascii, written), np.bool_, len(written)))
        for block in blocks(len(unusual), 32):
            poll(0.6 * block.start / len(unusual))
            for index in unusual[block].tolist():
                spellings[index] = spelling.normalise(written[index])
        spelt: Ints = np.arange(len(used))
        if spellings != written:
            numbers, spelt = number(spellings)
            spellings = list(numbers)
        self.spellings = spellings
        poll(0.7)
        self.fold_numbers, fold_of_spelling = number(list(map(spelling.fold, spellings)))
        self.folds = list(self.fold_numbers)
        poll(0.8)
        self._letters = spelling.Letters(spellings)
        capital = self._letters.capital

        # A form's code is twice its spelling, plus one if it has a capital and opens a sentence.
        codes = np.zeros(len(text.vocabulary), np.int64)
        codes[used] = 2 * spelt
        openers = self.firsts[capital[codes[text.words[self.firsts]] // 2]]
        opening = codes[text.words[openers]]
        counts = np.zeros(2 * len(spellings), np.int64)
        np.add.at(counts, codes[used], uses[used])
        np.add.at(counts, opening, -1)
        np.add.at(counts, opening + 1, 1)
        present, numbered = np.flatnonzero(counts), np.cumsum(counts > 0) - 1

        self.of_word: Ints = np.empty(size, np.int64)
        """(words,): the form of each word."""
        for block in blocks(size, 8):
            self.of_word[block] = numbered.take(codes.take(text.words[block]))
        self.of_word[openers] = numbered[opening + 1]
        self.frequency: Ints = counts[present]
        """(forms,), like the arrays that follow."""
        self.spelling: Ints = present // 2
        self.initial: Ints = present % 2
        self.capital: Bools = capital[self.spelling]
        self.fold: Ints = fold_of_spelling[self.spelling].astype(np.int64)
        poll(1.0)

    def __len__(self) -> int:
        return len(self.frequency)

    @cached_property
    def fold_of_word(self) -> Ints:
        """(words,)"""
        return self.fold.take(self.of_word)

    @cached_property
    def features(self) -> spelling.Hashes:
        """(features, forms): see `spelling.features`."""
        return spelling.features(self._letters, self.spelling, self.folds, self.fold, self.initial)

    @cached_property
    def affixes(self) -> Ints:
        """(slots, folds): numbers for the shape and affixes of each fold's commonest form.

        0 stands for an affix that the word is too short to have.
        """
        order = stable_order(self.fold)
        usual = order[first_maxima(self.frequency[order].astype(np.float64), self.fold[order])]
        hashes = self.features[_AFFIXES][:, usual]
        numbers = np.unique(np.append(hashes, np.uint64(0)), return_inverse=True)[1]
        return numbers[:-1].reshape(hashes.shape)

    @cached_property
    def traits(self) -> spelling.Hashes:
        """(3, forms + 1): hashes of each form's word, ending and case, then of the boundary."""
        words = self.features[spelling.WORD]
        endings = self.features[spelling.SUFFIX + 2]
        traits = np.stack([words, np.where(endings, endings, words), self.features[spelling.CASE]])
        return np.hstack([traits, np.ones((3, 1), np.uint64)])

    @cached_property
    def casing(self) -> Floats:
        """(folds, 2): uses without a capital, and with one inside a sentence."""
        inside = self.capital & (self.initial == 0)
        uses = [self.frequency * ~self.capital, self.frequency * inside]
        columns = [np.bincount(self.fold, each, len(self.folds)) for each in uses]
        return np.stack(columns, axis=1).astype(np.float32)

    def before(self, values: Ints, boundary: int) -> Ints:
        """(words,): the value of the word before each word, or `boundary`."""
        shifted = np.roll(values, 1)
        shifted[self.firsts] = boundary
        return shifted

    def after(self, values: Ints, boundary: int) -> Ints:
        """(words,): the value of the word after each word, or `boundary`."""
        shifted = np.roll(values, -1)
        shifted[self.lasts] = boundary
        return shifted

    def context_counts(self, table: Floats, poll: Poll, wanted: Bools | None = None) -> Floats:
        """(folds, 2 * width): rows of `table` summed over each fold's left and right neighbours.

        `table` (forms + 2, width) has a row for each form, one for the boundary, and one of zeros.
        Folds that are not `wanted` (folds,) get zeros.
        """
        sums = []
        for done, side in enumerate(self._all_sides if wanted is None else self._sides(wanted)):
            poll(done / 2)
            sums.append(side(table))
        return np.hstack(sums)

    @cached_property
    def _all_sides(self) -> list[SegmentSum]:
        return self._sides(np.ones(len(self.folds), np.bool_))

    def _sides(self, wanted: Bools) -> list[SegmentSum]:
        # A sample of a common word's uses says as much as all of them, at a fraction of the cost.
        uses = np.bincount(self.fold, self.frequency, len(self.folds))
        limits = (wanted * np.minimum(_SAMPLE * 65536 / uses, 65536)).astype(np.uint32)
        limits = limits.take(self.fold)
        words = np.flatnonzero((limits > 0).take(self.of_word))
        forms = self.of_word.take(words)
        drawn = words.astype(np.uint32) * np.uint32(0x9E3779B9) >> 16 < limits.take(forms)
        words, forms = words[drawn], forms[drawn]
        uses_of = SegmentSum(self.fold.take(forms), np.arange(len(words)), len(self.folds))
        opens = np.zeros(len(self.of_word) + 1, np.bool_)
        opens[self.starts] = True
        return [
            uses_of.through(np.where(opens[gap], len(self), self.of_word.take(other, mode="clip")))
            for gap, other in ((words, words - 1), (words + 1, words + 1))
        ]


_FORMS: WeakKeyDictionary[Text, Forms] = WeakKeyDictionary()


def forms_of(text: Text, poll: Poll = no_poll) -> Forms:
    """The forms of `text`, worked out once for as long as the text lives."""
    forms = _FORMS.get(text)
    if forms is None:
        forms = _FORMS[text] = Forms(text, poll)
    return forms
