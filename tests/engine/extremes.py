"""Models whose probabilities no float can hold, and the textbook's answers for them."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from hmmdesk.engine import HMM

TAGS, WORDS = ("A", "B", "C"), ("x", "y", "z")
NEVER = -np.inf


def extreme_model(seed):
    """Each score is ordinary, near where a double underflows, far beyond that, or impossible."""
    generator = np.random.default_rng(seed)

    def table(*shape):
        levels = generator.choice([0, 0, 0, -340, -730, -1e4, -1e4, NEVER], shape)
        return levels + generator.uniform(-3, 0, shape)

    return HMM(TAGS, WORDS, table(3), table(3, 3), table(3), table(3, 3))


def random_sentence(seed, length):
    """Words, and a clamp on about one in five."""
    generator = np.random.default_rng(seed)
    known = generator.choice(np.array([None] * 12 + list(TAGS)), length)
    return generator.choice(WORDS, length).tolist(), known.tolist()


def _two_tags(transition, emission):
    tables = ([-1.0, -1.0], transition, [-1.0, -1.0], emission)
    return HMM(TAGS[:2], WORDS[:2], *(np.array(table, np.float64) for table in tables))


_APART = [[-1, NEVER], [NEVER, -1]]
HARD_CASES = {
    "a path 1e4 behind wins": (
        _two_tags(_APART, [[-1, -2e4], [-1e4, -1]]),
        ["x", "y"],
        [None, None],
    ),
    "the likely tag is a dead end": (
        _two_tags(_APART, [[-1, NEVER], [-1e4, -1]]),
        ["x", "y"],
        [None, None],
    ),
    "a clamp on a nearly impossible tag": (
        _two_tags([[-1, -1e4], [-1, -1e4]], [[-1, -2], [-1e4, -1e4]]),
        ["x", "y", "x"],
        [None, "B", None],
    ),
    "a long sentence turns round": (
        _two_tags(_APART, [[-1, -3], [-3, -1]]),
        ["x"] * 500 + ["y"] * 501,
        [None] * 1001,
    ),
}
"""Each is a model, a sentence and its clamps, where rescaling would lose the best path."""


@dataclass
class Answers:
    total: float
    gamma: np.ndarray
    pairs: np.ndarray
    """Expected counts (tags + 1, tags + 1), with the boundary last."""
    best: float


def scores_of(hmm, sentence, known):
    scores = hmm.log_emission.T[[hmm.words.index(word) for word in sentence]]
    allowed = [[clamp in (None, tag) for tag in hmm.tags] for clamp in known]
    return np.where(allowed, scores, NEVER)


def path_score(hmm, scores, path):
    steps = sum(hmm.log_transition[step] for step in pairwise(path))
    ends = hmm.log_start[path[0]] + hmm.log_end[path[-1]]
    return steps + ends + scores[range(len(path)), path].sum()


def by_listing(hmm, sentence, known):
    """From every path's own logarithm. `None` if there is no path."""
    scores, size = scores_of(hmm, sentence, known), len(hmm.tags)
    paths = list(product(range(size), repeat=len(sentence)))
    logs = np.array([path_score(hmm, scores, path) for path in paths])
    total = np.logaddexp.reduce(logs)
    if total == NEVER:
        return None
    gamma, pairs = np.zeros(scores.shape), np.zeros((size + 1, size + 1))
    for path, share in zip(paths, np.exp(logs - total), strict=True):
        gamma[range(len(path)), path] += share
        np.add.at(pairs, ((size, *path), (*path, size)), share)
    return Answers(total, gamma, pairs, logs.max())


def by_the_book(hmm, sentence, known):
    """The recursions as they are printed, for sentences with too many paths to list."""
    scores, steps = scores_of(hmm, sentence, known), hmm.log_transition
    alpha, beta, delta = [hmm.log_start + scores[0]], [hmm.log_end], hmm.log_start + scores[0]
    for here, there in zip(scores[1:], scores[:0:-1], strict=True):
        alpha.append(np.logaddexp.reduce(alpha[-1][:, None] + steps, axis=0) + here)
        beta.append(np.logaddexp.reduce(steps + there + beta[-1], axis=1))
        delta = (delta[:, None] + steps).max(axis=0) + here
    alpha, beta = np.array(alpha), np.array(beta[::-1])
    total = np.logaddexp.reduce(alpha[-1] + hmm.log_end)
    if total == NEVER:
        return None
    gamma, pairs = np.exp(alpha + beta - total), np.zeros((len(steps) + 1,) * 2)
    xi = np.exp(alpha[:-1, :, None] + steps + (scores + beta)[1:, None] - total)
    pairs[:-1, :-1], pairs[-1, :-1], pairs[:-1, -1] = xi.sum(axis=0), gamma[0], gamma[-1]
    return Answers(total, gamma, pairs, (delta + hmm.log_end).max())
