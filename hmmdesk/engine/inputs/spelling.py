"""Look-up forms of words, and the features of their spelling."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.numerics.arrays import Bools, Ints, offsets_of

_TATWEEL = 0x0640
_DIRECTION_MARKS = (0x061C, 0x200E, 0x200F, *range(0x202A, 0x202F), *range(0x2066, 0x206A))
_DROPPED = dict.fromkeys((_TATWEEL, *_DIRECTION_MARKS))
# Alef maksura looks like a variant of yeh, but is a letter of its own in Arabic and Uyghur.
_VARIANTS = {0x064A: 0x06CC, 0x0643: 0x06A9} | {0x0660 + n: 0x06F0 + n for n in range(10)}
_TRANSLATED = re.compile(f"[{''.join(map(chr, _DROPPED | _VARIANTS))}]")

PREFIXES = 4
SUFFIXES = 5
SHAPE, LENGTH, CASE, PREFIX, SUFFIX, WORD = 0, 1, 2, 2, 2 + PREFIXES, -1
"""Rows of `features`. The prefix of two letters is row `PREFIX + 2`, and so on."""
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_KINDS = {"Lu": 1, "Lt": 1, "Ll": 2, "Lo": 3, "Lm": 3, "Nd": 4, "Nl": 4, "No": 4}
_MARK = 5
_SHAPE_RUNS = 5

Hashes = NDArray[np.uint64]


def normalise(word: str) -> str:
    """The form under which `word` is looked up.

    NFC, with one form of Arabic and Persian yeh, kaf and digits, and without tatweel or direction
    marks. Case, tone marks, other diacritics and ZWNJ carry meaning, and stay.
    """
    if word.isascii():
        return word
    # Translating takes several times as long as looking whether there is any need.
    if not _TRANSLATED.search(composed := unicodedata.normalize("NFC", word)):
        return composed
    return unicodedata.normalize("NFC", word.translate(_DROPPED)).translate(_VARIANTS) or word


fold = str.casefold
"""What all casings of a normalised word share."""


def mix(hashes: Hashes, values: Ints) -> Hashes:
    """Extend each hash by a value. Model files hold these hashes, so this must never change."""
    mixed: Hashes = hashes + values.astype(np.uint64)
    mixed += np.uint64(1)
    mixed *= _MULTIPLIER
    mixed ^= mixed >> np.uint64(29)
    return mixed


class Letters:
    """The characters of a list of words, by kind: capital, small, caseless, digit and so on."""

    def __init__(self, words: Sequence[str]) -> None:
        letters, self._offsets = _code_points(words)
        table = np.zeros(int(letters.max()) + 1, np.int16)
        table[letters] = 1
        for letter in np.flatnonzero(table).tolist():
            category = unicodedata.category(chr(letter))
            other = _MARK if category[0] == "M" else ord(category[0]) + 128 * ord(category[1])
            table[letter] = _KINDS.get(category, other)
        self._kinds = table.take(letters)
        self.first: Ints = self._kinds.take(self._offsets[:-1]) * (np.diff(self._offsets) > 0)
        """(words,): the kind of the first character."""
        self.capital: Bools = self.first == _KINDS["Lu"]

    def shapes(self) -> Hashes:
        """(words,): the hash of each word's shape, such as "Xx-d" for "Covid-19"."""
        kinds = self._kinds
        changes = (kinds != np.roll(kinds, 1)) & (kinds != _MARK)
        changes[self._offsets] = True
        runs = np.flatnonzero(changes)
        bounds = np.cumsum(changes).take(self._offsets) - 1
        shapes = np.zeros(len(self.first), np.uint64)
        for run in range(_SHAPE_RUNS):
            at = bounds[:-1] + run
            shapes = mix(shapes, kinds.take(runs.take(at, mode="clip")) * (at < bounds[1:]))
        return shapes


def features(
    spellings: Letters, spelling: Ints, folds: Sequence[str], folded: Ints, initial: Ints
) -> Hashes:
    """(features, forms): a hash for each feature of each form, 0 where it has none.

    For each form, `spelling` and `folded` index `spellings` and `folds`, and `initial` says
    whether it is capitalised at the start of a sentence.
    """
    letters, offsets = _code_points(folds)
    firsts, ends = offsets.take(folded), offsets.take(folded + 1)
    lengths = ends - firsts
    seeds = mix(np.zeros((6, 1), np.uint64), np.arange(6)[:, None] << 32)
    rows = [
        mix(spellings.shapes().take(spelling), initial),
        mix(seeds[1], np.minimum(lengths, 12)),
        mix(seeds[2], spellings.first.take(spelling) + (initial << 16)),
    ]
    for affix, edge, step, longest in (
        (seeds[3], firsts, 1, PREFIXES),
        (seeds[4], ends - 1, -1, SUFFIXES),
    ):
        for length in range(longest):
            affix = mix(affix, letters.take(edge + step * length, mode="clip"))
            rows.append(affix * (lengths > length))
    # Letters wherever they stand: in a script of word signs, these are the morphemes.
    for place, shortest in ((firsts, 1), (firsts + 1, 2), (ends - 1, 3)):
        rows.append(mix(seeds[5], letters.take(place, mode="clip")) * (lengths >= shortest))
    places = np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))
    sums = np.zeros(len(letters), np.uint64)
    np.cumsum(mix(letters[:-1].astype(np.uint64) << np.uint64(32), places), out=sums[1:])
    rows.append(sums.take(ends) - sums.take(firsts))
    return np.stack(rows)


def _code_points(strings: Sequence[str]) -> tuple[Ints, Ints]:
    """All the characters and one spare, with each string's offset among them."""
    data = ("".join(strings) + "\0").encode("utf-32-le", "surrogatepass")
    lengths = np.fromiter(map(len, strings), np.int64, len(strings))
    return np.frombuffer(data, "<u4").astype(np.int64), offsets_of(lengths)
