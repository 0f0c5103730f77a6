"""Suggesting lemmas, given the tags and any bundles."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hmmdesk.engine.inputs.text import Text
from hmmdesk.engine.layers.counts import (
    DETAIL,
    FOLD,
    TAG,
    VALUE,
    WIDTH,
    WRITTEN,
    Analysis,
    AnalysisCounts,
    CountIndex,
    interpolate,
    load_counts,
    save_counts,
)
from hmmdesk.engine.layers.evidence import ValueEvidence
from hmmdesk.engine.layers.hashing import hash_of
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.learner import BATCH, Batch, Learner
from hmmdesk.engine.layers.lemma_candidates import Proposer
from hmmdesk.engine.layers.lemma_ranker import LemmaRanker, cells_of
from hmmdesk.engine.layers.word_counts import WordCounts, word_counts_of
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    first_maxima,
    offsets_of,
    ranges,
    stable_order,
)
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part, polled

_CASES = 12_000
_ENTRIES = 96
"""Those to describe at a time."""
_STRENGTH = 0.7
"""How many uses the ranker is worth, beside the lemmas that a form has had with its tag."""
_DETAIL_STRENGTH = 0.7
"""How many uses all that is worth, beside those that it has had with its bundle too."""
_UNLIKELY = 1e-3
_REMEMBERED = 20_000
_DOUBT = 0.7
"""The power of an earlier layer's confidence that is taken as the chance of its being right."""

RankedLemmas = tuple[list[str], Floats]
"""An entry's likely lemmas, and (levels, lemmas) their probabilities."""


