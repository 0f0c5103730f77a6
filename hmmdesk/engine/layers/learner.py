"""What the learners of all layers have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.corrected_values import CorrectedValues, corrected_values, keep_to
from hmmdesk.engine.layers.counts import (
    FOLD,
    RECENT,
    TAG,
    WIDTH,
    Analysis,
    AnalysisCounts,
    CountIndex,
    Numbering,
    added,
    entries_of,
    load_counts,
    save_counts,
)
from hmmdesk.engine.layers.evidence import ValueEvidence, ValueUses
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.stored_values import StoredValues
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import (
    Bools,
    Ints,
    batches,
    first_maxima,
    offsets_of,
    ranges,
)
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll, part, polled

BATCH = 1024
"""Words to score at a time, which bounds the memory and the wait for a poll."""
_LEAST = 1e-4


@dataclass(frozen=True, eq=False)
class Batch:
    """Words to be scored."""

    words: Ints
    earlier: EarlierLayers
    """Of just these words."""
    entries: list[Analysis]
    entry_of_word: Ints
    numbering: Numbering
    own: Sparse
    """(words, values): what each word's own unchecked value has added to the counts."""

    def counts(self, index: CountIndex) -> Sparse:
        """(words, values): what words like each have had, without its own unchecked value."""
        counts = index.rows(self.entries, self.numbering).take(self.entry_of_word)
        return counts.minus(self.own) if len(self.own.values) else counts


