"""A portable model: what a tagger has learnt, without its text."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType

import numpy as np

from hmmdesk.engine import model_file
from hmmdesk.engine.knowledge import Knowledge
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.settings import Settings
from hmmdesk.engine.tagger import Tagger
from hmmdesk.engine.text import Labels, Text
from hmmdesk.engine.training import train


@dataclass(frozen=True, eq=False)
class Model:
    """It holds words with their counts, but no running text. `Tagger.model` makes one."""

    knowledge: Knowledge
    notes: Mapping[str, str] = field(default_factory=lambda: MappingProxyType({}))
    """Free strings that callers keep with the model, such as how its text was tokenised."""

    @property
    def tagset(self) -> tuple[str, ...]:
        return self.knowledge.tagset

    @property
    def plain(self) -> bool:
        """Whether this is the textbook HMM."""
        return self.knowledge.guesser is None

    @cached_property
    def known_words(self) -> frozenset[str]:
        """The normalised words for which it has tags. Those from a word list are case-folded."""
        knowledge, lexicon = self.knowledge, self.knowledge.evidence.lexicon
        untagged = np.flatnonzero(lexicon.known & (lexicon.by_fold.lengths == 0))
        return frozenset([*knowledge.spellings, *(knowledge.folds[at] for at in untagged.tolist())])

    def with_notes(self, notes: Mapping[str, str]) -> "Model":
        """The same model with these notes in place of its own."""
        return Model(self.knowledge, MappingProxyType(dict(notes)))

    def tagger(self, text: Text, *, poll: Poll = no_poll) -> Tagger:
        """A tagger for `text`, which also draws on how new words are used there."""
        labels = replace(Labels.blank(len(text.words), self.tagset), closed=self.knowledge.closed)
        return train(text, labels, Settings(plain=self.plain, start=self), poll=poll)

    def to_bytes(self) -> bytes:
        """The model file. The same model always gives the same bytes."""
        return model_file.write(self.knowledge, self.notes)

    @staticmethod
    def from_bytes(data: bytes) -> "Model":
        """Read a model file. Raises `ModelError` if it is damaged, foreign or too new."""
        knowledge, notes = model_file.read(data)
        return Model(knowledge, MappingProxyType(notes))
