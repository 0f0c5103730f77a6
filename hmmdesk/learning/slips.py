"""Likely slips: stored tags that the rest of the project contradicts."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import train
from hmmdesk.engine.forms import forms_of
from hmmdesk.learning.inputs import engine_settings
from hmmdesk.learning.lesson import labels_of, text_of
from hmmdesk.progress import Progress, step, unwatched
from hmmdesk.project.marks import Mark
from hmmdesk.project.state import ProjectState
from hmmdesk.wording import counted


@dataclass(frozen=True)
class Slip:
    word: int
    tag_id: int
    suggested_id: int
    evidence: tuple[str, ...]
    """One to three plain sentences."""
    witnesses: tuple[int, ...]
    """Up to three other occurrences that have the suggested tag."""


@dataclass(frozen=True, eq=False)
class Slips:
    state: ProjectState
    """The state in which they were found."""
    _words: NDArray[np.intp]
    _suggested: NDArray[np.int32]
    _types: NDArray[np.int32]

    def waiting(self, state: ProjectState) -> NDArray[np.intp]:
        """The words that are still to be looked at in a later state, likeliest first."""
        words, then = self._words, self.state
        same = (state.tags[words] == then.tags[words]) & (state.states[words] == then.states[words])
        dismissed = np.fromiter(state.marks.of(Mark.DISMISSED), np.int32)
        return words.compress(same & ~np.isin(state.corpus.word_ids[words], dismissed))

    def about(self, word: int) -> Slip:
        state = self.state
        suggested = int(self._suggested[self._words == word][0])
        others = np.flatnonzero((self._types == self._types[word]) & (state.tags == suggested))
        name = state.tagset.by_id[suggested].name
        evidence = [f"Without seeing this tag, the model suggests {name}."]
        if len(others):
            evidence.append(f"Elsewhere this word is {name} {counted(len(others), 'time')}.")
        return Slip(
            word, int(state.tags[word]), suggested, tuple(evidence), (*others[:3].tolist(),)
        )

    def is_stale(self, state: ProjectState) -> bool:
        """Whether so much has been decided since that finding them again would pay."""
        return len(state.differences(self.state)) >= 20


def find_slips(state: ProjectState, progress: Progress = unwatched) -> Slips:
    text, labels = text_of(state), labels_of(state)
    tag_ids = np.array(list(state.tagset.by_id), np.int32)
    suggested, scores = state.tags.copy(), np.zeros(len(state.tags))
    folds = np.repeat(np.arange(len(text.lengths)) % 5, text.lengths)
    for fold in range(5):
        hidden = folds == fold
        tags = np.where(hidden, np.int16(-1), labels.tags)
        if (tags >= 0).any():
            rest = replace(labels, tags=tags, checked=labels.checked & ~hidden, corrected=None)
            poll = step(progress, fold, 5)
            best, chances = train(text, rest, engine_settings(state.settings), poll=poll).best(rest)
            words = hidden & (labels.tags >= 0) & (best != labels.tags)
            suggested[words], scores[words] = tag_ids[best[words]], chances[words]
    order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores > 0.7)]
    return Slips(state, order, suggested[order], forms_of(text).fold_of_word.astype(np.int32))
