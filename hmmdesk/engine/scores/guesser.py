"""Guessing a word's tag from its spelling, and from its contexts in the text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks, normalised, row_sums
from hmmdesk.engine.numerics.regression import Weights, softmax
from hmmdesk.engine.polling import Poll

CLASSES = 24
"""Neighbours are counted under at most this many classes of tags."""
_WEIGHT_CELLS = 1 << 23
_KEPT_CELLS = 1 << 22
_SHRINK = 8.0
"""The number of uses at which a word's contexts get half their full weight."""
_SCALE = 2.5


@dataclass(frozen=True, eq=False)
class Guesser:
    """A softmax regression that gives P(tag | word) for any word."""

    hashes: Hashes
    """(features,): the known features of spelling, sorted."""
    weights: Weights
    classes: Ints
    """(tags,): the coarse class under which each tag counts as a neighbour."""
    usual: Floats
    """(2 * (classes + 1),): the mean of the measures of left and of right neighbours."""

    @staticmethod
    def blank(classes: Ints) -> "Guesser":
        """A guesser that finds all tags equally likely."""
        kinds = int(classes.max()) + 2
        tables = (np.zeros((rows, len(classes)), np.float32) for rows in (1, 2 * kinds + 3))
        return Guesser(
            np.zeros(0, np.uint64), Weights(*tables), classes, np.zeros(2 * kinds, np.float32)
        )

    def find(self, features: Hashes) -> Ints:
        """The row of the weights for each hash in `features` (slots, words), or -1."""
        if not len(self.hashes):
            return np.full(features.shape, -1)
        # The top bits of a hash nearly always say where it is, if it is there at all.
        shift, firsts = self._directory
        rows = np.empty(features.shape, np.int64)
        for block in blocks(len(features), 8 * features.shape[1]):
            wanted = features[block].ravel()
            at = firsts.take((wanted >> shift).view(np.int64))
            short = np.flatnonzero(self.hashes.take(at, mode="clip") < wanted)
            at[short] += 1
            short = short[self.hashes.take(at.take(short), mode="clip") < wanted.take(short)]
            at[short] = self.hashes.searchsorted(wanted.take(short))
            at[self.hashes.take(at, mode="clip") != wanted] = -1
            rows[block] = at.reshape(rows[block].shape)
        return rows

    @cached_property
    def _directory(self) -> tuple[np.uint64, Ints]:
        bits = len(self.hashes).bit_length() + 1
        shift = np.uint64(64 - bits)
        sizes = np.bincount((self.hashes >> shift).astype(np.int64), minlength=1 << bits)
        return shift, np.cumsum(sizes) - sizes

    def extended(self, features: Sequence[Hashes], poll: Poll) -> "Guesser":
        """With zero weights for new `features`: the commonest, if they are too many to hold."""
        poll(0.0)
        new, uses = np.unique(
            np.concatenate([row[row != 0] for row in features]), return_counts=True
        )
        poll(0.5)
        unknown = self.find(new[None])[0] < 0
        new, uses = new[unknown], uses[unknown]
        room = max(_WEIGHT_CELLS // len(self.classes) - len(self.hashes), 1024)
        if len(new) > room:
            new = new[np.argsort(-uses, kind="stable")[:room]]
        hashes = np.sort(np.concatenate([self.hashes, new]))
        poll(0.8)
        table = np.zeros((len(hashes) + 1, len(self.classes)), np.float32)
        table[np.searchsorted(hashes, self.hashes)] = self.weights.sparse[:-1]
        return Guesser(hashes, Weights(table, self.weights.dense), self.classes, self.usual)

    def measures(self, context_counts: Floats, capital: Bools) -> Floats:
        """(words, measures): the dense features.

        A row of `context_counts` (words, 2 * classes + 4) counts a word's left neighbours by class,
        its right neighbours, its uses without a capital, and those with one inside a sentence.
        """
        kinds = len(self.usual) // 2
        neighbours = context_counts[:, :-2]
        uses = row_sums(neighbours[:, :kinds])
        measures = np.ones((len(context_counts), 2 * kinds + 3), np.float32)
        roots = np.sqrt(neighbours / np.maximum(uses, 1))
        roots -= self.usual
        # A word that occurs once has only the neighbours that the transitions already weigh.
        np.multiply(roots, _SCALE * (uses > 1.5) * uses / (uses + _SHRINK), out=measures[:, :-3])
        measures[:, -3:-1] = (context_counts[:, -2:] > 0) * capital[:, None]
        return measures


class Guesses:
    """A guesser's answers for the forms of one text."""

    def __init__(
        self,
        weights: Weights,
        inputs: Callable[[Ints], tuple[Ints, Floats]],
        sway: Floats | None = None,
    ) -> None:
        """`inputs` gives the features (slots, forms) and the measures (forms, measures) of forms.

        `sway` (all forms,) says how far one of a form's own tags has moved its logits. With it,
        the text is being worked on, so the answers are kept if they are not too many.
        """
        self._weights = weights
        self.inputs = inputs
        self._sway = sway
        self._kept: Floats | None = None
        if sway is not None and len(sway) * weights.dense.shape[1] <= _KEPT_CELLS:
            self._kept = self.rows(np.arange(len(sway)))

    def rows(self, forms: Ints) -> Floats:
        """(forms, tags): P(tag | form)."""
        if self._kept is not None:
            return self._kept.take(forms, axis=0)
        return softmax(self._weights.logits(*self.inputs(forms)))

    def forget(self, forms: Ints, rows: Floats, counts: Floats, shares: Floats) -> Floats:
        """`rows` as if `counts` (forms, tags), these `shares` of all, had not been learnt.

        It is one Newton step back, where an exact answer would take a fit for each word.
        """
        if self._sway is None:
            return rows
        pull = (counts - rows * row_sums(counts)) * (self._sway[forms, None] * shares)
        return normalised(rows * np.exp(-np.clip(pull, -15, 15)))


def coarse_classes(pairs: Floats, totals: Floats) -> Ints:
    """(tags,): at most `CLASSES` groups of tags that have like neighbours.

    `pairs` (tags + 1, tags + 1) counts tags in a row, and `totals` (tags,) single tags.
    """
    if len(totals) <= CLASSES:
        return np.arange(len(totals))
    profiles = np.sqrt(np.hstack([normalised(pairs[:-1]), normalised(pairs.T[:-1])]))
    leaders = np.argsort(-totals, kind="stable")[:CLASSES]
    classes = np.empty(len(totals), np.int64)
    for block in blocks(len(totals), profiles.shape[1]):
        classes[block] = np.einsum("ik,jk->ij", profiles[block], profiles[leaders]).argmax(axis=1)
    classes[leaders] = np.arange(CLASSES)
    return classes
