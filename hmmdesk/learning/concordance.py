"""Searching with the model's suggestions in view. The work here is for a task's thread."""

import threading
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine import Tagger, normalise
from hmmdesk.learning.model.snapshot import (
    Snapshot,
    as_in_text,
    fit,
    is_doubtful,
    recount,
    same_epoch,
)
from hmmdesk.learning.suggestions.shown import Suggestions
from hmmdesk.progress import Progress, stage, unwatched
from hmmdesk.project.concordance.lines import Lines
from hmmdesk.project.concordance.search import (
    Condition,
    Positions,
    Query,
    Spellings,
    Suggested,
    Term,
    search,
)
from hmmdesk.project.state.corpus import Corpus
from hmmdesk.project.state.layers import TagState
from hmmdesk.project.state.tagset import NO_TAG

# Up to this many words, sentences are decoded just as the text decodes them. Beyond it the pruned
# pass over the whole text is quicker, and differs for under one word in a thousand.
_EXACT_WORDS = 2000
_NEAR_DOUBT = 0.1
"""A suggestion whose chance is so near the limit of doubt may be on its other side in the text."""
_FEW_UNCHECKED = 10
_EXACT_ELSEWHERE = 12_000

_Best = tuple[NDArray[np.signedinteger], NDArray[np.float32]]
_spellings: WeakKeyDictionary[Corpus, Spellings] = WeakKeyDictionary()
_passes: WeakKeyDictionary[Snapshot, _Best] = WeakKeyDictionary()
_spelling, _passing = threading.Lock(), threading.Lock()


def spellings_of(corpus: Corpus) -> Spellings:
    with _spelling:
        if corpus not in _spellings:
            _spellings[corpus] = Spellings(corpus.vocabulary, normalise)
        return _spellings[corpus]


def occurrences(corpus: Corpus, word: int) -> Positions:
    """The other words that the model takes for the same one."""
    forms = np.flatnonzero(spellings_of(corpus).matching(Term(corpus.form(word))))
    # For a few forms, this kind compares with each, which is far quicker than a table.
    same = np.isin(corpus.forms, forms.astype(np.int32), kind="sort")
    same[word] = False
    return np.flatnonzero(same)


