"""Where else a word stands, and what was decided there."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.learning.lesson import Lesson
from hmmdesk.project.state import ProjectState, TagState

_LISTED = 4


@dataclass(frozen=True)
class Occurrences:
    """Of the other words that differ from one at most in case."""

    decisions: tuple[int, ...] = ()
    """A few of the checked ones, in the order of the text."""
    checked: int = 0
    unchecked: int = 0


def occurrences(lesson: Lesson | None, state: ProjectState, word: int) -> Occurrences:
    """Each tag is shown before any is shown twice: corrections first, then the nearest."""
    if lesson is None or lesson.tagger is None:
        return Occurrences()
    folds = lesson.tagger.groundwork.forms.fold_of_word
    others = np.flatnonzero(folds == folds[word])
    others = others[others != word]
    checked = others[state.checked[others]]
    confirmed = state.states[checked] != TagState.CORRECTED.value
    ranked = checked[np.argsort(np.abs(checked - word) + confirmed * len(folds), kind="stable")]
    _, firsts = np.unique(state.tags[ranked], return_index=True)
    chosen = dict.fromkeys([*ranked[np.sort(firsts)].tolist(), *ranked[:_LISTED].tolist()])
    listed = tuple(sorted(list(chosen)[:_LISTED]))
    return Occurrences(listed, len(checked), len(others) - len(checked))
