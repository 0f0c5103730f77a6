"""How much each stored tag counts."""

from dataclasses import dataclass, field

import numpy as np

from hmmdesk.engine.inputs.forms import Forms
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints
from hmmdesk.engine.numerics.sparse import Sparse

UNCHECKED = 0.4
"""The weight of an unchecked tag."""
_OVERRULED = 0.1
"""The weight of all a word's unchecked tags together, once it has a checked one."""
_CORRECTION = 4.0
"""The weight of a correction while its word has unchecked tags. Those may be confirmed unread, and
one such must not undo it."""


@dataclass(frozen=True, eq=False)
class WeightedLabels:
    """The stored tags that a tagger has counted. Each array is (words,)."""

    tags: Ints
    weights: Floats
    """0 for a word with no tag, and at least 1 for a checked one."""
    unchecked: Bools
    size: int
    """The number of tags in the tagset, which is also the number of the boundary."""
    corrected: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    """Not one for each word: the indices of the words whose tag was a correction."""

    @staticmethod
    def of(forms: Forms, labels: Labels) -> "WeightedLabels":
        tagged = labels.tags >= 0
        checked = tagged & labels.checked
        unchecked = tagged & ~labels.checked
        weights = checked.astype(np.float32)
        corrected = np.flatnonzero([] if labels.corrected is None else labels.corrected & checked)
        if unchecked.any():
            folds = forms.fold_of_word[unchecked]
            settled = np.zeros(len(forms.folds), np.bool_)
            settled[forms.fold_of_word[checked]] = True
            weights[unchecked] = np.where(
                settled[folds], _OVERRULED / np.bincount(folds)[folds], UNCHECKED
            )
            waiting = np.bincount(folds, minlength=len(settled)) > 0
            weights[corrected[waiting[forms.fold_of_word[corrected]]]] = _CORRECTION
        return WeightedLabels(labels.tags.copy(), weights, unchecked, len(labels.tagset), corrected)

    def by_form(self, forms: Forms, worth: Floats | None = None) -> Sparse:
        """(forms, tags). A checked tag counts for its fold's `worth` (folds,), if that is given."""
        words = np.flatnonzero(self.tags >= 0)
        weights = self.weights[words]
        if worth is not None:
            weights = weights * np.where(weights >= 1, worth[forms.fold_of_word[words]], 1)
        shape = (len(forms), self.size)
        return Sparse.count(forms.of_word[words], self.tags[words], weights, shape)

    def since(self, earlier: "WeightedLabels", forms: Forms) -> Sparse:
        """(forms, tags): the checked tags that `earlier` does not have."""
        words = np.flatnonzero((self.tags != earlier.tags) | earlier.unchecked)
        words = words[self.weights[words] >= 1]
        shape = (len(forms), self.size)
        return Sparse.count(forms.of_word[words], self.tags[words], self.weights[words], shape)

    def links(self, forms: Forms, side: int) -> tuple[Ints, Ints, Floats]:
        """The tagged words whose neighbour on `side` (-1 or 1) is tagged or is the boundary,
        with that neighbour's tag and the weight of the pair.
        """
        shift = forms.after if side > 0 else forms.before
        others = shift(self.tags, self.size)
        words = np.flatnonzero((self.tags >= 0) & (others >= 0))
        weights = np.roll(self.weights, -side)
        weights[forms.lasts if side > 0 else forms.firsts] = 1
        return words, others[words], np.minimum(np.minimum(self.weights, weights)[words], 1)
