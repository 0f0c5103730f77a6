"""The two steps of Baum-Welch: expected counts, many sentences at a time, and their tables."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.decoding.dense_recursions import (
    LogMatrix,
    LogProduct,
    backward,
    clamped,
    forward,
)
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.numerics.arrays import (
    BLOCK,
    Floats,
    Ints,
    batches,
    normalised,
    offsets_of,
    ranges,
)
from hmmdesk.engine.numerics.logspace import log, log_sum
from hmmdesk.engine.polling import Poll, no_poll

_MOST_CELLS = 1 << 24


@dataclass(frozen=True, eq=False)
class ExpectedCounts:
    log_likelihood: float
    pairs: Floats
    """(tags + 1, tags + 1): a tag and the next, with the sentence boundary last."""
    emissions: Floats
    """(vocabulary, tags)"""


def fits(vocabulary: int, tags: int) -> bool:
    """Whether the tables of Baum-Welch fit in a modest memory."""
    return vocabulary * tags <= _MOST_CELLS


def check_size(vocabulary: int, tags: int) -> None:
    if not fits(vocabulary, tags):
        raise ModelError(
            f"{vocabulary:,} different words with {tags:,} tags are too many for Baum-Welch. "
            "Use less text, or fewer tags."
        )


class _Batch:
    """Sentences, longest first, with all first words in a row, then all second words, and so on."""

    def __init__(self, sentences: Ints, starts: Ints, words: Ints, clamps: Ints | None) -> None:
        lengths = starts[sentences + 1] - starts[sentences]
        active = np.cumsum(np.bincount(lengths)[::-1])[::-1][1:]
        offsets = offsets_of(active)
        ranks = ranges(np.zeros_like(active), active)
        order = starts[sentences][ranks] + np.repeat(np.arange(len(active)), active)
        self.positions: list[int] = offsets.tolist()
        self.sentences = sentences
        self.lasts = offsets[lengths - 1] + np.arange(len(sentences))
        self.ranks = ranks
        """(words,): each word's index into `sentences`."""
        self.previous = np.repeat(offsets[:-2], active[1:]) + ranks[len(sentences) :]
        self.vocabulary, self.words = np.unique(words[order], return_inverse=True)
        self.clamps = None if clamps is None else clamps[order]


class EStep:
    """A text laid out once for many E-steps."""

    def __init__(
        self, words: Ints, starts: Ints, clamps: Ints | None, tags: int, poll: Poll = no_poll
    ) -> None:
        """`words` (words,) index the emission table, and `clamps` give a tag or -1 for each."""
        lengths = np.diff(starts)
        order = np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths)]
        if not len(order):
            raise ModelError("There is nothing to learn from: the text has no words.")
        self._batches = []
        for batch in batches(offsets_of(lengths[order]), BLOCK // max(8, tags)):
            poll(batch.start / len(order))
            self._batches.append(_Batch(order[batch], starts, words, clamps))

    def __call__(
        self, log_steps: Floats, log_emission: Floats, poll: Poll = no_poll
    ) -> ExpectedCounts:
        """The counts that a model expects.

        `log_steps` (tags + 1, tags + 1) is log P(next tag | tag), with the boundary last, and
        `log_emission` (vocabulary, tags) is log P(word | tag).
        """
        pairs, emissions = np.zeros(log_steps.shape), np.zeros(log_emission.shape)
        start, step, end = log_steps[-1, :-1], LogMatrix(log_steps[:-1, :-1]), log_steps[:-1, -1]
        log_likelihood = 0.0
        for done, batch in enumerate(self._batches):
            poll(done / len(self._batches))
            scores = log_emission.take(batch.vocabulary, axis=0).T.take(batch.words, axis=1)
            if batch.clamps is not None:
                clamped(scores, batch.clamps)
            products: list[LogProduct] = []
            alpha = forward(scores, start, lambda _: step, batch.positions, products)
            totals = log_sum(alpha.take(batch.lasts, axis=1) + end[:, None], axis=0)
            if np.isneginf(totals).any():
                sentence = batch.sentences[np.isneginf(totals)].min()
                raise ModelError(
                    f"The model gives sentence {sentence + 1} probability 0. "
                    "Start from a smoothed model that has all the words of the text."
                )
            log_likelihood += float(totals.sum())

            gamma = backward(scores, end, lambda _: step, batch.positions)
            gamma += alpha
            gamma -= totals.take(batch.ranks)
            np.exp(gamma, out=gamma)
            firsts, others = np.hsplit(gamma, [len(totals)])
            if products:
                pairs[:-1, :-1] += step.pair_counts(alpha, batch.previous, products, others)
            pairs[-1, :-1] += firsts.sum(axis=1)
            pairs[:-1, -1] += gamma.take(batch.lasts, axis=1).sum(axis=1)
            by_word = np.array([np.bincount(batch.words, row) for row in gamma])
            emissions[batch.vocabulary] += by_word.T
        return ExpectedCounts(log_likelihood, pairs, emissions)


def maximise(expected: ExpectedCounts, smoothing: float = 0.0) -> tuple[Floats, Floats]:
    """The M-step: the `log_steps` and `log_emission` that fit the expected counts best."""
    pairs, emissions = expected.pairs + smoothing, expected.emissions + smoothing
    pairs[-1, -1] = 0
    return log(normalised(pairs)), log(normalised(emissions.T).T)
