"""The stored values that a learner has counted, and what a change to them does to the counts."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.counts import Analysis, AnalysisCounts, entries_of, weigh
from hmmdesk.engine.layers.layer_values import LayerValues
from hmmdesk.engine.numerics.arrays import Floats, Ints, batches, stable_order
from hmmdesk.engine.polling import Poll

_BATCH = 8192


@dataclass(frozen=True, eq=False)
class StoredValues:
    text: Text
    tags: LayerValues
    details: LayerValues
    values: LayerValues
    weights: Floats
    """(words,): how much each value counts."""

    @staticmethod
    def blank(text: Text) -> "StoredValues":
        blank = LayerValues.blank(len(text.words))
        return StoredValues(
            text, blank, blank, blank, np.broadcast_to(np.float32(0), blank.codes.shape)
        )

    def changed(
        self, tags: LayerValues, details: LayerValues | None, values: LayerValues, poll: Poll
    ) -> tuple["StoredValues", AnalysisCounts]:
        """With these layers, and what that adds to each count or takes from it.

        Only the forms that have changed are counted again.
        """
        details = details or LayerValues.blank(len(values.codes))
        forms = forms_of(self.text)
        changed = self.tags.differ(tags) | self.details.differ(details)
        poll(0.05)
        changed &= values.codes >= 0
        changed |= self.values.differ(values) | (self.values.kept() != values.kept())
        poll(0.1)
        touched = np.zeros(len(forms.folds), np.bool_)
        touched[forms.fold_of_word[changed]] = True
        words = np.flatnonzero(touched.take(forms.fold_of_word))
        poll(0.15)
        words = words[stable_order(forms.fold_of_word[words])]
        poll(0.2)
        folds = forms.fold_of_word[words]
        offsets = np.flatnonzero(np.diff(folds, prepend=-1, append=-1))
        other = StoredValues(self.text, tags, details, values, self.weights.copy())
        changes: dict[Analysis, float] = defaultdict(float)
        for batch in batches(offsets, _BATCH) if len(words) else ():
            run = slice(offsets[batch.start], offsets[batch.stop])
            poll(0.2 + 0.8 * run.start / len(words))
            some = words[run]
            other.weights[some] = weigh(folds[run], tags.codes[some], values.take(some))
            other._add(changes, some, 1)
            self._add(changes, some, -1)
        return other, changes

    def totals(self, words: Ints, weights: Floats) -> dict[str, float]:
        """By value, the sum of the `weights` of those `words`, which all have one."""
        sums = np.bincount(self.values.codes[words], weights)
        used = np.flatnonzero(sums).tolist()
        return defaultdict(float, {self.values.name(code): sums[code] for code in used})

    def _add(self, counts: dict[Analysis, float], words: Ints, sign: int) -> None:
        words = words[self.values.codes[words] >= 0]
        layers = (each.take(words) for each in (self.tags, self.details, self.values))
        entries, numbers = entries_of(self.text, words, *layers)
        weights = np.bincount(numbers, self.weights[words]).tolist()
        for entry, weight in zip(entries, weights, strict=True):
            counts[entry] += sign * weight
