"""Cohen's kappa for two annotators, and Krippendorff's alpha (nominal) for more.

Both are 1 - observed / expected disagreement. For kappa, chance draws from each annotator's own
values. For alpha it draws from all the values together, without replacement.
"""

from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from hmmdesk.progress import Progress, unwatched

MISSING = -1
FEWEST_SENTENCES = 20
"""With fewer, resampling them says too little for an interval."""
_RESAMPLES = 1000

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Figures:
    words: int
    """For one value, those that somebody gave it."""
    observed: float
    """Given one person's value for a word, how likely another's is the same."""
    coefficient: float | None
    """`None` where chance alone would agree on every word."""


class Ratings:
    def __init__(self, values: NDArray[np.int32]) -> None:
        """`values` is (annotators, words): numbers from 0, or `MISSING`. Each word has two."""
        self._is_kappa, self._words = len(values) == 2, values.shape[1]
        self._size = int(values.max()) + 1
        # From here on, the arrays have an item for each value that was given.
        annotator, self._word = np.nonzero(values != MISSING)
        self._value = values[annotator, self._word].astype(np.int64)
        self._cell = annotator * self._size + self._value if self._is_kappa else self._value
        self._alike = np.count_nonzero(values[:, self._word] == self._value, axis=0)
        self._agreeing = (self._alike - 1) / (np.bincount(self._word)[self._word] - 1)

    def overall(self) -> Figures:
        coefficient = self._coefficient(self._agreeing.sum(), self._margins(self._cell))
        return Figures(self._words, float(self._agreeing.mean()), _defined(coefficient))

    def by_value(self) -> dict[int, Figures]:
        """Each value against all the others taken as one."""
        margins, total = self._margins(self._cell), len(self._value)
        given = margins.sum(axis=0)
        agreeing = np.bincount(self._value, self._agreeing)
        words = np.bincount(self._value, 1 / self._alike).round()
        if self._is_kappa:
            expected = given - 2 * margins.prod(axis=0) / self._words
        else:
            expected = given * (total - given) / (total - 1)
        return {
            value: Figures(
                int(words[value]),
                float(agreeing[value] / given[value]),
                _defined(_corrected(given[value] - agreeing[value], expected[value])),
            )
            for value in np.flatnonzero(given).tolist()
        }

    def interval(
        self, sentences: NDArray[np.integer], progress: Progress = unwatched
    ) -> tuple[float, float] | None:
        """The 95% percentile bootstrap. Whole sentences are drawn, as their words go together.

        `None` if there are too few, or if every draw gives the same, which proves no certainty.
        """
        distinct, sentence = np.unique(sentences, return_inverse=True)
        if (count := len(distinct)) < FEWEST_SENTENCES:
            return None
        sentence = sentence[self._word]
        agreeing = np.bincount(sentence, self._agreeing)
        pairs, uses = np.unique(self._cell * count + sentence, return_counts=True)
        cells, owners = np.divmod(pairs, count)
        random, drawn = np.random.default_rng(0), np.empty(_RESAMPLES)
        for at in range(_RESAMPLES):
            progress(at / _RESAMPLES)
            times = np.bincount(random.integers(count, size=count), minlength=count)
            margins = self._margins(cells, uses * times[owners])
            drawn[at] = self._coefficient((agreeing * times).sum(), margins)
        if not len(drawn := drawn[~np.isnan(drawn)]):
            return None
        low, high = np.quantile(drawn, [tail := _tail(count), 1 - tail]).tolist()
        return None if np.isclose(low, high) else (low, high)

    def _margins(self, cells: NDArray[np.int64], uses: NDArray[np.int64] | None = None) -> _Floats:
        """How often each value was given: a row for each of two annotators, or one for all."""
        size = self._size * (1 + self._is_kappa)
        return np.bincount(cells, uses, size).astype(np.float64).reshape(-1, self._size)

    def _coefficient(self, agreeing: float, margins: _Floats) -> float:
        total = margins.sum()
        if self._is_kappa:
            chance = margins.prod(axis=0).sum() / (total / 2) ** 2
        else:
            chance = (margins * (margins - 1)).sum() / (total * (total - 1))
        return _corrected(1 - agreeing / total, 1 - chance)


def _tail(sentences: int) -> float:
    """A little under 2.5%, since the draws from a small sample spread too little.

    It allows for the sample's variance, and for Student's t by the first term of its expansion.
    """
    normal, freedom = NormalDist(), sentences - 1
    z = normal.inv_cdf(0.975)
    return normal.cdf(-sqrt(sentences / freedom) * (z + (z**3 + z) / (4 * freedom)))


def _corrected(observed: float, expected: float) -> float:
    return 1 - observed / expected if expected > 0 else np.nan


def _defined(coefficient: float) -> float | None:
    return None if np.isnan(coefficient) else float(coefficient)
