"""Forward, backward and Viterbi over every tag, in log space.

The textbook model, the trellis on show and Baum-Welch all use these. `pruned_recursions` has the
same three for words that keep only a few tags each.

Tables are (tags, words). To advance many sentences at once, they are sorted longest first, and the
columns hold all first words, then all second words, and so on. Each such run is a *position*.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks, cross_product, wide_product
from hmmdesk.engine.numerics.logspace import LOWEST, log_sum

_FAINT = 1e-150
"""A sum that reaches this is not changed by the terms that underflow, below 1e-308."""


class LogProduct(NamedTuple):
    logs: Floats
    terms: Floats
    sums: Floats
    """The shifted exponentials that went into the matrix product, and those that came out."""


class LogMatrix:
    """The log probabilities (tags, next tags) of a step from one word to the next."""

    def __init__(self, logs: Floats) -> None:
        self.logs: Floats = logs.astype(np.float64, copy=False)

    @cached_property
    def reverse(self) -> "LogMatrix":
        return LogMatrix(self.logs.T)

    @cached_property
    def _peak(self) -> float:
        return float(self.logs.max(initial=LOWEST))

    @cached_property
    def _weights(self) -> Floats:
        weights: Floats = np.exp(self.logs.T - self._peak, order="C")
        return weights

    @cached_property
    def _allowed(self) -> Floats:
        return np.isfinite(self.logs.T).astype(np.float32, order="C")

    def times(self, logs: Floats) -> LogProduct:
        """For `logs` (tags, words), the `log_sum` over tags of `logs` plus a step to each next tag.

        Shifted by each word's peak, that is a matrix product. Where the likely tags lead nowhere,
        the sum rests on terms that may have underflowed, and is made again with its own peak.
        """
        peaks = logs.max(axis=0, initial=LOWEST)
        terms = logs - peaks
        np.exp(terms, out=terms)
        sums = wide_product(self._weights, terms)
        if sums.min() >= _FAINT:
            result = np.log(sums)
            result += peaks + self._peak
            return LogProduct(result, terms, sums)
        faint = sums < _FAINT
        result = np.where(faint, -np.inf, np.log(np.maximum(sums, _FAINT)) + (peaks + self._peak))
        faint &= wide_product(self._allowed, np.isfinite(logs).astype(np.float32)) > 0
        for tags, words in _cells(faint):
            result[tags, words] = log_sum(logs[:, words] + self.logs[:, tags], axis=0)
        return LogProduct(result, terms, sums)

    def pair_counts(
        self, alpha: Floats, previous: Ints, products: Sequence[LogProduct], gamma: Floats
    ) -> Floats:
        """(tags, next tags): xi, summed over the words that `forward` reached by these `products`.

        Each tag's `gamma` (tags, those words) is shared out in proportion to the terms of the sum
        that led to it, from the `previous` columns of `alpha`.
        """
        terms = np.hstack([each.terms for each in products])
        sums = np.hstack([each.sums for each in products])
        counts = np.zeros(self.logs.shape)
        if sums.min() < _FAINT:
            faint = sums < _FAINT
            for tags, words in _cells(faint & (gamma > 0)):
                ways = alpha[:, previous[words]] + self.logs[:, tags]
                np.add.at(counts.T, tags, (np.exp(ways - log_sum(ways, 0)) * gamma[tags, words]).T)
            sums[faint] = np.inf
        shares = np.divide(gamma, sums, out=sums)
        return counts + cross_product(terms.T, shares.T) * self._weights.T


def _cells(mask: Bools) -> Iterator[tuple[Ints, Ints]]:
    """The rows and columns of the true cells, few enough at a time to give each a whole column."""
    rows, columns = np.nonzero(mask)
    return ((rows[block], columns[block]) for block in blocks(len(rows), len(mask)))


Steps = Callable[[int], LogMatrix]
"""Gives the step from a position to the next, which may depend on the words there."""


def clamped(scores: Floats, clamps: Ints) -> Floats:
    """`scores`, changed in place so that a word with a tag in `clamps` (words,) has no other."""
    words = np.flatnonzero(clamps >= 0)
    kept = scores[clamps[words], words]
    scores[:, words] = -np.inf
    scores[clamps[words], words] = kept
    return scores


def forward(
    scores: Floats,
    start: Floats,
    steps: Steps,
    positions: Sequence[int] | None = None,
    products: list[LogProduct] | None = None,
) -> Floats:
    """Log alpha, from the log emission `scores` and the log probability of each tag to `start`.

    `positions` are the offsets of the runs of columns, if there is more than one sentence. What
    each step works out is added to `products`.
    """
    runs = list(pairwise(positions or range(scores.shape[1] + 1)))
    alpha = np.empty(scores.shape)
    alpha[:, : runs[0][1]] = scores[:, : runs[0][1]] + start[:, None]
    for at, ((last, _), (begin, stop)) in enumerate(pairwise(runs)):
        product = steps(at).times(alpha[:, last : last + stop - begin])
        np.add(product.logs, scores[:, begin:stop], out=alpha[:, begin:stop])
        if products is not None:
            products.append(product)
    return alpha


def backward(
    scores: Floats, end: Floats, steps: Steps, positions: Sequence[int] | None = None
) -> Floats:
    """Log beta, where `end` is the log probability that a sentence ends after each tag."""
    runs = list(pairwise(positions or range(scores.shape[1] + 1)))
    beta = np.empty(scores.shape)
    beta[:] = end[:, None]
    for at in reversed(range(len(runs) - 1)):
        last, (begin, stop) = runs[at][0], runs[at + 1]
        rest = scores[:, begin:stop] + beta[:, begin:stop]
        beta[:, last : last + stop - begin] = steps(at).reverse.times(rest).logs
    return beta


def viterbi(scores: Floats, start: Floats, steps: Steps, end: Floats) -> tuple[Floats, Ints, float]:
    """For one sentence: log delta, the likeliest path (words,), and its log probability."""
    delta, pointers = np.empty(scores.shape), np.zeros(scores.shape, np.int64)
    delta[:, 0] = start + scores[:, 0]
    for at in range(1, scores.shape[1]):
        ways = delta[:, at - 1, None] + steps(at - 1).logs
        pointers[:, at], delta[:, at] = ways.argmax(axis=0), ways.max(axis=0) + scores[:, at]
    finals = delta[:, -1] + end
    path = np.full(scores.shape[1], finals.argmax())
    for at in range(len(path) - 1, 0, -1):
        path[at - 1] = pointers[path[at], at]
    return delta, path, float(finals.max())
