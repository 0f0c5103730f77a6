"""One sentence's whole trellis, for reading: nothing is pruned."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from hmmdesk.engine.decoding.dense_recursions import (
    LogMatrix,
    Steps,
    backward,
    clamped,
    forward,
    viterbi,
)
from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.numerics.arrays import Floats, Ints, normalised
from hmmdesk.engine.numerics.logspace import log, log_sum
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.textbook.tables import Counts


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
    step = LogMatrix(steps[:-1, :-1])
    return run_trellis(scores, clamps, steps[-1, :-1], lambda _: step, steps[:-1, -1], poll)


def run_trellis(
    emission: Floats, clamps: Ints, start: Floats, steps: Steps, end: Floats, poll: Poll
) -> Trellis:
    done = count()

    def step(at: int) -> LogMatrix:
        poll(next(done) / (3 * len(emission)))
        return steps(at)

    scores = clamped(emission.T.copy(), clamps)
    alpha = forward(scores, start, step).T
    beta = backward(scores, end, step).T
    delta, path, best = viterbi(scores, start, step, end)
    total = float(log_sum(alpha[-1] + end, axis=0))
    return Trellis(emission, alpha, beta, delta.T, total, path if best > -np.inf else None, best)
