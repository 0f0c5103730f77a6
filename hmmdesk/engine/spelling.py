"""Look-up forms of words, and the features of their spelling."""

import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.arrays import Ints, offsets_of

_TATWEEL = 0x0640
_DIRECTION_MARKS = (0x061C, 0x200E, 0x200F, *range(0x202A, 0x202F), *range(0x2066, 0x206A))
_DROPPED = dict.fromkeys((_TATWEEL, *_DIRECTION_MARKS))
# Alef maksura looks like a variant of yeh, but is a letter of its own in Arabic and Uyghur.
_VARIANTS = {0x064A: 0x06CC, 0x0643: 0x06A9} | {0x0660 + n: 0x06F0 + n for n in range(10)}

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
    return unicodedata.normalize("NFC", word.translate(_DROPPED)).translate(_VARIANTS) or word


def fold(spelling: str) -> str:
    """What all casings of a normalised word share."""
    return spelling.casefold()


def mix(hashes: Hashes, values: Ints | int) -> Hashes:
    """Extend each hash by a value. Model files hold these hashes, so this must never change."""
    mixed: Hashes = (hashes + np.asarray(values).astype(np.uint64) + np.uint64(1)) * _MULTIPLIER
    mixed ^= mixed >> np.uint64(29)
    return mixed


def features(spellings: Sequence[str], folds: Sequence[str], initial: Ints) -> Hashes:
    """(features, words): a hash for each feature of each word's spelling, 0 where it has none.

    `initial` (words,) says which words are capitalised at the start of a sentence.
    """
    letters, offsets = _code_points(folds)
    lengths = np.diff(offsets)

    def seed(template: int) -> Hashes:
        return mix(np.zeros(len(folds), np.uint64), template << 32)

    shape, first = _shapes(spellings)
    case = first * 2 + initial
    rows = [mix(shape, initial), mix(seed(1), np.minimum(lengths, 12)), mix(seed(2), case)]
    for template, edge, step, longest in (
        (3, offsets[:-1], 1, PREFIXES),
        (4, offsets[1:] - 1, -1, SUFFIXES),
    ):
        affix = seed(template)
        for length in range(longest):
            affix = mix(affix, letters.take(edge + step * length, mode="clip"))
            rows.append(affix * (lengths > length))
    # Letters wherever they stand: in a script of word signs, these are the morphemes.
    for place, shortest in ((offsets[:-1], 1), (offsets[:-1] + 1, 2), (offsets[1:] - 1, 3)):
        rows.append(mix(seed(5), letters.take(place, mode="clip")) * (lengths >= shortest))
    place = np.arange(offsets[-1]) - np.repeat(offsets[:-1], lengths)
    rows.append(_run_sums(mix(letters[:-1].astype(np.uint64) << np.uint64(32), place), offsets))
    return np.stack(rows)


def _code_points(strings: Sequence[str]) -> tuple[NDArray[np.uint32], Ints]:
    """All the characters and one spare, with each string's offset among them."""
    data = "".join([*strings, "\0"]).encode("utf-32-le", "surrogatepass")
    lengths = np.fromiter(map(len, strings), np.int64, len(strings))
    return np.frombuffer(data, "<u4"), offsets_of(lengths)


def _run_sums(hashes: Hashes, offsets: Ints) -> Hashes:
    sums = np.zeros(len(hashes) + 1, np.uint64)
    np.cumsum(hashes, out=sums[1:])
    return np.diff(sums[offsets])


def _shapes(spellings: Sequence[str]) -> tuple[Hashes, Ints]:
    """The hash of each word's shape ("Xx-d" for "Covid-19"), and the kind of its first letter."""
    letters, offsets = _code_points(spellings)
    table = np.zeros(int(letters.max()) + 1, np.int64)
    table[letters] = 1
    for letter in np.flatnonzero(table).tolist():
        category = unicodedata.category(chr(letter))
        other = _MARK if category[0] == "M" else 8 + ord(category[0]) + 128 * ord(category[1])
        table[letter] = _KINDS.get(category, other)
    kinds = table[letters]
    changes = (np.diff(kinds, prepend=-1) != 0) & (kinds != _MARK)
    changes[offsets] = True
    runs = np.flatnonzero(changes)
    bounds = np.searchsorted(runs, offsets)
    shape = np.zeros(len(spellings), np.uint64)
    for run in range(_SHAPE_RUNS):
        at = bounds[:-1] + run
        shape = mix(shape, np.where(at < bounds[1:], kinds[runs.take(at, mode="clip")], 0))
    return shape, kinds[offsets[:-1]]
