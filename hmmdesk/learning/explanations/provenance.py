"""Which model made each suggestion of the sentence under the cursor."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.learning.model.snapshot import Snapshot
from hmmdesk.learning.suggestions.ranking import Decoded
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.project.state.project_state import ProjectState

_MOST_WORDS = 4_000_000
_LEAST_SOURCES = 2
"""A source takes about 30 bytes for each word of the text, so a large project keeps only a few."""


@dataclass(frozen=True, eq=False)
class Suggester:
    snapshot: Snapshot
    state: ProjectState
    """Whose checked tags held the word's neighbours."""


class Provenance:
    """That sentence is held while the model moves on, so its words may have different sources."""

    def __init__(self, suggestions: Suggestions) -> None:
        self._suggestions = suggestions
        self._words = range(0)
        self._view: Decoded | None = None
        self._sources: list[Suggester | None] = []

    def note(self, cursor: int) -> None:
        """Call whenever the cursor or the suggestions change, before another snapshot can come."""
        state, snapshot = self._suggestions.state, self._suggestions.snapshot
        sentence = state.corpus.sentence_of(cursor)
        words = state.corpus.words_of(sentence)
        view, old = self._suggestions.of(sentence), self._view
        source = Suggester(snapshot, state) if snapshot else None
        if snapshot is None or old is None or words != self._words:
            self._sources = [source] * len(words)
        elif view is not old:
            other = (view.probabilities != old.probabilities) | (view.tag_ids != old.tag_ids)
            for row in np.flatnonzero(other.any(axis=1)).tolist():
                self._sources[row] = source
            size = state.corpus.word_count * len(state.lines)
            self._forget_oldest(max(_LEAST_SOURCES, _MOST_WORDS // size))
        self._words, self._view = words, view

    def of(self, word: int) -> Suggester | None:
        source = self._sources[word - self._words.start] if word in self._words else None
        return source if source and source.state.corpus is self._suggestions.state.corpus else None

    def _forget_oldest(self, keep: int) -> None:
        sources = {source for source in self._sources if source}
        kept = set(sorted(sources, key=lambda source: source.state.revision)[-keep:])
        self._sources = [source if source in kept else None for source in self._sources]
