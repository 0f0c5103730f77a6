"""Where else a word stands, and what was decided there."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.project_state import ProjectState

_LISTED = 4
_NEAREST = 2000
"""On each side. Ranking every use of a common word would hold up the next key."""


@dataclass(frozen=True)
class Occurrences:
    """Of the other words that differ from one at most in case."""

    decisions: tuple[int, ...] = ()
    """A few of the checked ones, in the order of the text."""
    unchecked: int = 0


def uses_of(snapshot: Snapshot | None, word: int) -> NDArray[np.intp]:
    """The word and its other casings, wherever they stand. Without a model, only the word."""
    if snapshot is None or not snapshot.has_model:
        return np.array([word])
    folds = forms_of(snapshot.text).fold_of_word
    return np.flatnonzero(folds == folds[word])


def occurrences(state: ProjectState, word: int, uses: NDArray[np.intp]) -> Occurrences:
    """Each tag is shown before any is shown twice: corrections first, then the nearest."""
    checked = uses[state.checked.take(uses)]
    unchecked = int(np.count_nonzero(~state.done.take(uses))) - (not state.done[word])
    here = int(checked.searchsorted(word))
    near = checked[max(0, here - _NEAREST) : here + _NEAREST]
    near = near[near != word]
    confirmed = state.states[near] != TagState.CORRECTED.value
    ranked = near[np.argsort(np.abs(near - word) + confirmed * len(state.tags), kind="stable")]
    _, firsts = np.unique(state.tags[ranked], return_index=True)
    chosen = dict.fromkeys([*ranked[np.sort(firsts)].tolist(), *ranked[:_LISTED].tolist()])
    return Occurrences(tuple(sorted(list(chosen)[:_LISTED])), unchecked)
