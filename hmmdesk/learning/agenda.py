"""The order in which word types are worth asking about. It is worked out on the worker's thread."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Labels
from hmmdesk.engine.arrays import Floats, Ints, first_maxima, stable_order
from hmmdesk.engine.forms import Forms


@dataclass(frozen=True, eq=False)
class Agenda:
    types: NDArray[np.int32]
    """(words,): the type of each word. All casings of a word are one type."""
    words: Ints
    """One unchecked word of each type that has one, the most useful first."""


def plan(forms: Forms, labels: Labels, doubt: Floats) -> Agenda:
    """`doubt` (words,) is the chance that each word's suggestion is wrong."""
    types, size = forms.fold_of_word, len(forms.folds)
    unchecked = np.flatnonzero(~labels.checked)
    unchecked = unchecked[stable_order(types[unchecked])]
    runs = np.cumsum(np.diff(types[unchecked], prepend=-1) > 0) - 1
    words = unchecked[first_maxima(doubt[unchecked], runs)]
    gain = np.bincount(types, doubt, size) / (1 + np.bincount(types, labels.checked, size))
    return Agenda(types.astype(np.int32), words[np.argsort(-gain[types[words]], kind="stable")])
