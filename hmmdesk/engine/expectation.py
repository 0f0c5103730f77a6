"""The E-step of Baum-Welch: expected counts over the full lattice, many sentences at a time.

It rescales at each word instead of adding logarithms. That is as exact, and lets a matrix product
advance every sentence of a batch at once.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hmmdesk.engine.arrays import (
    BLOCK,
    Floats,
    Ints,
    batches,
    cross_product,
    offsets_of,
    product,
    ranges,
    row_sums,
)
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.sparse import Summation

_MOST_CELLS = 1 << 24


@dataclass(frozen=True, eq=False)
class Expected:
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
        self.steps = list(pairwise(offsets.tolist()))
        self.sentences = sentences[ranks]
        self.lasts = offsets[lengths - 1] + np.arange(len(sentences))
        self.previous = (np.repeat(offsets[:-2], active[1:])) + ranks[len(sentences) :]
        self.words = words[order]
        self.vocabulary, local = np.unique(self.words, return_inverse=True)
        self.by_word = Summation(local, np.arange(len(local)), len(self.vocabulary))
        held = np.full(len(order), -1) if clamps is None else clamps[order]
        self.held = np.flatnonzero(held >= 0)
        self.clamps = held[self.held]


class Expectation:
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

    def __call__(self, steps: Floats, emission: Floats, poll: Poll = no_poll) -> Expected:
        """The counts that a model expects.

        `steps` (tags + 1, tags + 1) is P(next tag | tag), with the boundary last, and `emission`
        (vocabulary, tags) is P(word | tag).
        """
        pairs, emissions, log_likelihood = np.zeros_like(steps), np.zeros_like(emission), 0.0
        transition = np.ascontiguousarray(steps[:-1, :-1])
        reverse = np.ascontiguousarray(transition.T)
        for done, batch in enumerate(self._batches):
            poll(done / len(self._batches))
            scores = emission.take(batch.words, axis=0)
            kept = scores[batch.held, batch.clamps]
            scores[batch.held] = 0
            scores[batch.held, batch.clamps] = kept
            sentences = len(batch.lasts)

            alpha, scales = np.empty_like(scores), np.empty((len(scores), 1))
            reach, last = steps[-1, :-1], 0
            with np.errstate(divide="ignore", invalid="ignore"):
                for begin, end in batch.steps:
                    if begin:
                        reach = _times(alpha[last : last + end - begin], transition)
                    here = np.multiply(reach, scores[begin:end], out=alpha[begin:end])
                    scales[begin:end] = row_sums(here)
                    here /= scales[begin:end]
                    last = begin
            closing = row_sums(alpha[batch.lasts] * steps[:-1, -1])
            if not (closing > 0).all():
                sentence = batch.sentences[:sentences][~(closing[:, 0] > 0)].min()
                raise ModelError(
                    f"The model gives sentence {sentence + 1} probability 0. "
                    "Start from a smoothed model that has all the words of the text."
                )
            log_likelihood += float(np.log(scales).sum() + np.log(closing).sum())

            # Without this, beta could overflow for a tag that no path reaches.
            scores *= alpha > 0
            scores /= scales
            beta = np.zeros((len(scores) + 1, scores.shape[1]))
            beta[batch.lasts] = steps[:-1, -1] / closing
            for (last, _), (begin, end) in reversed(list(pairwise(batch.steps))):
                scores[begin:end] *= beta[begin:end]
                beta[last : last + end - begin] = _times(scores[begin:end], reverse)
            flows = cross_product(alpha.take(batch.previous, axis=0), scores[sentences:])
            pairs[:-1, :-1] += flows * transition
            gamma = beta
            gamma[:-1] *= alpha
            pairs[-1, :-1] += gamma[:sentences].sum(axis=0)
            pairs[:-1, -1] += gamma[batch.lasts].sum(axis=0)
            emissions[batch.vocabulary] += batch.by_word(gamma)
        return Expected(log_likelihood, pairs, emissions)


def _times(rows: Floats, matrix: Floats) -> Floats:
    return rows @ matrix if len(rows) * matrix.size <= BLOCK else product(rows, matrix)


def maximise(expected: Expected, smoothing: float = 0.0) -> tuple[Floats, Floats]:
    """The M-step: the `steps` and `emission` tables that fit the expected counts best."""
    pairs, emissions = expected.pairs + smoothing, expected.emissions + smoothing
    pairs[-1, -1] = 0
    tiny = np.finfo(np.float64).tiny
    emissions /= np.maximum(np.einsum("ij->j", emissions), tiny)
    return pairs / np.maximum(row_sums(pairs), tiny), emissions
