"""Reranking the tags of doubtful words, by what a first-order chain cannot see.

Each feature, such as "this word, before that one", has a small weight for each tag, learnt from the
HMM's mistakes on held-out words. The weights adjust the HMM's posteriors.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.inputs.text import MAX_TAGS
from hmmdesk.engine.numerics.arrays import Floats, Ints
from hmmdesk.engine.numerics.sparse import Sparse

_BITS = 20
CELLS = (1 << _BITS) + MAX_TAGS
_STIR = np.uint64(0xD6E8FEB86659FD93)

_POWER = 0.6
_EMISSION_POWER = 0.1
"""The HMM takes its clues to be independent, and so is too sure. Powers below 1 make up for it."""
_TAIL = 0.8
"""Makes the confidence of a pruned word agree, on average, with that of its full row."""
UNIT = np.float32(1 / 48)


@dataclass(frozen=True, eq=False)
class Reranker:
    """Weights in one table, at a feature's hash plus a tag's slot. Rare clashes are borne."""

    table: NDArray[np.int8]
    """(CELLS,): in steps of `UNIT`. Bytes let the table stay in the processor's cache."""
    slots: Ints
    """(tags,): a number for each tag that outlasts any reordering of the tagset."""

    @staticmethod
    def blank(tags: int) -> "Reranker":
        return Reranker(np.zeros(CELLS, np.int8), np.arange(tags))

    def find(self, traits: Hashes, forms: Ints, tags: Ints, at: Ints) -> Ints:
        """(features, len(at)): where the weights start for the words at places `at`.

        `forms` and `tags` (places,) hold each place's column of `traits`, and its checked or usual
        tag. At a boundary they are -1 and the number of tags.
        """
        words, endings, cases = traits
        here, left, right = forms.take(at), forms.take(at - 1), forms.take(at + 1)
        far_left, far_right = at - 1 - (left >= 0), at + 1 + (right >= 0)
        names = (np.append(self.slots, MAX_TAGS) + 1).astype(np.uint64) * _STIR
        names ^= names >> np.uint64(31)
        word = words.take(here) * _STIR
        before, after = words.take(left), words.take(right)
        tag_before, tag_after = names.take(tags.take(at - 1)), names.take(tags.take(at + 1))
        features = [
            word,
            words.take(forms.take(far_left)),
            words.take(forms.take(far_right)),
            before,
            after,
            word + before,
            word + after,
            word + tag_before,
            word + tag_after,
            endings.take(here) * _STIR + tag_after,
            endings.take(left),
            (cases.take(left) * _STIR + cases.take(here)) * _STIR + cases.take(right),
            tag_after * _STIR + names.take(tags.take(far_right)),
            tag_before * _STIR + names.take(tags.take(far_left)),
        ]
        hashes = np.empty((len(features), len(at)), np.uint64)
        salts = _STIR * np.arange(1, 2 * len(features), 2, dtype=np.uint64)
        for feature, salt, row in zip(features, salts, hashes, strict=True):
            np.multiply(feature, salt, out=row)
        hashes >>= np.uint64(64 - _BITS)
        return hashes.view(np.int64)

    def scores(self, found: Ints, options: Sparse) -> Floats:
        """The summed weights of each cell of `options` (words, tags)."""
        slots, sums = self.slots.take(options.columns), np.zeros(len(options.rows), np.int16)
        for starts in found:
            cells = starts.take(options.rows)
            cells += slots
            sums += self.table.take(cells)
        return sums * UNIT

    def rows(self, found: Ints) -> Floats:
        """(words, tags): the summed weights of every tag."""
        sums = np.zeros((found.shape[1], len(self.slots)), np.int16)
        for starts in found:
            sums += self.table.take(starts[:, None] + self.slots)
        return sums * UNIT


def tempered(posteriors: Floats, log_emissions: Floats) -> Floats:
    """The logarithms to which the features' weights are added."""
    logs = _POWER * np.log((posteriors + 1e-12).astype(np.float32))
    logs += _EMISSION_POWER * log_emissions
    return logs


def tempered_share(shares: Floats) -> Floats:
    """About what tempering leaves of `shares` that are near 1."""
    rest = np.maximum(1 - shares.astype(np.float32), np.float32(1e-12))
    return 1 / (1 + _TAIL * rest ** np.float32(_POWER + _EMISSION_POWER))
