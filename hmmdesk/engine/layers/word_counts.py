"""The words of a text, labelled or not, as evidence of stems and their endings."""

from collections.abc import Mapping
from sys import intern
from weakref import WeakKeyDictionary

import numpy as np

from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.polling import Poll, part, polled

_LONGEST_ENDING = 5
_SHORTEST_STEM = 2
_ENDINGS = 8


class WordCounts:
    def __init__(
        self, counts: Mapping[str, float], poll: Poll, saved: Mapping[str, float] | None = None
    ) -> None:
        self._saved = counts if saved is None else saved
        self.counts = counts
        """Of the words in lower case."""
        self._endings: dict[str, tuple[str, ...]] = {}
        poll(0.0)
        words = sorted(counts)
        poll(0.0)
        words.sort(key=counts.__getitem__, reverse=True)
        # Few stems have endings that no other stem has, so they share one tuple.
        shared: dict[tuple[str, ...], tuple[str, ...]] = {}
        for word in polled(words, poll):
            for cut in range(max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING), len(word) + 1):
                if len(endings := self._endings.get(stem := word[:cut], ())) < _ENDINGS:
                    endings = (*endings, intern(word[cut:]))
                    self._endings[stem] = shared.setdefault(endings, endings)

    def other_endings(self, word: str, cut: int) -> list[str]:
        """The commonest endings of the stem `word[:cut]` that part from the word's own at once."""
        letter = word[cut : cut + 1]
        return [each for each in self._endings.get(word[:cut], ()) if each[:1] != letter]

    def save(self, state: LearnerState) -> None:
        state.strings["words"] = words = sorted(self.counts)
        state.arrays["words"] = np.array([self.counts[word] for word in words], np.float64)

    @staticmethod
    def load(state: LearnerState, text: Text, poll: Poll) -> "WordCounts":
        words = state.names("words")
        return _merged(dict(zip(words, state.counts("words", len(words)), strict=True)), text, poll)

    def for_text(self, text: Text, poll: Poll) -> "WordCounts":
        """As if these had been loaded for `text`."""
        return _merged(self._saved, text, poll)


def _merged(saved: Mapping[str, float], text: Text, poll: Poll) -> WordCounts:
    """The saved words with those of `text`, which may be the same text or a very short one."""
    counts = _count(text, part(poll, 0, 0))
    for word, count in saved.items():
        counts[word] = max(count, counts.get(word, 0))
    return WordCounts(counts, poll, saved)


def _count(text: Text, poll: Poll) -> dict[str, float]:
    counts: dict[str, float] = {}
    uses = np.bincount(text.words, minlength=len(text.vocabulary)).tolist()
    for word, count in zip(map(str.lower, polled(text.vocabulary, poll)), uses, strict=True):
        if count:
            counts[word] = counts.get(word, 0) + count
    return counts


_COUNTED: WeakKeyDictionary[Text, WordCounts] = WeakKeyDictionary()


def word_counts_of(text: Text, poll: Poll) -> WordCounts:
    """The words of `text`, worked out once for as long as the text lives."""
    counted = _COUNTED.get(text)
    if counted is None:
        counted = _COUNTED[text] = WordCounts(_count(text, part(poll, 0, 0)), poll)
    return counted