class Learner(ABC):
    """Suggests one layer's values for the words of one text, given the earlier layers.

    `train` and `load` make one. It never changes, so threads may share it.
    """

    _REACH = 0
    """How many words to each side have a say in a word's values."""
    _of_form = CountIndex.by(FOLD, TAG)

    def __init__(self, text: Text, inherited: AnalysisCounts) -> None:
        self.text = text
        self._inherited = self._summed = inherited
        self._recent: tuple[AnalysisCounts, ...] = ()
        """The changes that have not been summed."""
        self._fitted_counts: AnalysisCounts = {}
        """The counts as they were when the weights were fitted."""
        self._stored = StoredValues.blank(text)
        self._corrected: CorrectedValues = {}

    @classmethod
    def train(
        cls, text: Text, earlier: EarlierLayers, values: LayerValues, *, poll: Poll = no_poll
    ) -> Self:
        """Learn from the `values`, however few and scattered, and from all the words."""
        forms_of(text, part(poll, 0, 0.05))
        learner = cls(text, {}).recount(earlier, values, poll=part(poll, 0.05, 0.1))
        learner._fit(earlier, part(poll, 0.1, 1))
        return learner

    def recount(self, earlier: EarlierLayers, values: LayerValues, *, poll: Poll = no_poll) -> Self:
        """A learner that has counted changed values, but keeps its weights as they are.

        One that was loaded adds them to the counts that it came with.
        """
        earlier.check(len(self.text.words))
        values.check(len(self.text.words))
        other = copy(self)
        values = self._canonical(values)
        layers = (earlier.tags, self._detail(earlier), values)
        other._stored, changes = self._stored.changed(*layers, part(poll, 0, 0.4))
        other._corrected = corrected_values(self.text, earlier.tags, values)
        other._recent += (changes,) if changes else ()
        if sum(map(len, other._recent)) > RECENT:
            other._summed, other._recent = (
                added(self._summed, other._recent, part(poll, 0.4, 0.5)),
                (),
            )
        other._index(changes, part(poll, 0.5, 1))
        return other

    def rank(
        self, earlier: EarlierLayers, sentences: Sequence[int], count: int = 9
    ) -> list[list[tuple[str, float]]]:
        """For each word of `sentences`, up to `count` values with their probabilities, best first.

        `earlier` covers just these words, and may be newer than what was learnt from. What the
        probabilities leave is the chance of some other value.
        """
        chosen = np.asarray(sentences, np.int64)
        if (chosen < 0).any() or (chosen >= len(self.text.lengths)).any():
            raise IndexError("Sentences are numbered from 0, and must be in the text.")
        words = ranges(self.text.starts[chosen], self.text.lengths[chosen])
        earlier.check(len(words))
        if not len(words):
            return []
        return _ranked(*self._score(words, earlier), count)

    def rank_hypotheses(
        self, word: int, earlier: EarlierLayers, hypotheses: EarlierLayers, count: int = 9
    ) -> list[list[tuple[str, float]]]:
        """What `rank` would give one `word` of the text, under each of the `hypotheses`.

        `earlier` covers the word's sentence. `hypotheses` has a row for each: a tag for the word,
        with any bundle and lemma that go with it. Without a confidence they are taken as certain.
        """
        first, end = self._sentence_of(word, earlier)
        size = len(hypotheses.tags.codes)
        hypotheses.check(size)
        if not size:
            return []
        near = np.arange(max(first, word - self._REACH), min(end, word + self._REACH + 1))
        words, places = np.tile(near, size), np.arange(size) * len(near) + word - near[0]
        rows, names = self._score(words, earlier.take(words - first).replacing(places, hypotheses))
        return _ranked(rows.take(places), names, count)

    def explain(self, word: int, earlier: EarlierLayers, value: str) -> ValueEvidence:
        """What speaks for `value` at one `word` of the text. `earlier` covers its sentence."""
        own = earlier.take(np.array([word - self._sentence_of(word, earlier)[0]]))
        entry = entries_of(self.text, np.array([word]), own.tags, self._detail(own))[0][0]
        value = self._canonical(LayerValues.encode([value])).name(0)
        folds = forms_of(self.text).fold_of_word
        uses = self._uses(word, np.flatnonzero(folds == folds[word]), entry, self._of_form)
        corrected = self._corrected.get((entry[FOLD], entry[TAG])) == value
        evidence = self._evidence(word, entry, value)
        return replace(evidence, of_form=uses, corrected=corrected and bool(uses))

    def best(
        self, earlier: EarlierLayers, values: LayerValues | None = None, *, poll: Poll = no_poll
    ) -> LayerValues:
        """The first value that `rank` gives for every word of the text, or undecided.

        Words whose `values` are checked keep them. The result can be given to the next layer.
        """
        size = len(self.text.words)
        earlier.check(size)
        numbering, done = Numbering(), 0
        codes, confidence = np.full(size, -1, np.int32), np.zeros(size, np.float32)
        kept = np.zeros(size, np.bool_)
        if values is not None:
            values.check(size)
            kept = values.kept()
        for words in self._batches(~kept):
            poll(done / size)
            done += len(words)
            rows, names = self._score(words, earlier.take(words))
            cells = first_maxima(rows.values, (np.cumsum(rows.lengths > 0) - 1)[rows.rows])
            cells = cells[rows.values[cells] >= _LEAST]
            found = words[rows.rows[cells]]
            codes[found] = [numbering[names[value]] for value in rows.columns[cells].tolist()]
            confidence[found] = rows.values[cells]
        if values is not None:
            used = np.flatnonzero(np.bincount(values.codes[kept])).tolist()
            numbers = np.zeros(len(values.inventory), np.int32)
            numbers[used] = [numbering[values.name(at)] for at in polled(used, part(poll, 1, 1))]
            codes[kept], confidence[kept] = numbers.take(values.codes[kept]), 1
        return LayerValues(list(numbering), codes, kept, confidence)

    def state(self) -> LearnerState:
        """What it has learnt, with the text's distinct words but no running text."""
        state = LearnerState({"kind": [type(self).__name__]})
        save_counts(state, "counts", self._counts)
        self._save(state)
        return state

    @classmethod
    def load(cls, state: LearnerState, text: Text, *, poll: Poll = no_poll) -> Self:
        """The saved learner, for any `text`. Raises `ModelError` if the `state` is damaged."""
        require(state.names("kind") == [cls.__name__])
        forms_of(text, part(poll, 0, 0.2))
        learner = cls(text, load_counts(state, "counts"))
        learner._index(learner._counts, part(poll, 0.2, 0.4))
        learner._restore(state, part(poll, 0.4, 1))
        return learner

    def for_text(self, text: Text, *, poll: Poll = no_poll) -> Self:
        """What `load` would give for another `text`, without making the tables again."""
        forms_of(text, part(poll, 0, 0.5))
        other = copy(self)
        Learner.__init__(other, text, self._counts)
        other._fitted_counts = self._fitted_counts
        other._move(part(poll, 0.5, 1))
        return other

    @property
    def _counts(self) -> AnalysisCounts:
        return added(self._summed, self._recent, no_poll) if self._recent else self._summed

    def _score(self, words: Ints, earlier: EarlierLayers) -> tuple[Sparse, list[str]]:
        """(words, values): probabilities, and the value of each column."""
        numbering, stored = Numbering(), self._stored.values.take(words)
        unchecked = (stored.codes >= 0) & ~stored.kept()
        columns = [numbering[stored.inventory[code]] for code in stored.codes[unchecked].tolist()]
        weights = self._stored.weights[words[unchecked]]
        own = Sparse(offsets_of(unchecked * 1), np.array(columns, np.int64), weights, WIDTH)
        entries, numbers = entries_of(self.text, words, earlier.tags, self._detail(earlier))
        rows = self._probabilities(Batch(words, earlier, entries, numbers, numbering, own))
        return keep_to(self._corrected, rows, entries, numbers, numbering), list(numbering)

    def _sentence_of(self, word: int, earlier: EarlierLayers) -> tuple[int, int]:
        """Its first word, and the one after its last."""
        if not 0 <= word < len(self.text.words):
            raise IndexError("Words are numbered from 0, and must be in the text.")
        after = int(self.text.starts.searchsorted(word, "right"))
        first, end = self.text.starts[after - 1 : after + 1].tolist()
        earlier.check(end - first)
        return first, end

    def _uses(
        self, word: int, alike: Ints, entry: Analysis, index: CountIndex
    ) -> tuple[ValueUses, ...]:
        """The values of the words that are `alike` and have the `entry`'s tag, but for `word`."""
        stored = self._stored
        alike = alike[stored.values.codes[alike] >= 0]
        alike = alike[stored.tags.take(alike).named(entry[TAG])]
        others, checked = 1.0 * (alike != word), stored.values.take(alike).kept()
        sure, unsure, weights = (
            stored.totals(alike, each)
            for each in (others * checked, others * ~checked, stored.weights[alike])
        )
        uses = [
            ValueUses(value, int(sure[value]), int(unsure[value]), round(count - weights[value]))
            for value, count in index.row(entry).items()
        ]
        totals = {each: each.checked + each.unchecked + each.inherited for each in uses}
        return tuple(sorted(filter(totals.get, uses), key=lambda each: (-totals[each], each.value)))

    def _batches(self, wanted: Bools) -> Iterator[Ints]:
        """The sentences that have `wanted` words."""
        counts = np.diff(np.flatnonzero(wanted).searchsorted(self.text.starts))
        starts, lengths = self.text.starts[:-1][counts > 0], self.text.lengths[counts > 0]
        for some in batches(offsets_of(lengths), BATCH):
            words = ranges(starts[some], lengths[some])
            # A text without sentence breaks is cut anywhere, at the cost of a few words' context.
            for at in range(0, len(words), 2 * BATCH):
                yield words[at : at + 2 * BATCH]

    def _canonical(self, values: LayerValues) -> LayerValues:
        """With one code for values that are equal."""
        return values

    @abstractmethod
    def _detail(self, earlier: EarlierLayers) -> LayerValues | None:
        """The layer that, with the form and the tag, tells one entry from another."""

    @abstractmethod
    def _index(self, changes: AnalysisCounts, poll: Poll) -> None:
        """Add to the tables in which counts are looked up."""

    @abstractmethod
    def _fit(self, earlier: EarlierLayers, poll: Poll) -> None:
        """Learn what lies beyond the counts."""

    @abstractmethod
    def _probabilities(self, batch: Batch) -> Sparse:
        """(words, values)"""

    @abstractmethod
    def _evidence(self, word: int, entry: Analysis, value: str) -> ValueEvidence:
        """What lies beyond the form's own counts."""

    @abstractmethod
    def _save(self, state: LearnerState) -> None:
        """Add what `_fit` has learnt."""

    @abstractmethod
    def _restore(self, state: LearnerState, poll: Poll) -> None:
        """Read what `_save` added."""

    @abstractmethod
    def _move(self, poll: Poll) -> None:
        """Work out again whatever depends on the text."""


def _ranked(rows: Sparse, names: Sequence[str], count: int) -> list[list[tuple[str, float]]]:
    order = np.lexsort((-rows.values, rows.rows))
    place = np.arange(len(order)) - rows.offsets[rows.rows]
    cells = order[(place < count) & (rows.values[order] >= _LEAST)]
    ranked: list[list[tuple[str, float]]] = [[] for _ in range(len(rows))]
    columns = (each[cells].tolist() for each in (rows.rows, rows.columns, rows.values))
    for word, value, probability in zip(*columns, strict=True):
        ranked[word].append((names[value], probability))
    return ranked