class Finder:
    """One search. It is made on the window's thread, and then belongs to a task's."""

    def __init__(self, suggestions: Suggestions, cursor: int) -> None:
        self.state, self._snapshot = suggestions.state, suggestions.snapshot
        corpus = self.state.corpus
        self._exact_words = _EXACT_WORDS
        self._exact_doubts = False
        # A word is asked about once, so that its line shows the tag that it was found by.
        self._answered = np.zeros(corpus.word_count, np.bool_)
        self._suggested = np.zeros(corpus.word_count, np.int32)
        self._chances = np.zeros(corpus.word_count, np.float32)
        if corpus.word_count:
            sentence = corpus.sentence_of(cursor)
            held = suggestions.of(sentence)
            self._note(
                np.array(corpus.words_of(sentence)), held.suggested, held.probabilities[:, 0]
            )

    def prepare(self, progress: Progress = unwatched) -> None:
        """Do beforehand what any search of this text may need."""
        spellings_of(self.state.corpus)
        if self._snapshot and self._snapshot.tagger and self.state.corpus.word_count > _EXACT_WORDS:
            _whole_text(self._snapshot, self._snapshot.tagger, progress)

    def search(self, query: Query, progress: Progress = unwatched) -> Lines:
        spellings = spellings_of(self.state.corpus)
        self._exact_doubts = query.condition is Condition.DOUBTFUL
        words = search(self.state, query, spellings, lambda at: self._guess(at, progress), progress)
        return self.lines(words, progress)

    def lines(self, words: Positions, progress: Progress = unwatched) -> Lines:
        blank = self.state.tags[words] == NO_TAG
        guesses = self._guess(words[blank], progress)
        suggested, doubtful = np.zeros(len(words), np.int32), np.zeros(len(words), np.bool_)
        suggested[blank], doubtful[blank] = guesses.suggested, guesses.doubtful
        return Lines(self.state, words, suggested, doubtful, np.zeros(len(words), np.bool_))

    def elsewhere(self, word: int, progress: Progress = unwatched) -> Lines:
        """A word's other occurrences, as the model sees them once it has learnt every edit.

        If the word has a checked tag, the unchecked ones to which the model gives it are ticked.
        """
        state, snapshot = self.state, self._snapshot
        words = occurrences(state.corpus, word)
        if state.settings.blind or not state.checked[word]:
            return self.lines(words, progress)
        if snapshot is None or not same_epoch(snapshot.state, state):
            self._snapshot = fit(state, snapshot, progress)
        elif snapshot.state is not state:
            self._snapshot = recount(state, snapshot, progress)
        self._answered[:] = False
        self._exact_words = _EXACT_ELSEWHERE
        ticked = ~state.done[words]
        # One checked tag outweighs all unchecked ones in the model. But where a file gives a word
        # another tag again and again, following the model breaks more tags than it mends.
        others = state.tags[words]
        habitual = np.bincount(others)[others] > _FEW_UNCHECKED
        ticked &= ~habitual | np.isin(others, [NO_TAG, state.tags[word]])
        ticked[ticked] = self._guess(words[ticked], progress).suggested == state.tags[word]
        return replace(self.lines(words, progress), ticked=ticked)

    def _guess(self, words: Positions, progress: Progress) -> Suggested:
        state, snapshot = self.state, self._snapshot
        new = words[~self._answered[words]]
        if len(new) and snapshot and snapshot.tagger and not state.settings.blind:
            columns, chances = self._decode(snapshot, snapshot.tagger, new, progress)
            # An older snapshot may know a tag that has since left the tagset.
            ids = snapshot.tag_ids * np.isin(snapshot.tag_ids, list(state.tagset.by_id))
            self._note(new, ids[columns] * snapshot.offers(new), chances)
        suggested, beginner = self._suggested[words], snapshot is None or snapshot.is_beginner
        doubtful = is_doubtful(state, words, suggested, self._chances[words], beginner)
        return Suggested(suggested, doubtful)

    def _decode(
        self, snapshot: Snapshot, tagger: Tagger, words: Positions, progress: Progress
    ) -> _Best:
        corpus = self.state.corpus
        if (
            len(words) <= self._exact_words
            and np.diff(corpus.starts)[corpus.sentences_of(words)].sum() <= self._exact_words
        ):
            return as_in_text(tagger, snapshot.labels_at(self.state), words, progress)
        columns, chances = _from_whole_text(words, snapshot, tagger, stage(progress, 0, 0.3))
        if self._exact_doubts:
            unchecked = self.state.states == TagState.UNCHECKED.value
            beside = np.logical_or.reduceat(unchecked, corpus.starts[:-1])
            again = np.repeat(beside, np.diff(corpus.starts))[words]
            again |= abs(chances - self.state.settings.doubt_below) < _NEAR_DOUBT
            labels, rest = snapshot.labels_at(self.state), stage(progress, 0.3, 1)
            columns[again], chances[again] = as_in_text(tagger, labels, words[again], rest)
        return columns, chances

    def _note(
        self, words: Positions, tags: NDArray[np.int32], chances: NDArray[np.floating]
    ) -> None:
        self._answered[words], self._suggested[words], self._chances[words] = True, tags, chances


def _from_whole_text(
    words: Positions, snapshot: Snapshot, tagger: Tagger, progress: Progress
) -> _Best:
    columns, chances = _whole_text(snapshot, tagger, progress)
    return columns.take(words), chances.take(words)


def _whole_text(snapshot: Snapshot, tagger: Tagger, progress: Progress) -> _Best:
    if snapshot.fitted is snapshot.state:
        return snapshot.best, snapshot.chances
    with _passing:
        if snapshot not in _passes:
            _passes[snapshot] = tagger.best(snapshot.labels, poll=progress)
        return _passes[snapshot]
