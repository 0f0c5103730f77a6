"""Baum-Welch from a tagger's own tables, and the way back from its counts to a tagger."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.numerics.arrays import blocks, normalised
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.textbook.em_steps import EStep, ExpectedCounts, check_size, maximise

_ANCHOR = 10.0
"""How many uses of a word the tagger's opinion of it is worth."""
_LEAST = 0.2
_HINT = 0.1
_HINT_MOST = 10.0
"""How many guesses each expected use of a word is worth, and all of them at most."""


class Reestimation:
    """Iterations of Baum-Welch over the tagger's text, clamped by the checked tags.

    Each word keeps the tagger's opinion of it as a prior. Without that, a word that occurs once
    would follow its one context wherever it led, and lose what its spelling says.
    """

    def __init__(self, tagger_state: TaggerState, labels: Labels, poll: Poll) -> None:
        self._tagger_state = tagger_state
        forms, decoder = tagger_state.components.forms, tagger_state.decoder
        tags = len(tagger_state.tagset)
        check_size(len(forms), tags)
        self._held_out = np.empty((len(forms), tags), np.float32)
        for block in blocks(len(forms), tags):
            poll(0.0)
            rows = decoder.emissions.rows(np.arange(block.start, block.stop))
            # Baum-Welch would feed any small chance until a rare tag had become a new class.
            rows[rows < _LEAST * rows.max(axis=1, keepdims=True)] *= 1e-30
            self._held_out[block] = rows
        self._expect = EStep(forms.of_word, forms.starts, labels.clamps(), tags, part(poll, 0, 1))
        steps = np.exp(decoder.transitions.log_after[: tags + 1]) * decoder.transitions.prior
        self._counts = ExpectedCounts(0.0, steps, self._held_out * forms.frequency[:, None])
        self._started = False

    def step(self, poll: Poll) -> float:
        """Count under the current model, and return that model's log likelihood."""
        counts = self._counts
        if self._started:
            shares = normalised(counts.emissions + _ANCHOR * self._held_out)
            uses = self._tagger_state.components.forms.frequency[:, None]
            counts = ExpectedCounts(0.0, counts.pairs + 1e-3, shares * uses)
        self._counts = self._expect(*maximise(counts), poll)
        self._started = True
        return self._counts.log_likelihood

    def tagger_state(self) -> TaggerState:
        """The tagger, with the last expected counts as hints on words and on pairs of tags."""
        components, forms = self._tagger_state.components, self._tagger_state.components.forms
        hints = Sparse.of(self._counts.emissions, 0.02).pooled(forms.fold, len(forms.folds))
        if components.guesses is not None:
            hints = hints.scaled(np.minimum(_HINT, _HINT_MOST / np.maximum(hints.totals, 1)))
        gathered = replace(
            components.gathered,
            lexicon=replace(components.gathered.lexicon, hints=hints),
            expected=self._counts.pairs,
        )
        return self._tagger_state.on(replace(components, gathered=gathered))
