"""Suggesting glosses, which can only be remembered."""

import numpy as np

from hmmdesk.engine.layers.counts import (
    DETAIL,
    TAG,
    Analysis,
    AnalysisCounts,
    CountIndex,
    interpolate,
)
from hmmdesk.engine.layers.evidence import ValueEvidence
from hmmdesk.engine.layers.layer_values import EarlierLayers, LayerValues
from hmmdesk.engine.layers.learner import Batch, Learner
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part

_NOVELTY = 0.2
"""The uses that are set aside for a gloss that the word has not had."""


class Glosser(Learner):
    """What this form, and then this lemma, has had with this tag; else nothing."""

    _of_lemma = CountIndex.by(DETAIL, TAG)

    def _detail(self, earlier: EarlierLayers) -> LayerValues | None:
        return earlier.lemmas

    def _index(self, changes: AnalysisCounts, poll: Poll) -> None:
        # Words without a lemma have nothing in common.
        with_lemma = {entry: count for entry, count in changes.items() if entry[DETAIL]}
        self._of_form = self._of_form.plus(changes, part(poll, 0, 0.5))
        self._of_lemma = self._of_lemma.plus(with_lemma, part(poll, 0.5, 1))

    def _probabilities(self, batch: Batch) -> Sparse:
        counts, lemmas = batch.counts(self._of_form), batch.earlier.lemmas
        prior = Sparse.empty(len(counts), counts.width)
        if lemmas is not None:
            shared = batch.counts(self._of_lemma)
            prior = shared.scaled(lemmas.certainty() / (shared.totals + _NOVELTY))
        rows = interpolate(counts, prior, _NOVELTY)
        # A wrong tag leaves the gloss right about half the time.
        tags = batch.earlier.tags
        return rows.scaled(np.where(tags.codes < 0, 1, np.sqrt(tags.certainty())))

    def _evidence(self, word: int, entry: Analysis, value: str) -> ValueEvidence:
        alike = np.flatnonzero(self._stored.details.named(entry[DETAIL]))
        return ValueEvidence(of_lemma=self._uses(word, alike, entry, self._of_lemma))

    def _fit(self, earlier: EarlierLayers, poll: Poll) -> None:
        """It has only its counts."""

    def _save(self, state: LearnerState) -> None:
        """It has only its counts."""

    def _restore(self, state: LearnerState, poll: Poll) -> None:
        """It has only its counts."""

    def _move(self, poll: Poll) -> None:
        """It has only its counts."""
