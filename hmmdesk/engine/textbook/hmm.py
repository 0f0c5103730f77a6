"""The textbook first-order hidden Markov model, exact and in log space."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.decoding import dense_recursions
from hmmdesk.engine.errors import ModelError
from hmmdesk.engine.inputs.checks import check_lists, check_not_negative, check_tagset
from hmmdesk.engine.inputs.forms import forms_of, look_up
from hmmdesk.engine.inputs.spelling import fold, normalise
from hmmdesk.engine.inputs.text import Labels, Text
from hmmdesk.engine.numerics.arrays import Floats, normalised
from hmmdesk.engine.numerics.logspace import log, log_sum
from hmmdesk.engine.textbook.tables import Counts

Known = Sequence[str | None] | None
"""For each word of a sentence, the tag to which it is clamped, or `None`."""


@dataclass(frozen=True, eq=False)
class HMM:
    """Natural logarithms of probabilities. A word outside `words` has probability 0."""

    tags: tuple[str, ...]
    words: tuple[str, ...]
    """Normalised words."""
    log_start: Floats
    """(tags,): P(tag | start of the sentence)."""
    log_transition: Floats
    """(tags, tags): P(next tag | tag)."""
    log_end: Floats
    """(tags,): P(end of the sentence | tag). With a row of transitions, it sums to 1."""
    log_emission: Floats
    """(tags, words): P(word | tag)."""

    @staticmethod
    def from_counts(
        tags: Sequence[str], words: Sequence[str], pairs: Floats, emissions: Floats
    ) -> "HMM":
        """The relative frequencies of `pairs` (tags + 1, tags + 1), in which the sentence boundary
        comes last, and of `emissions` (tags, words).
        """
        check_tagset(tags)
        steps = log(normalised(pairs[:-1]))
        start = log(normalised(pairs[-1:, :-1]))[0]
        emission = log(normalised(emissions))
        return HMM(tuple(tags), tuple(words), start, steps[:, :-1], steps[:, -1], emission)

    @staticmethod
    def count(text: Text, labels: Labels, smoothing: float = 0.0) -> "HMM":
        """Train by counting, with `smoothing` added to every count.

        The model has all the words of `text`, so with smoothing it covers the untagged ones too.
        """
        check_not_negative(smoothing=smoothing)
        counts = Counts.of(text, labels)
        emissions = np.full((len(labels.tagset), len(counts.words)), float(smoothing))
        emissions[counts.emissions.columns, counts.emissions.rows] += counts.emissions.values
        return HMM.from_counts(labels.tagset, counts.words, counts.pairs + smoothing, emissions)

    @staticmethod
    def random(text: Text, tags: Sequence[str], seed: int = 0) -> "HMM":
        """A random model over the words of `text`, from which to start Baum-Welch."""
        forms, generator = forms_of(text), np.random.default_rng(seed)
        uses = np.bincount(forms.spelling, forms.frequency, len(forms.spellings))
        pairs = generator.uniform(0.5, 1.5, (len(tags) + 1, len(tags) + 1))
        emissions = generator.uniform(0.1, 1.9, (len(tags), len(uses))) * uses
        return HMM.from_counts(tags, forms.spellings, pairs, emissions)

    @staticmethod
    def from_word_list(text: Text, word_list: Mapping[str, Sequence[str]]) -> "HMM":
        """A model in which each word of `text` is shared evenly among its listed tags.

        The list ignores case, a word that it lacks may have any tag, and transitions are even.
        """
        check_lists(word_list=word_list)
        allowed: dict[str, set[str]] = {}
        for word, word_tags in word_list.items():
            allowed.setdefault(fold(normalise(word)), set()).update(word_tags)
        tags = sorted(set().union(*allowed.values()))
        if not tags:
            raise ModelError("The word list gives no tags.")
        numbers, forms = {tag: index for index, tag in enumerate(tags)}, forms_of(text)
        shares = np.zeros((len(forms.spellings), len(tags)))
        for row, word in zip(shares, forms.spellings, strict=True):
            row[[numbers[tag] for tag in allowed.get(fold(word)) or tags]] = 1
        uses = np.bincount(forms.spelling, forms.frequency, len(shares))
        pairs = np.ones((len(tags) + 1, len(tags) + 1))
        return HMM.from_counts(tags, forms.spellings, pairs, normalised(shares).T * uses)

    @cached_property
    def word_numbers(self) -> Mapping[str, int]:
        """The column of `log_emission` for each word."""
        return {word: index for index, word in enumerate(self.words)}

    def forward(self, sentence: Sequence[str], known: Known = None) -> Floats:
        """(words, tags): log alpha, the probability of the words up to here, and of this tag."""
        return dense_recursions.forward(
            self._scores(sentence, known), self.log_start, self._steps()
        ).T

    def backward(self, sentence: Sequence[str], known: Known = None) -> Floats:
        """(words, tags): log beta, the probability of the rest of the sentence given this tag."""
        return dense_recursions.backward(
            self._scores(sentence, known), self.log_end, self._steps()
        ).T

    def log_probability(self, sentence: Sequence[str], known: Known = None) -> float:
        """Of the sentence, over all paths that have the known tags. It may be minus infinity."""
        return float(log_sum(self.forward(sentence, known)[-1] + self.log_end, axis=0))

    def gamma(self, sentence: Sequence[str], known: Known = None) -> Floats:
        """(words, tags): P(tag | sentence), not as logarithms."""
        joint = self.forward(sentence, known) + self.backward(sentence, known)
        return np.exp(joint - _possible(log_sum(joint[-1], axis=0)))

    def xi(self, sentence: Sequence[str], known: Known = None) -> Floats:
        """(words - 1, tags, tags): P(this tag and the next | sentence), not as logarithms."""
        alpha = self.forward(sentence, known)
        rest = self._scores(sentence, known).T + self.backward(sentence, known)
        total = _possible(log_sum(alpha[-1] + self.log_end, axis=0))
        return np.exp(alpha[:-1, :, None] + self.log_transition + rest[1:, None, :] - total)

    def viterbi(self, sentence: Sequence[str], known: Known = None) -> tuple[list[str], float]:
        """The likeliest sequence of tags, and the log probability of it and the words."""
        scores = self._scores(sentence, known)
        _, path, best = dense_recursions.viterbi(
            scores, self.log_start, self._steps(), self.log_end
        )
        return [self.tags[tag] for tag in path.tolist()], _possible(best)

    def _steps(self) -> dense_recursions.Steps:
        step = dense_recursions.LogMatrix(self.log_transition)
        return lambda _: step

    def _scores(self, sentence: Sequence[str], known: Known) -> Floats:
        """(tags, words): log emissions, with minus infinity for what a clamp rules out."""
        if isinstance(sentence, str):
            raise ValueError("A sentence is a list of words, not one string.")
        if not len(sentence) or (known is not None and len(known) != len(sentence)):
            raise ValueError("A sentence needs a word, and `known` an entry for each word.")
        columns = look_up(self.word_numbers, [normalise(word) for word in sentence])
        scores = np.where(columns < 0, -np.inf, self.log_emission[:, columns])
        if known is None:
            return scores
        return dense_recursions.clamped(scores, Labels.encode(known, self.tags).tags)


def _possible(log_probability: Floats | float) -> float:
    if np.isneginf(log_probability):
        raise ModelError("The model gives this sentence probability 0, so it has no tags.")
    return float(log_probability)
