"""Teach: the one word whose tag would help the model most. Quick enough for the window's thread."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.project.state.project_state import ProjectState

_SAMPLE = 50_000
"""About how many words stand for a text that the worker has not read yet."""


@dataclass(frozen=True)
class Question:
    word: int
    occurrences: int
    """The unchecked words of its type, itself among them."""


def next_question(
    state: ProjectState, snapshot: Snapshot | None, passed: Collection[int] = ()
) -> Question | None:
    """`None` once every word is checked, or is of the type of a word in `passed`.

    `snapshot` is of the same corpus, and may be older than `state`.
    """
    types = state.corpus.forms if snapshot is None else snapshot.teach_plan.types
    wanted = np.ones(types.max(initial=-1) + 1, np.bool_)
    wanted[types[np.fromiter(passed, np.intp)]] = False
    word = None if snapshot is None else _planned(state, snapshot, wanted)
    if word is None:
        word = _commonest(state, types, wanted)
    if word is None:
        return None
    return Question(word, int(np.count_nonzero((types == types[word]) & ~state.done)))


def _planned(state: ProjectState, snapshot: Snapshot, wanted: NDArray[np.bool_]) -> int | None:
    """The first in the plan whose type has had no answer since the plan was made."""
    types, words = snapshot.teach_plan.types, snapshot.teach_plan.words
    waiting = wanted.copy()
    waiting[types[state.checked & ~snapshot.fitted.checked]] = False
    words = words[waiting[types[words]]]
    return int(words[0]) if len(words) else None


def _commonest(
    state: ProjectState, types: NDArray[np.int32], wanted: NDArray[np.bool_]
) -> int | None:
    """A word of the type that has most unchecked words for each checked one."""
    for stride in (1 + len(types) // _SAMPLE, 1):
        words = stride * np.flatnonzero(~state.done[::stride] & wanted.take(types[::stride]))
        if len(words):
            break
    else:
        return None
    answers = np.bincount(types[state.checked], minlength=len(wanted))
    own = types[words]
    return int(words[np.argmax(np.bincount(own)[own] / (1.0 + answers[own]) ** 4)])
