"""Rough classes of words, as a start for Baum-Welch, which from a random one finds little.

Every word belongs to one class. The commonest words found too many classes, other words join the
class whose members have the most similar neighbours and spelling, and classes that turn out alike
are merged.
"""

import numpy as np

from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.inputs.spelling import CASE, PREFIX, SHAPE, SUFFIX
from hmmdesk.engine.numerics.arrays import Floats, Ints, cross_product, normalised, product
from hmmdesk.engine.numerics.sparse import SegmentSum
from hmmdesk.engine.polling import Poll, part

_SPARE_CLASSES = 40
_ROUNDS = 20
_ROUNDS_AFTER_MERGING = 6
_TRAITS = (SHAPE, CASE, PREFIX + 1, PREFIX + 2, SUFFIX + 1, SUFFIX + 2)
_SPELLING = 0.65
"""The weight of each of these traits, against one neighbour."""
_TRAIT_SMOOTHING = 5
_DAMPING = 0.15
"""Uses of one word are not independent, so each counts for its word's frequency to minus this."""


def class_pairs(forms: Forms, members: Ints, classes: int) -> Floats:
    """(classes + 1, classes + 1): smoothed counts of classes in a row, given those of the folds."""
    tags = members.take(forms.fold_of_word)
    pairs = np.full((classes + 1, classes + 1), 0.1)
    np.add.at(pairs.reshape(-1), tags * (classes + 1) + forms.after(tags, classes), 1.0)
    np.add.at(pairs[-1], tags[forms.firsts], 1.0)
    return pairs


def cluster(forms: Forms, uses: Ints, classes: int, poll: Poll) -> Floats:
    """(folds, classes): how well each word, given its number of `uses`, fits each class."""
    rank = np.empty(len(uses), np.int64)
    rank[np.argsort(-uses, kind="stable")] = np.arange(len(uses))
    fit = _Fit(forms, uses, part(poll, 0, 0))
    count = min(classes + _SPARE_CLASSES, len(uses))
    members = np.minimum(rank, count - 1)
    rounds = _ROUNDS + _ROUNDS_AFTER_MERGING
    for done in range(rounds):
        if done == _ROUNDS:
            members, count = _merged(class_pairs(forms, members, count), classes)[members], classes
        scores = fit(members, count, part(poll, done / rounds, (done + 1) / rounds))
        # Common words go first, being the surest. If all moved at once, pairs would keep swapping.
        moving = (rank % 2 == done % 2) & (rank < count * 1.6 ** (done + 1))
        members = np.where(moving, scores.argmax(axis=1), members)
    return normalised(np.exp(scores - scores.max(axis=1, keepdims=True)) + 1e-6)


class _Fit:
    """The log likelihood of each word's neighbours and spelling under each class."""

    def __init__(self, forms: Forms, uses: Ints, poll: Poll) -> None:
        size, words = len(uses), forms.fold_of_word
        self._damping = (uses[:, None] ** -_DAMPING).astype(np.float32)
        usual_form = np.empty(size, np.int64)
        by_use = np.argsort(forms.frequency, kind="stable")
        usual_form[forms.fold[by_use]] = by_use
        self._traits = [
            np.unique(forms.features[slot, usual_form], return_inverse=True)[1] for slot in _TRAITS
        ]
        self._sides = []
        for side in (forms.before, forms.after):
            poll(0.0)
            self._sides.append(SegmentSum(words, side(words, size), size))

    def __call__(self, members: Ints, classes: int, poll: Poll) -> Floats:
        """(folds, classes), given the class of each word."""
        size = len(members)
        table = np.zeros((size + 2, classes + 1), np.float32)
        table[np.arange(size + 1), np.append(members, classes)] = 1
        own = table[:size, :classes]
        sizes = own.sum(axis=0)
        scores: Floats = np.tile(np.log(sizes + 1), (size, 1))
        for side in self._sides:
            context_counts = side(table, part(poll, 0, 0)) * self._damping
            scores += product(
                context_counts, np.log(normalised(cross_product(own, context_counts) + 0.1)).T
            )
        rest = sizes - own + _TRAIT_SMOOTHING
        for trait in self._traits:
            poll(0.5)
            cells = np.bincount(trait * classes + members, minlength=(trait.max() + 1) * classes)
            usual = np.bincount(trait)[:, None] * (_TRAIT_SMOOTHING / size)
            alike = (cells.reshape(-1, classes) + usual).astype(np.float32)[trait] - own
            scores += _SPELLING * np.log(np.maximum(alike, 1e-9) / rest)
        return scores


def _merged(pairs: Floats, classes: int) -> Ints:
    """The new class of each old one, after the merges that lose least about the neighbours."""
    profiles = np.stack([pairs[:-1], pairs.T[:-1]], axis=1)

    def information(counts: Floats) -> Floats:
        shares = counts / counts.sum(axis=-1, keepdims=True)
        total: Floats = (counts * np.log(shares)).sum(axis=(-2, -1))
        return total

    def losses(at: int) -> Floats:
        lost = information(profiles) + information(profiles[at])
        lost -= information(profiles + profiles[at])
        others = groups == np.arange(len(groups))
        others[at] = False
        return np.where(others, lost, np.inf)

    groups = np.arange(len(profiles))
    table = np.array([losses(at) for at in range(len(groups))])
    for _ in range(len(groups) - classes):
        kept, gone = divmod(int(table.argmin()), len(groups))
        profiles[kept] += profiles[gone]
        groups[groups == gone] = kept
        table[gone] = table[:, gone] = np.inf
        table[kept] = table[:, kept] = losses(kept)
    return np.unique(groups, return_inverse=True)[1]
