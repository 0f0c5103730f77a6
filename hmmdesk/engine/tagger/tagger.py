"""A tagger, which is bound to one text, and a model, which is not. Each makes the other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.fitting.steps import FitOptions, fit
from hmmdesk.engine.fitting.tagger_state import TaggerState
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.model import model_file
from hmmdesk.engine.model.parameters import Parameters
from hmmdesk.engine.numerics.arrays import Floats, Ints, ranges
from hmmdesk.engine.polling import Poll, no_poll
from hmmdesk.engine.scores.corrected_words import SHARE


class Tagger:
    """Suggests tags for the words of one text. It never changes, so threads may share it.

    `train` and `Model.tagger` make one.
    """

    def __init__(self, tagger_state: TaggerState) -> None:
        self.tagset = tagger_state.tagset
        self.text = tagger_state.text
        self._tagger_state = tagger_state

    @cached_property
    def seen(self) -> NDArray[np.bool_]:
        """(vocabulary,): whether any casing of the form has a stored, listed or inherited tag."""
        folds, known = self._tagger_state.components.vocabulary
        lexicon = self._tagger_state.decoder.emissions.lexicon
        seen: NDArray[np.bool_] = np.append(lexicon.known, False)[folds]
        return seen | known

    def recount(self, labels: Labels, *, poll: Poll = no_poll) -> "Tagger":
        """Learn from changed tags quickly, keeping the guesser as it is."""
        self._check(labels)
        return Tagger(self._tagger_state.recount(labels, poll))

    def posteriors(self, labels: Labels, sentences: Sequence[int]) -> NDArray[np.float64]:
        """(words of `sentences`, tags): the probability of every tag for each word.

        Checked tags clamp their neighbours, but not their own row. A word's own unchecked tag has
        no say in its row. `labels` may be newer than those that the tagger learnt from.
        """
        return self.suggest(labels, sentences)[1]

    def suggest(
        self, labels: Labels, sentences: Sequence[int]
    ) -> tuple[NDArray[np.int16], NDArray[np.float64]]:
        """The tag to suggest for each word of `sentences`, and the `posteriors`."""
        self._check(labels)
        chosen = np.asarray(sentences, np.int64)
        if (chosen < 0).any() or (chosen >= len(self.text.lengths)).any():
            raise IndexError("Sentences are numbered from 0, and must be in the text.")
        firsts = self.text.starts[chosen]
        lengths = self.text.starts[chosen + 1] - firsts
        words = ranges(firsts, lengths)
        if not len(words):
            return np.zeros(0, np.int16), np.zeros((0, len(self.tagset)))
        tagger_state = self._tagger_state
        tags, rows = self._rows(labels, words, lengths)
        if tagger_state.corrected_words:
            tagger_state.corrected_words.apply(
                tagger_state.components.forms.fold_of_word[words], tags, rows
            )
        return tags.astype(np.int16), rows.astype(np.float64, copy=False)

    def best(
        self, labels: Labels | None = None, *, poll: Poll = no_poll
    ) -> tuple[NDArray[np.int16], NDArray[np.float32]]:
        """(words,) twice: a tag for every word, and its probability. Checked words keep theirs.

        Unlike `posteriors`, it lets an unchecked tag count for its own word.
        """
        if labels is not None:
            self._check(labels)
        tagger_state = self._tagger_state
        tags, chances = self._best(labels, poll)
        if tagger_state.corrected_words:
            folds = tagger_state.components.forms.fold_of_word
            words, instead = tagger_state.corrected_words.overrule(folds, tags)
            free = slice(None) if labels is None else ~labels.checked[words]
            tags[words[free]], chances[words[free]] = instead[free], SHARE
        return tags.astype(np.int16, copy=False), chances.astype(np.float32, copy=False)

    def model(self) -> "Model":
        """All that the tagger has learnt, fit to save and to use on other texts."""
        return Model(self._tagger_state.parameters())

    def _rows(self, labels: Labels, words: NDArray[np.int64], lengths: Ints) -> tuple[Ints, Floats]:
        """`suggest`, before corrected words are kept to their tags."""
        scores = self._tagger_state.scores(words, lengths)
        return self._tagger_state.decoder.rows(words, lengths, labels.clamps(words), scores)

    def _best(self, labels: Labels | None, poll: Poll) -> tuple[Ints, Floats]:
        """`best`, likewise."""
        return self._tagger_state.decoder.best(None if labels is None else labels.clamps(), poll)

    def _check(self, labels: Labels) -> None:
        if labels.tagset != self.tagset or len(labels.tags) != len(self.text.words):
            raise ValueError("These labels belong to another text or tagset: train anew.")


@dataclass(frozen=True, eq=False)
class Model:
    """It holds words with their counts, but no running text. `Tagger.model` makes one."""

    _parameters: Parameters
    notes: Mapping[str, str] = field(default_factory=lambda: MappingProxyType({}))
    """Free strings that callers keep with the model, such as how its text was tokenised."""

    @property
    def tagset(self) -> tuple[str, ...]:
        return self._parameters.tagset

    @property
    def plain(self) -> bool:
        """Whether this is the textbook HMM."""
        return self._parameters.guesser is None

    @cached_property
    def known_words(self) -> frozenset[str]:
        """The normalised words for which it has tags. Those from a word list are case-folded."""
        parameters, lexicon = self._parameters, self._parameters.statistics.lexicon
        untagged = np.flatnonzero(lexicon.known & (lexicon.by_fold.lengths == 0))
        return frozenset(
            [*parameters.spellings, *(parameters.folds[at] for at in untagged.tolist())]
        )

    def with_notes(self, notes: Mapping[str, str]) -> "Model":
        """The same model with these notes in place of its own."""
        if not all(isinstance(each, str) for each in (*notes, *notes.values())):
            raise ValueError("The names and the values of notes must be strings.")
        return Model(self._parameters, MappingProxyType(dict(notes)))

    def tagger(self, text: Text, *, poll: Poll = no_poll) -> Tagger:
        """A tagger for `text`, which also draws on how new words are used there."""
        labels = replace(Labels.blank(len(text.words), self.tagset), closed=self._parameters.closed)
        return Tagger(fit(text, labels, FitOptions(self.plain, start=self._parameters), poll))

    def to_bytes(self) -> bytes:
        """The model file. The same model always gives the same bytes."""
        return model_file.write(self._parameters, self.notes)

    @staticmethod
    def from_bytes(data: bytes) -> "Model":
        """Read a model file. Raises `ModelError` if it is damaged, foreign or too new."""
        parameters, notes = model_file.read(data)
        return Model(parameters, MappingProxyType(notes))


def tagger_state_of(tagger: Tagger) -> TaggerState:
    """For the rest of hmmdesk. As an attribute, it would be part of the public interface."""
    return tagger._tagger_state


def parameters_of(model: Model) -> Parameters:
    """Internal, like `tagger_state_of`."""
    return model._parameters
