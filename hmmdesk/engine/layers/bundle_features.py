"""What a word's bundle is guessed from: its spelling, its stem's other endings, its neighbours."""

from array import array
from weakref import WeakKeyDictionary

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.spelling import SUFFIX, Hashes
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.hashing import hash_of, hashes_of, join, slotted
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.layers.word_counts import WordCounts
from hmmdesk.engine.numerics.arrays import Ints

_STEPS = np.array([0, 1, 2, -2, -1])[:, None]
"""In this order, row -1 is of the word before and row 1 of the word after."""
_BOUNDARY = np.uint64(1 << 40)
_FREQUENCIES, _INSIDE, _CUTS, _STEMS, _SIBLINGS = 2, 8, 5, 2, 8
_SLOTTED = _FREQUENCIES + _INSIDE + _CUTS
_ENDINGS = [SUFFIX + letters for letters in (1, 2, 3, 1, 2, 3)]
"""Features that are given again, so that the penalty holds them back less than the others."""
_REMEMBERED = 20_000
_PARADIGMS: WeakKeyDictionary[WordCounts, dict[str, bytes]] = WeakKeyDictionary()


def _paradigm(word: str, counts: WordCounts) -> list[int]:
    """Its frequency, letters inside it, endings that can be cut off, stems, and their others."""
    size = len(word)
    inside = [
        hash_of(word[-back - letters : -back]) * (size > back + 1)
        for letters in (2, 3)
        for back in range(1, _INSIDE // 2 + 1)
    ]
    cuts, stems, siblings = [0] * _CUTS, [], []
    for cut in range(size, max(2, size - _CUTS), -1):
        if others := counts.other_endings(word, cut):
            ending = word[cut:]
            cuts[size - cut] = hash_of(ending)
            stems.append(hash_of(word[:cut]))
            siblings += [f"{ending} {other}" for other in others[: _SIBLINGS // 2]]
    frequency = 1 + min(int(counts.counts.get(word, 0)).bit_length(), 6)
    shared = [*map(hash_of, siblings[:_SIBLINGS]), *[0] * _SIBLINGS]
    return (
        [frequency] * _FREQUENCIES
        + inside
        + cuts
        + (stems + [0] * _STEMS)[:_STEMS]
        + shared[:_SIBLINGS]
    )


def _paradigms(words: list[str], counts: WordCounts) -> Hashes:
    """(words, features). Most words have come up before, and this is the slowest part."""
    known, rows = _PARADIGMS.setdefault(counts, {}), []
    if len(known) > _REMEMBERED:
        known.clear()
    for word in words:
        if (row := known.get(word)) is None:
            row = known[word] = array("Q", _paradigm(word.lower(), counts)).tobytes()
        rows.append(row)
    return np.frombuffer(b"".join(rows), np.uint64).reshape(-1, _SLOTTED + _STEMS + _SIBLINGS)


def features_of(text: Text, counts: WordCounts, words: Ints, tags: LayerValues, at: Ints) -> Hashes:
    """(slots, words). `tags` covers whole sentences, and `at` says where in it each word is."""
    forms, around = forms_of(text), words + _STEPS
    sentences = np.searchsorted(text.starts, words, "right")
    inside = (around >= text.starts[sentences - 1]) & (around < text.starts[sentences])
    used, numbers = np.unique(tags.codes.take(at + _STEPS, mode="clip"), return_inverse=True)
    tag = hashes_of(list(map(tags.name, used.tolist())))[numbers].reshape(inside.shape)
    tag[~inside] = _BOUNDARY
    neighbours = np.where(inside, forms.of_word.take(around, mode="clip"), -1)
    word, ending, _ = forms.traits[:, neighbours]
    own = forms.features[:, neighbours[0]]

    used, numbers = np.unique(text.words[words], return_inverse=True)
    paradigm = _paradigms([text.vocabulary[each] for each in used.tolist()], counts).T[:, numbers]
    alone = [tag[0], tag[-1], tag[1], word[-2], word[-1], word[1], ending[-1], ending[1]]
    pairs = [
        (tag[-1], tag[-2]),
        (tag[1], tag[2]),
        (tag[-1], tag[1]),
        (tag[-1], ending[-1]),
        (tag[1], ending[1]),
        (tag[-1], ending[0]),
        (tag[1], ending[0]),
    ]
    joined = join(*np.array(pairs).transpose(1, 0, 2))
    slots = slotted(np.vstack([paradigm[:_SLOTTED], own, own[_ENDINGS], np.array(alone), joined]))
    cuts = slots[_SLOTTED - _CUTS : _SLOTTED]
    # What the other words of the text say of the stem is worth giving twice, like the endings.
    return np.vstack([slots, paradigm[_SLOTTED:], cuts, paradigm[_SLOTTED:]])
