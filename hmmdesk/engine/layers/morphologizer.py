"""Suggesting bundles of features, given the tags."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from operator import itemgetter
from types import MappingProxyType

import numpy as np

from hmmdesk.engine.inputs.forms import forms_of
from hmmdesk.engine.layers.bundle_features import features_of
from hmmdesk.engine.layers.bundle_regression import BUNDLES, BundleRegression
from hmmdesk.engine.layers.bundles import bundle_key
from hmmdesk.engine.layers.counts import (
    FOLD,
    TAG,
    VALUE,
    WIDTH,
    Analysis,
    AnalysisCounts,
    CountIndex,
    Numbering,
    distinct,
    interpolate,
    load_counts,
    save_counts,
)
from hmmdesk.engine.layers.ending_odds import EndingOdds
from hmmdesk.engine.layers.evidence import Endings, ValueEvidence
from hmmdesk.engine.layers.feature_agreement import FeatureAgreement, Parts
from hmmdesk.engine.layers.given_features import given_features, informative
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.learner import Batch, Learner
from hmmdesk.engine.layers.word_counts import WordCounts, word_counts_of
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, offsets_of, stable_order
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part

_USES = 100
"""The most uses of one form, tag and bundle that are fitted."""
_CASES = 60_000
_CASES_OF_TAG = 15_000
_PIECE = 512
"""Words to describe between polls."""
_STRENGTH = 0.5
"""How many uses the regression is worth, for a form that it has not been fitted to."""
_REMEMBERED = 0.1
"""The share of a fitted use that counts again, as itself."""
_UNLIKELY = 1e-3


class Morphologizer(Learner):
    """A softmax for each tag, and over it the bundles that a form has been given since.

    Bundles that are equal by `bundle_key` are one, spelt as it was when first learnt.
    """

    _REACH = 3
    _with_any_tag, _of_tag = CountIndex.by(FOLD), CountIndex.by(TAG)
    _spellings: Mapping[str, str] = MappingProxyType({})
    """Of the inherited and fitted bundles, by `bundle_key`."""

    def _detail(self, earlier: EarlierLayers) -> None:
        return None

    def _canonical(self, values: LayerValues) -> LayerValues:
        spellings, numbering = dict(self._spellings), Numbering()
        codes = [
            numbering[spellings.setdefault(bundle_key(each), each)] for each in values.inventory
        ]
        recoded = np.array([*codes, -1], np.int32)[values.codes]
        return replace(values, inventory=list(numbering), codes=recoded)

    def _index(self, changes: AnalysisCounts, poll: Poll) -> None:
        self._of_form = self._of_form.plus(changes, part(poll, 0, 0.4))
        self._with_any_tag = self._with_any_tag.plus(changes, part(poll, 0.4, 0.8))
        self._of_tag = self._of_tag.plus(changes, part(poll, 0.8, 1))

    def _fit(self, earlier: EarlierLayers, poll: Poll) -> None:
        self._fitted_counts, self._fitted = self._counts, self._of_form
        self._words = word_counts_of(self.text, part(poll, 0, 0.1))
        cases, mass = self._sample(earlier.tags, part(poll, 0.1, 0.1))
        tags = earlier.tags.codes[cases]
        bundles = self._stored.values.codes[cases]
        given = {
            name: column
            for name, column in earlier.given.items()
            if informative(column.codes[cases], tags, bundles)
        }
        earlier = replace(earlier, given=given)
        sizes = np.bincount(tags[tags >= 0]).tolist()
        order = sorted(
            np.flatnonzero(sizes).tolist(), key=lambda at: (-sizes[at], earlier.tags.name(at))
        )
        self._regressions: dict[str, BundleRegression] = {}
        done = 0.1
        for tag in order:
            begin, done = done, done + 0.8 * sizes[tag] / len(cases)
            own = np.flatnonzero(tags == tag)[:_CASES_OF_TAG]
            self._regressions[earlier.tags.name(tag)] = self._regress(
                earlier, cases[own], mass[own], part(poll, begin, done)
            )
        poll(0.9)
        pairs = self._pairs(earlier.tags, cases)
        self._agreement = FeatureAgreement.count(self._parts(), pairs, part(poll, 0.9, 0.95))
        self._derive(part(poll, 0.95, 1))

    def _derive(self, poll: Poll) -> None:
        """What follows from the fit, and so is not saved."""
        self._elsewhere = _shares_elsewhere(self._regressions)
        self._endings = Endings(list(self._fitted_counts), poll)
        self._odds: dict[str, EndingOdds] = {}
        for tag, regression in self._regressions.items():
            poll(1.0)
            self._odds[tag] = EndingOdds(*self._endings.of(tag), regression.bundles)
        self._note_spellings()

    def _note_spellings(self) -> None:
        known = set(map(itemgetter(VALUE), chain(self._inherited, self._fitted_counts)))
        self._spellings = {bundle_key(bundle): bundle for bundle in sorted(known)}

    def _regress(
        self, earlier: EarlierLayers, words: Ints, mass: Floats, poll: Poll
    ) -> BundleRegression:
        """The regression for `words`, which have one tag."""
        poll(0.0)
        codes, inventory = self._stored.values.codes[words], self._stored.values.inventory
        totals = np.bincount(codes, mass)
        used = sorted(np.flatnonzero(totals).tolist(), key=lambda at: (-totals[at], inventory[at]))
        counts = {inventory[at]: totals[at] for at in used[:BUNDLES]}
        numbers = np.full(len(totals), -1)
        numbers[used[:BUNDLES]] = np.arange(len(counts))
        kept = numbers[codes] >= 0
        words, answers, mass = words[kept], numbers[codes[kept]], mass[kept]
        own, given = [], []
        for some in np.array_split(words, 1 + len(words) // _PIECE):
            poll(0.0)
            own.append(features_of(self.text, self._words, some, earlier.tags, some))
            given.append(given_features(earlier.given, some))
        alone, values = np.hstack(own), np.hstack(given)
        # A word with given values is learnt without them too, since the next may have none.
        told = np.flatnonzero(values.any(axis=0))
        features = np.block([[alone, alone[:, told]], [values, np.zeros_like(values[:, told])]])
        answers, mass = np.append(answers, answers[told]), np.append(mass, mass[told])
        return BundleRegression.fit(counts, features, answers, mass, poll)

    def _parts(self) -> Parts:
        return Parts({tag: each.bundles for tag, each in self._regressions.items()})

    def _pairs(self, tags: LayerValues, words: Ints) -> dict[tuple[str, ...], float]:
        """The counts of tags and bundles at those of `words` that follow a labelled word."""
        words = words[~np.isin(words, self.text.starts) & (self._stored.weights[words - 1] > 0)]
        columns = [
            (layer, layer.codes[at])
            for at in (words - 1, words)
            for layer in (tags, self._stored.values)
        ]
        firsts, numbers = distinct(*(codes for _, codes in columns))
        names = (map(layer.name, codes[firsts].tolist()) for layer, codes in columns)
        counts = np.bincount(numbers, self._stored.weights[words]).tolist()
        return dict(zip(zip(*names, strict=True), counts, strict=True))

    def _sample(self, tags: LayerValues, poll: Poll) -> tuple[Ints, Floats]:
        """The words to fit, and their weights. Some uses of a common word stand for more."""
        stored, folds = self._stored, forms_of(self.text).fold_of_word
        words = np.flatnonzero(stored.weights)
        poll(0.0)
        # Checked words come first, and otherwise the order is scattered over the text.
        scatter = words.astype(np.uint32) * np.uint32(0x9E3779B9) >> 2
        words = words[stable_order(scatter | (stored.weights[words] < 1) << 30)]
        poll(0.3)
        groups = distinct(folds[words], tags.codes[words], stored.values.codes[words])[1]
        poll(0.6)
        sizes, order = np.bincount(groups), stable_order(groups)
        poll(0.7)
        place = np.empty(len(words), np.int64)
        place[order] = np.arange(len(words)) - offsets_of(sizes)[groups[order]]
        poll(0.8)
        kept = stable_order(place)[: min(_CASES, int((place < _USES).sum()))]
        words, groups = words[kept], groups[kept]
        stands_for = np.sqrt(sizes[groups] / np.bincount(groups)[groups])
        return words, (stored.weights[words] * stands_for).astype(np.float32)

    def _probabilities(self, batch: Batch) -> Sparse:
        counts = batch.counts(self._of_form)
        new = counts.minus(
            self._fitted.rows(batch.entries, batch.numbering).take(batch.entry_of_word)
        )
        fitted = (counts.values - new.values) * (1 - _REMEMBERED)
        strength = _STRENGTH + counts.holding(fitted).totals
        rows = interpolate(counts.holding(counts.values - fitted), self._guess(batch), strength)
        # If the tag is wrong, its bundle is right only as often as other tags have that bundle.
        tags = batch.earlier.tags
        doubt = np.where(tags.codes < 0, 0, 1 - tags.certainty())[rows.rows]
        lucky = np.array([self._elsewhere.get(bundle, 0) for bundle in batch.numbering])
        return rows.holding(rows.values * (1 - doubt * (1 - lucky[rows.columns])))

    def _guess(self, batch: Batch) -> Sparse:
        """(words, bundles): by the regressions, or by counts for a tag that has none."""
        tags, size = batch.earlier.tags, len(batch.words)
        alone = features_of(self.text, self._words, batch.words, tags, np.arange(size))
        features = np.vstack([alone, given_features(batch.earlier.given, np.arange(size))])
        tables: dict[str, tuple[Ints, Floats]] = {}
        words: Ints
        for code in np.unique(tags.codes[tags.codes >= 0]).tolist():
            if regression := self._regressions.get(tags.name(code)):
                words = np.flatnonzero(tags.codes == code)
                table = regression.probabilities(features[:, words])
                entries = batch.entry_of_word[words].tolist()
                folds = [batch.entries[at][FOLD] for at in entries]
                self._odds[tags.name(code)].reweigh(table, folds)
                tables[tags.name(code)] = words, table
        starts = self.text.starts
        follows = starts[np.searchsorted(starts, batch.words)] > batch.words
        follows[1:] &= np.diff(batch.words) == 1
        self._agreement.apply(tables, self._stored.values.take(batch.words), follows)
        cells = []
        unfitted = np.ones(size, np.bool_)
        for tag, (words, table) in tables.items():
            unfitted[words] = False
            at, bundles = np.nonzero(table >= _UNLIKELY)
            numbers = np.array([batch.numbering[each] for each in self._regressions[tag].bundles])
            cells.append((words[at], numbers[bundles], table[at, bundles]))
        if unfitted.any():
            words = np.flatnonzero(unfitted)
            prior = batch.counts(self._of_tag).take(words)
            own = batch.counts(self._with_any_tag).take(words).scaled(1.0 * (tags.codes[words] < 0))
            counted = interpolate(own, prior.scaled(1 / (prior.totals + 1)), _STRENGTH)
            cells.append((words[counted.rows], counted.columns, counted.values))
        rows, columns, values = map(np.concatenate, zip(*cells, strict=True))
        return Sparse.count(rows, columns, values, (size, WIDTH))

    def _evidence(self, word: int, entry: Analysis, value: str) -> ValueEvidence:
        return ValueEvidence(ending=self._endings.count(entry[FOLD], entry[TAG], value))

    def _save(self, state: LearnerState) -> None:
        self._words.save(state)
        save_counts(state, "fitted", self._fitted_counts)
        state.strings["tags"] = list(self._regressions)
        for at, regression in enumerate(self._regressions.values()):
            regression.save(state, f"tag {at}")
        self._agreement.save(state)

    def _restore(self, state: LearnerState, poll: Poll) -> None:
        self._words = WordCounts.load(state, self.text, part(poll, 0, 0.5))
        self._fitted_counts = load_counts(state, "fitted")
        self._fitted = CountIndex.by(FOLD, TAG).plus(self._fitted_counts, part(poll, 0.5, 0.8))
        self._regressions = {
            tag: BundleRegression.load(state, f"tag {at}")
            for at, tag in enumerate(state.names("tags"))
        }
        self._agreement = FeatureAgreement.load(state, self._parts())
        self._derive(part(poll, 0.8, 1))

    def _move(self, poll: Poll) -> None:
        self._note_spellings()
        self._words = self._words.for_text(self.text, poll)


def _shares_elsewhere(regressions: Mapping[str, BundleRegression]) -> dict[str, float]:
    """The share of all words that have each bundle, apart from those of its commonest tag."""
    uses: dict[str, list[float]] = {}
    for regression in regressions.values():
        for bundle, count in zip(regression.bundles, regression.counts.tolist(), strict=True):
            uses.setdefault(bundle, []).append(count)
    total = sum(map(sum, uses.values()))
    return {bundle: (sum(each) - max(each)) / total for bundle, each in uses.items()}
