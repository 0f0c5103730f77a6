"""A second opinion on a new form's bundle: what the forms with the same ending have had.

The regression spreads its trust over many features, and so underrates a long ending that only a
few forms share.
"""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from hmmdesk.engine.numerics.arrays import Floats

_LONGEST = 8
_POWER = 0.25
"""Low, because the regression has seen the endings too."""
_PRIOR = 0.5
"""The power of the bundles' own frequencies that is divided out."""
_REMEMBERED = 128
"""The most forms to keep for one tag. The window asks again and again about the same words."""


class EndingOdds:
    """For one tag."""

    def __init__(self, forms: Sequence[str], values: Sequence[str], bundles: Sequence[str]) -> None:
        """`forms` are reversed and in order, once for each of their `values`."""
        numbers = {bundle: at for at, bundle in enumerate(bundles)}
        self._forms = forms
        self._codes = np.array([numbers.get(each, len(bundles)) for each in values], np.int16)
        counts = np.maximum(np.bincount(self._codes, minlength=len(bundles) + 1), 1)
        self._prior = counts / counts.sum()
        self._divisor = self._prior**_PRIOR
        self._neutral = np.ones(len(bundles), np.float32)
        self._known: dict[str, Floats] = {}

    def reweigh(self, table: Floats, folds: Sequence[str]) -> None:
        """In place: `table` (words, bundles) has the probabilities of words with these `folds`."""
        if len(self._neutral) == 1:
            return
        if len(self._known) > _REMEMBERED:
            self._known.clear()
        odds = [self._odds(fold) for fold in folds]
        if any(each is not self._neutral for each in odds):
            weighed = table * odds
            table[:] = weighed * (table.sum(axis=1) / weighed.sum(axis=1))[:, None]

    def _odds(self, fold: str) -> Floats:
        """(bundles,). A form that was fitted is left to the regression, which knows it."""
        if (odds := self._known.get(fold)) is not None:
            return odds
        forms, key = self._forms, fold[::-1]
        at = bisect_left(forms, key)
        if at < len(forms) and forms[at] == key:
            return self._neutral
        shares, first, end = self._prior, 0, len(forms)
        for size in range(1, min(_LONGEST, len(key)) + 1):
            first = bisect_left(forms, key[:size], first, end)
            end = bisect_left(forms, key[:size] + "\U0010ffff", first, end)
            if first == end:
                break
            # What the shorter ending says is worth one form.
            counts = np.bincount(self._codes[first:end], minlength=len(shares))
            shares = (counts + shares) / (end - first + 1)
        found: Floats = ((shares / self._divisor)[:-1] ** _POWER).astype(np.float32)
        self._known[fold] = found
        return found
