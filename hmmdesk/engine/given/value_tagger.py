"""A second tagger, which reads a column's values in place of the words."""

from base64 import b64decode, b64encode
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.decoding.decoder import ROUGH
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, ranges
from hmmdesk.engine.polling import Poll
from hmmdesk.engine.tagger.tagger import Model, tagger_state_of
from hmmdesk.engine.tagger.training import Settings, train


@dataclass(frozen=True, eq=False)
class ValueTagger:
    """Corrections and closed tags are about words, so it is told of neither."""

    _tagger_state: TaggerState

    @staticmethod
    def fit(text: Text, labels: Labels, poll: Poll, start: Model | None = None) -> "ValueTagger":
        # A tagger can be trained on a word list alone. This one then needs a class to start from,
        # and its column has no say.
        nothing = not ((labels.tags >= 0).any() or (start and start.known_words))
        settings = Settings(start=start, classes={labels.tagset[0]: ("",)} if nothing else None)
        return ValueTagger(tagger_state_of(train(text, _bare(labels), settings, poll=poll)))

    def recount(self, labels: Labels, poll: Poll) -> "ValueTagger":
        return ValueTagger(self._tagger_state.recount(_bare(labels), poll))

    def forgetting(self, rest: Labels, poll: Poll) -> "ValueTagger":
        return ValueTagger(self._tagger_state.forgetting(_bare(rest), poll))

    def posteriors(self, labels: Labels, words: Ints) -> Floats:
        """(words, tags), as from `Tagger.posteriors`."""
        tagger_state, text = self._tagger_state, self._tagger_state.text
        sentences = np.unique(text.starts.searchsorted(words, side="right") - 1)
        lengths = text.lengths[sentences]
        around = ranges(text.starts[sentences], lengths)
        scores = tagger_state.scores(around, lengths)
        clamps = labels.clamps(around)
        rows = tagger_state.decoder.rows(around, lengths, clamps, scores, least=ROUGH)[1]
        return rows.take(around.searchsorted(words), axis=0)

    def save(self, state: LearnerState, name: str) -> None:
        """Its model file, which does its own checking, goes in as Base64."""
        data = Model(self._tagger_state.parameters()).to_bytes()
        state.strings[name] = [b64encode(data).decode("ascii")]

    @staticmethod
    def load(
        state: LearnerState, name: str, text: Text, labels: Labels, poll: Poll
    ) -> "ValueTagger":
        saved, data = state.names(name), b""
        require(len(saved) == 1)
        with suppress(ValueError):
            data = b64decode(saved[0], validate=True)
        require(data)
        return ValueTagger.fit(text, labels, poll, Model.from_bytes(data))


def _bare(labels: Labels) -> Labels:
    return Labels(labels.tagset, labels.tags, labels.checked)
