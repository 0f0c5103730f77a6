"""One sentence's whole trellis, for reading: nothing is pruned and nothing rescaled."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.arrays import Floats, Ints, normalised
from hmmdesk.engine.forms import forms_of
from hmmdesk.engine.hmm import log, log_sum
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.tables import Counts
from hmmdesk.engine.tagger import Tagger, workings_of
from hmmdesk.engine.text import Text


@dataclass(frozen=True, eq=False)
class Trellis:
    """The tables are (words, tags), and hold natural logarithms."""

    emission: Floats
    alpha: Floats
    beta: Floats
    delta: Floats
    """The best single path that ends at each cell."""
    total: float
    """Over all paths. Minus infinity if the model allows none."""
    path: Ints | None
    """(words,): the Viterbi path, if there is any path."""
    best: float
    """The Viterbi path's part of `total`."""

    @property
    def posteriors(self) -> Floats:
        """Not logarithms. All are 0 if there is no path."""
        return np.exp(self.alpha + self.beta - (0 if self.path is None else self.total))


def textbook_trellis(
    text: Text, counts: Counts, words: Ints, clamps: Ints, smoothing: float, poll: Poll = no_poll
) -> Trellis:
    """Probabilities under `HMM.count`, without its table of every tag by every word."""
    forms, emissions = forms_of(text), counts.emissions
    totals = emissions.column_totals + smoothing * len(counts.words)
    seen = emissions.take(forms.spelling[forms.of_word[words]]).dense().astype(np.float64)
    pairs = counts.pairs + smoothing
    pairs[-1, -1] = 0
    steps = log(normalised(pairs))
    scores = log((seen + smoothing) / np.where(totals > 0, totals, 1))
    return _run(scores, clamps, steps[-1, :-1], lambda _: steps[:-1, :-1], steps[:-1, -1], poll)


def tagger_trellis(tagger: Tagger, words: Ints, clamps: Ints, poll: Poll = no_poll) -> Trellis:
    """The HMM inside a tagger. Only its posteriors are probabilities: the rest are scores, which
    leave out P(word) and are damped."""
    workings = workings_of(tagger)
    transitions, size = workings.decoder.transitions, len(tagger.tagset)
    after, before = transitions.after, transitions.before
    folds = workings.groundwork.forms.fold_of_word[words]
    states = transitions.states[transitions.common[folds], :size]

    def step(at: int) -> Floats:
        return log(after[states[at], :size].astype(np.float64) * before[states[at + 1], :size].T)

    start = log(after[size, :size].astype(np.float64) * before[states[0], size])
    end = log(after[states[-1], size].astype(np.float64) * before[size, :size])
    scores = log(workings.scores(words, np.array([len(words)])).astype(np.float64))
    return _run(scores, clamps, start, step, end, poll)


def _run(
    emission: Floats,
    clamps: Ints,
    start: Floats,
    step: Callable[[int], Floats],
    end: Floats,
    poll: Poll,
) -> Trellis:
    """`step` gives the table (tags, tags) from a word to the next, which may depend on both."""
    length, size = emission.shape
    held = clamps[:, None]
    scores = np.where((held >= 0) & (held != np.arange(size)), -np.inf, emission)
    alpha, beta, delta = np.empty((3, length, size))
    pointers = np.zeros((length, size), np.int64)
    alpha[0] = delta[0] = start + scores[0]
    beta[-1] = end
    for at in range(1, length):
        poll(at / length)
        steps, back = step(at - 1), length - at
        alpha[at] = log_sum(alpha[at - 1, :, None] + steps, axis=0) + scores[at]
        ways = delta[at - 1, :, None] + steps
        pointers[at], delta[at] = ways.argmax(axis=0), ways.max(axis=0) + scores[at]
        beta[back - 1] = log_sum(step(back - 1) + scores[back] + beta[back], axis=1)
    finals = delta[-1] + end
    path = np.full(length, finals.argmax())
    for at in range(length - 1, 0, -1):
        path[at - 1] = pointers[at, path[at]]
    total, best = float(log_sum(alpha[-1] + end, axis=0)), float(finals.max())
    return Trellis(emission, alpha, beta, delta, total, path if best > -np.inf else None, best)