class Lemmatizer(Learner):
    """The lemmas that a form has had, and behind them those that a ranker of rewrites finds."""

    _with_bundle = CountIndex.by(FOLD, TAG, DETAIL)

    def __init__(self, text: Text, inherited: AnalysisCounts) -> None:
        super().__init__(text, inherited)
        self._ranked: dict[Analysis, RankedLemmas] = {}
        """A cache, which recounted learners share."""

    def _detail(self, earlier: EarlierLayers) -> LayerValues | None:
        return earlier.bundles

    def _index(self, changes: AnalysisCounts, poll: Poll) -> None:
        self._of_form = self._of_form.plus(changes, part(poll, 0, 0.5))
        self._with_bundle = self._with_bundle.plus(changes, part(poll, 0.5, 1))

    def _fit(self, earlier: EarlierLayers, poll: Poll) -> None:
        self._fitted_counts = counts = self._counts
        self._words = word_counts_of(self.text, part(poll, 0, 0.05))
        self._proposer = Proposer(counts, self._words, part(poll, 0.05, 0.1))
        # Each entry counts once: it is the rare words that new ones resemble.
        entries = list(counts)
        scatter = [hash_of(entry[FOLD]) for entry in polled(entries, part(poll, 0.1, 0.1))]
        order = np.lexsort((np.array(scatter), -np.minimum(list(counts.values()), 1)))
        entries = sorted(entries[at] for at in order[:_CASES].tolist())
        cells, owners, right = [], [], []
        for at in range(0, len(entries), _ENTRIES):
            poll(0.1 + 0.4 * at / len(entries))
            some = entries[at : at + _ENTRIES]
            candidates = self._proposer.propose(some)
            pairs = zip(candidates.lemmas, candidates.entry.tolist(), strict=True)
            fits = np.array([lemma in (some[entry][VALUE], None) for lemma, entry in pairs], float)
            right.append(np.zeros(len(fits), np.bool_))
            right[-1][first_maxima(fits, candidates.entry)] = True
            cells.append(cells_of(candidates, some))
            owners.append(candidates.entry + at)
        if not entries:
            self._ranker = LemmaRanker.blank()
            return
        self._ranker = LemmaRanker.fit(
            [np.hstack(level) for level in zip(*cells, strict=True)],
            np.concatenate(owners),
            np.concatenate(right),
            np.minimum([counts[entry] for entry in entries], 1),
            part(poll, 0.5, 1),
        )

    def _batches(self, wanted: Bools) -> Iterator[Ints]:
        """By form, since no context is needed, and so each form is ranked about once."""
        order = np.flatnonzero(wanted)
        order = order[stable_order(self.text.words[order])]
        firsts = np.flatnonzero(np.diff(self.text.words[order], prepend=-1))
        edges = np.union1d(firsts[::_ENTRIES], np.arange(0, len(order), BATCH)).tolist()
        return (order[begin:end] for begin, end in pairwise([*edges, len(order)]))

    def _probabilities(self, batch: Batch) -> Sparse:
        rows = interpolate(batch.counts(self._of_form), self._guess(batch), _STRENGTH)
        if batch.earlier.bundles is None:
            return rows
        counts = batch.counts(self._with_bundle).scaled(batch.earlier.bundles.certainty())
        return interpolate(counts, rows, _DETAIL_STRENGTH)

    def _guess(self, batch: Batch) -> Sparse:
        """(words, lemmas): the ranker's levels, mixed by how certain the tag and bundle are."""
        ranked = self._rank(batch.entries)
        levels = np.hstack([levels for _, levels in ranked])
        columns = np.array([batch.numbering[each] for lemmas, _ in ranked for each in lemmas], int)
        sizes = np.array([len(lemmas) for lemmas, _ in ranked])
        cells = ranges(offsets_of(sizes)[batch.entry_of_word], sizes[batch.entry_of_word])
        rows = np.repeat(np.arange(len(batch.words)), sizes[batch.entry_of_word])
        tag = batch.earlier.tags.certainty() ** _DOUBT
        bundles = batch.earlier.bundles
        both = np.minimum(tag, 0 if bundles is None else bundles.certainty() ** _DOUBT)
        shares = np.array([1 - tag, tag - both, both])
        values = (levels[:, cells] * shares[:, rows]).sum(axis=0)
        return Sparse.count(rows, columns[cells], values, (len(batch.words), WIDTH))

    def _rank(self, entries: list[Analysis]) -> list[RankedLemmas]:
        """The window asks again and again about the same words, and counts have no say in this."""
        found = {entry: ranked for entry in entries if (ranked := self._ranked.get(entry))}
        if new := [entry for entry in entries if entry not in found]:
            candidates = self._proposer.propose(new)
            levels = self._ranker.probabilities(candidates, new)
            named = np.array([lemma is not None for lemma in candidates.lemmas])
            kept = np.flatnonzero(named & (levels.max(axis=0) >= _UNLIKELY))
            lemmas, levels = [candidates.lemmas[at] or "" for at in kept.tolist()], levels[:, kept]
            edges = np.searchsorted(candidates.entry[kept], np.arange(len(new) + 1)).tolist()
            if len(self._ranked) > _REMEMBERED:
                self._ranked.clear()
            for entry, (begin, end) in zip(new, pairwise(edges), strict=True):
                self._ranked[entry] = found[entry] = lemmas[begin:end], levels[:, begin:end]
        return [found[entry] for entry in entries]

    def _evidence(self, word: int, entry: Analysis, value: str) -> ValueEvidence:
        return self._proposer.evidence(entry[WRITTEN].lower(), value.lower())

    def _save(self, state: LearnerState) -> None:
        self._words.save(state)
        save_counts(state, "fitted", self._fitted_counts)
        self._ranker.save(state)

    def _restore(self, state: LearnerState, poll: Poll) -> None:
        self._words = WordCounts.load(state, self.text, part(poll, 0, 0.5))
        self._fitted_counts = load_counts(state, "fitted")
        self._proposer = Proposer(self._fitted_counts, self._words, part(poll, 0.5, 1))
        self._ranker = LemmaRanker.load(state)

    def _move(self, poll: Poll) -> None:
        self._words = self._words.for_text(self.text, poll)
        self._proposer, self._ranked = self._proposer.with_words(self._words), {}
