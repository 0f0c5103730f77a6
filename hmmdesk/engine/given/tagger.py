"""A tagger whose posteriors are adjusted by what the given columns say."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.given.column import GivenColumn
from hmmdesk.engine.given.column_weights import (
    ColumnWeights,
    fit_weights,
    posteriors_of,
    suggested_tags,
)
from hmmdesk.engine.given.value_scores import MEASURES, ValueScores, logs_of
from hmmdesk.engine.given.value_tagger import ValueTagger
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Bools, Floats, Ints, blocks
from hmmdesk.engine.numerics.logspace import log_normalised
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.tagger.tagger import Tagger, tagger_state_of

Columns = Mapping[str, Sequence[str | None]]

_BARRED = 1e4
_POWER = 0.8
"""Held-out words are a little easier than those of the rest of a text."""


def given_names(state: LearnerState) -> list[str]:
    """The columns that a saved tagger was trained on."""
    return state.names("columns")


class GivenTagger(Tagger):
    """`train` and `load` make one. A word with no value is tagged as by the words alone."""

    def __init__(
        self, tagger_state: TaggerState, evidence: Mapping[str, ValueScores], trust: ColumnWeights
    ) -> None:
        super().__init__(tagger_state)
        self._evidence = evidence
        self._trust = trust

    @staticmethod
    def train(
        tagger: Tagger, labels: Labels, columns: Columns, *, poll: Poll = no_poll
    ) -> "GivenTagger":
        """Add the `columns` to a `tagger` that has just been trained on `labels`."""
        tagger._check(labels)
        if not columns:
            raise ValueError("There must be at least one given column.")
        tagger_state = tagger_state_of(tagger)
        suggested, evidence = suggested_tags(tagger_state, labels, part(poll, 0, 0.05)), {}
        for index, (name, values) in enumerate(columns.items()):
            watch = part(part(poll, 0.05, 0.5), index / len(columns), (index + 1) / len(columns))
            column = GivenColumn(values, tagger_state.components.forms)
            second = ValueTagger.fit(column.text, labels, part(watch, 0, 0.8))
            evidence[name] = ValueScores.fit(
                column, second, tagger_state.weighted, suggested, part(watch, 0.8, 1)
            )
        trust = fit_weights(tagger_state, labels, list(evidence.values()), part(poll, 0.5, 1))
        poll(1.0)
        return GivenTagger(tagger_state, evidence, trust)

    def state(self) -> LearnerState:
        """What the columns add to `model()`. It holds the distinct values, but no running text."""
        state = LearnerState({"tagset": list(self.tagset), "columns": list(self._evidence)})
        state.arrays["weights"] = self._trust.weights.flatten()
        state.arrays["shares"] = self._trust.shares.copy()
        for index, evidence in enumerate(self._evidence.values()):
            evidence.save(state, str(index))
        return state

    @staticmethod
    def load(
        tagger: Tagger, state: LearnerState, columns: Columns, *, poll: Poll = no_poll
    ) -> "GivenTagger":
        """Add a saved `state` to a `tagger` for any text, whose tagset has all the saved tags.

        The tags that `tagger` has counted are added. Raises `ModelError` if `state` is damaged.
        """
        names, tagset = given_names(state), state.names("tagset")
        require(names and tagset)
        if missing := sorted(set(tagset) - set(tagger.tagset)):
            raise ModelError(f"The model has the tag '{missing[0]}', which the tagset lacks.")
        weights = state.weights("weights", len(names) * MEASURES).reshape(len(names), MEASURES)
        trust = ColumnWeights(weights, state.weights("shares", len(names)))
        tagger_state = tagger_state_of(tagger)
        weighted = tagger_state.weighted
        tags = weighted.tags.astype(np.int16, copy=False)
        labels = Labels(tagger.tagset, tags, weighted.weights >= 1)
        suggested, evidence = suggested_tags(tagger_state, labels, part(poll, 0, 0.3)), {}
        for index, name in enumerate(names):
            watch = part(part(poll, 0.3, 1), index / len(names), (index + 1) / len(names))
            values = columns[name] if name in columns else [None] * len(tags)
            column = GivenColumn(values, tagger_state.components.forms)
            evidence[name] = ValueScores.load(
                state, str(index), column, labels, weighted, suggested, watch
            )
        return GivenTagger(tagger_state, evidence, trust)

    def recount(self, labels: Labels, *, poll: Poll = no_poll) -> "GivenTagger":
        """Count changed tags under the columns' values too, keeping the trust in each column."""
        tagger_state = tagger_state_of(super().recount(labels, poll=part(poll, 0, 0.5)))
        evidence = {}
        for index, (name, each) in enumerate(self._evidence.items()):
            done = 0.5 + 0.5 * index / len(self._evidence)
            evidence[name] = each.recount(labels, tagger_state.weighted, part(poll, done, done))
        return GivenTagger(tagger_state, evidence, self._trust)

    def _rows(self, labels: Labels, words: NDArray[np.int64], lengths: Ints) -> tuple[Ints, Floats]:
        tags, rows = super()._rows(labels, words, lengths)
        weighted = self._tagger_state.weighted
        told = np.flatnonzero(self._speaking(words).any(axis=0))
        for block in blocks(len(told), 4 * len(self.tagset)):
            at = told[block]
            own = weighted.tags[words[at], None] == np.arange(len(self.tagset))
            without = own * (weighted.weights[words[at]] * weighted.unchecked[words[at]])[:, None]
            rows[at] = self._adjusted(labels, words[at], rows[at], without)
        tags[told] = rows[told].argmax(axis=1)
        return tags, rows

    def _best(self, labels: Labels | None, poll: Poll) -> tuple[Ints, Floats]:
        tags, chances = super()._best(labels, part(poll, 0, 0.1))
        labels = labels or Labels.blank(len(tags), self.tagset)
        wanted = self._speaking(slice(None)).any(axis=0) & (labels.clamps() < 0)
        for words, rows in posteriors_of(self._tagger_state, labels, wanted, part(poll, 0.1, 1)):
            adjusted = self._adjusted(labels, words, rows)
            tags[words], chances[words] = adjusted.argmax(axis=1), adjusted.max(axis=1)
        return tags, chances

    def _speaking(self, words: Ints | slice) -> Bools:
        """(columns, words): where a column that is trusted has a value."""
        pairs = zip(self._evidence.values(), self._trust.weights, strict=True)
        return np.stack([each.column.filled[words] & weights.any() for each, weights in pairs])

    def _adjusted(
        self, labels: Labels, words: Ints, rows: Floats, without: Floats | None = None
    ) -> Floats:
        """The posteriors `rows` (words, tags), with what the columns say."""
        logs, speaking = logs_of(rows), self._speaking(words)
        shares = np.where(speaking.sum(axis=0) > 1, self._trust.shares[:, None], 1)
        sums = logs.astype(np.float64)
        for index, evidence in enumerate(self._evidence.values()):
            if (own := speaking[index]).any():
                left_out = None if without is None else without[own]
                measures = evidence.measures(labels, words[own], logs[own], left_out)
                says = np.einsum("m,mwt->wt", self._trust.weights[index], measures)
                sums[own] += shares[index, own, None] * says
        emissions = self._tagger_state.decoder.emissions
        if emissions.closed.any():
            sums -= _BARRED * emissions.barred(emissions.forms.of_word[words], without)
        return np.exp(log_normalised(_POWER * sums))
