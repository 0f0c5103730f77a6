"""What one column says of each tag of a word, as a few measures that are still to be weighed."""

from dataclasses import dataclass, replace

import numpy as np

from hmmdesk.engine.given.column import PAIR, VALUE, WITH_NEXT, WITH_PREVIOUS, WORD, GivenColumn
from hmmdesk.engine.given.tables import TagCounts, ValueGuesser
from hmmdesk.engine.given.value_tagger import ValueTagger
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.scores.tag_weights import WeightedLabels

USUAL_WEIGHTS = {
    "tagger": -0.5,
    "tagger on a new word": 0.35,
    "prior": -0.05,
    "share of the word": -0.45,
    "suggested for the word": 0.2,
    "tagger on a new value": 0.0,
    "guess": 0.0,
    "guess on a new value": 0.15,
    "value": 0.25,
    "share of the pair": -0.1,
    "pair": 0.4,
    "with the previous value": 0.4,
    "with the next value": 0.25,
    "suggested for the value": 0.1,
    "suggested for the pair": -0.15,
    "suggested for a new value": 0.15,
    "value tagger": 0.6,
}
"""The mean for tagsets and lemmas in five languages, and where a column's own fit starts from.

Saved weights are in this order.
"""
MEASURES = len(USUAL_WEIGHTS)
OF_THE_WORD = 5
"""So many of the first measures owe nothing to the word's value."""
_GUESS = 0.5
_BACK_OFF = 2.0
"""How many tags the guess, and then the value's own distribution, are worth."""
_FLOOR = 1e-5
_LEAST_POSTERIOR = 1e-7
_VOTED = [VALUE, WORD, PAIR]

SuggestedTags = tuple[Ints, Floats]
"""(words,) twice: the tag that the words alone suggest, and its probability. 0 for a stored tag."""


def logs_of(posteriors: Floats) -> Floats:
    logs: Floats = np.log(posteriors + _LEAST_POSTERIOR).astype(np.float32)
    return logs


@dataclass(frozen=True, eq=False)
class ValueScores:
    column: GivenColumn
    tagger: ValueTagger
    guesser: ValueGuesser
    inherited: TagCounts
    counts: TagCounts
    """Of the stored tags under `GivenColumn.keys`, with the `inherited` ones."""
    expected: TagCounts
    """Of the `suggested` under each value and word, which tells of values that have had no tag."""
    suggested: SuggestedTags

    @staticmethod
    def fit(
        column: GivenColumn,
        tagger: ValueTagger,
        weighted: WeightedLabels,
        suggested: SuggestedTags,
        poll: Poll,
    ) -> "ValueScores":
        guesser, empty = ValueGuesser.fit(column, weighted, poll), TagCounts.empty(weighted.size)
        counts, expected = _counted(empty, column, weighted), _expected(empty, column, suggested)
        return ValueScores(column, tagger, guesser, empty, counts, expected, suggested)

    def recount(self, labels: Labels, weighted: WeightedLabels, poll: Poll) -> "ValueScores":
        tagger = self.tagger.recount(labels, poll)
        return replace(self, tagger=tagger, counts=_counted(self.inherited, self.column, weighted))

    def measures(
        self, labels: Labels, words: Ints, logs: Floats, without: Floats | None = None
    ) -> Floats:
        """(measures, words, tags) for `words` that have a value.

        `logs` (words, tags) are the tagger's own log posteriors, and the counts in `without`
        (words, tags) are left out.
        """
        if not len(words):
            return np.zeros((MEASURES, *logs.shape), np.float32)
        keys = self.column.keys(words)
        counts = self.counts.rows(keys)
        if without is not None:
            counts = np.maximum(counts - without, 0)
        totals = counts.sum(axis=2, keepdims=True)
        new_value, new_word = 1 / (1 + 2 * totals[VALUE]), 1 / (1 + 2 * totals[WORD])
        mass = (self.counts.table.column_totals / len(keys) + 0.5).astype(np.float32)
        prior = mass / mass.sum()

        codes, places = np.unique(self.column.codes[words], return_inverse=True)
        guess = self.guesser.rows(self.column.features[:, codes])[places] + _FLOOR
        by_value = (counts[VALUE] + _GUESS * guess) / (totals[VALUE] + _GUESS)

        expected = self.expected.rows(keys[_VOTED])
        expected[:, np.arange(len(words)), self.suggested[0][words]] -= self.suggested[1][words]
        expected = np.maximum(expected, 0)
        voters = expected.sum(axis=2, keepdims=True) + 1
        voted = np.log((expected / prior + 1) / voters)

        lift, usual = np.log(guess / prior), _BACK_OFF * by_value
        measures = {
            "tagger": logs,
            "tagger on a new word": logs * new_word,
            "prior": np.broadcast_to(np.log(prior), logs.shape),
            "share of the word": counts[WORD] / (totals[WORD] + 1),
            "suggested for the word": voted[WORD],
            "tagger on a new value": logs * new_value,
            "guess": lift,
            "guess on a new value": lift * new_value,
            "value": np.log(by_value / prior),
            "share of the pair": counts[PAIR] / (totals[PAIR] + 1),
            "pair": np.log1p(counts[PAIR] / usual),
            "with the previous value": np.log1p(counts[WITH_PREVIOUS] / usual),
            "with the next value": np.log1p(counts[WITH_NEXT] / usual),
            "suggested for the value": voted[VALUE],
            "suggested for the pair": voted[PAIR],
            "suggested for a new value": voted[VALUE] * new_value,
            "value tagger": logs_of(self.tagger.posteriors(labels, words)),
        }
        return np.stack([measures[name] for name in USUAL_WEIGHTS])

    def save(self, state: LearnerState, name: str) -> None:
        self.tagger.save(state, f"{name}.tagger")
        self.guesser.save(state, f"{name}.guesser")
        self.counts.save(state, f"{name}.stored")
        self.expected.save(state, f"{name}.expected")

    @staticmethod
    def load(
        state: LearnerState,
        name: str,
        column: GivenColumn,
        labels: Labels,
        weighted: WeightedLabels,
        suggested: SuggestedTags,
        poll: Poll,
    ) -> "ValueScores":
        """The saved evidence, with what the `labels` of this text add."""
        places = np.array([labels.tagset.index(tag) for tag in state.names("tagset")])
        guesser = ValueGuesser.load(state, f"{name}.guesser", places, weighted.size)
        stored, expected = (
            TagCounts.load(state, f"{name}.{kind}", places, weighted.size)
            for kind in ("stored", "expected")
        )
        tagger = ValueTagger.load(state, f"{name}.tagger", column.text, labels, poll)
        counts, expected = (
            _counted(stored, column, weighted),
            _expected(expected, column, suggested),
        )
        return ValueScores(column, tagger, guesser, stored, counts, expected, suggested)


def _counted(earlier: TagCounts, column: GivenColumn, weighted: WeightedLabels) -> TagCounts:
    words = np.flatnonzero(column.filled & (weighted.tags >= 0))
    return earlier.plus(column.keys(words), weighted.tags[words], weighted.weights[words])


def _expected(earlier: TagCounts, column: GivenColumn, suggested: SuggestedTags) -> TagCounts:
    words = np.flatnonzero(column.filled & (suggested[1] > 0))
    return earlier.plus(column.keys(words)[_VOTED], suggested[0][words], suggested[1][words])
