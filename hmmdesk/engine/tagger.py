"""A model bound to one text: what the window asks for suggestions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.arrays import Floats, Ints, normalised, ranges
from hmmdesk.engine.chain import places_of
from hmmdesk.engine.decoding import Decoder
from hmmdesk.engine.emissions import Emissions
from hmmdesk.engine.groundwork import Groundwork
from hmmdesk.engine.knowledge import Evidence
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.precedents import SHARE, Precedents
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.text import Labels
from hmmdesk.engine.transitions import Transitions
from hmmdesk.engine.votes import UNCHECKED, Votes

if TYPE_CHECKING:
    from hmmdesk.engine.model import Model


class Tagger:
    """Suggests tags for the words of one text. It never changes, so threads may share it.

    `train` and `Model.tagger` make one.
    """

    def __init__(self, groundwork: Groundwork, votes: Votes, counted: Evidence) -> None:
        self.tagset = groundwork.start.tagset
        self.text = groundwork.text
        self.groundwork = groundwork
        self._votes = votes
        self._counted = counted
        forms, guesses = groundwork.forms, groundwork.guesses
        if guesses is None:
            pooled = counted.lexicon.by_form.pooled(forms.spelling, len(forms.spellings))
            lexicon = replace(counted.lexicon, by_form=pooled.take(forms.spelling))
            counted = replace(counted, lexicon=lexicon)
        evidence = groundwork.settled + counted
        transitions = Transitions.estimate(
            evidence.neighbours, evidence.lexicon.by_fold, evidence.expected, guesses is None
        )
        prior = transitions.prior[:-1] / transitions.prior[:-1].sum()
        emissions = Emissions(
            forms,
            evidence.lexicon,
            prior if guesses is None else guesses,
            fresh=votes.since(groundwork.votes, forms).pooled(forms.fold, len(forms.folds)),
            withdrawn=groundwork.votes.since(votes, forms),
            shortlists=None if len(counted.lexicon.by_form.values) else groundwork.shortlists,
            closed=np.array([tag in groundwork.start.closed for tag in self.tagset]),
        )
        self.decoder = Decoder(emissions, transitions, groundwork.cues)
        self._precedents = None
        if len(votes.corrected) and not groundwork.plain:
            self._precedents = Precedents.of(forms.fold_of_word[votes.corrected], evidence.lexicon)

    @cached_property
    def seen(self) -> NDArray[np.bool_]:
        """(vocabulary,): whether any casing of the form has a stored, listed or inherited tag."""
        folds, known = self.groundwork.vocabulary
        seen: NDArray[np.bool_] = np.append(self.decoder.emissions.lexicon.known, False)[folds]
        return seen | known

    def recount(self, labels: Labels, *, poll: Poll = no_poll) -> "Tagger":
        """Learn from changed tags quickly, keeping the guesser as it is."""
        self._check(labels)
        poll(0.0)
        votes = Votes.of(self.groundwork.forms, labels)
        counted = self.groundwork.count(votes, part(poll, 0, 0.7))
        poll(0.7)
        return Tagger(self.groundwork, votes, counted)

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
        firsts = self.text.starts[chosen]
        lengths = self.text.starts[chosen + 1] - firsts
        words = ranges(firsts, lengths)
        if not len(words):
            return np.zeros(0, np.int16), np.zeros((0, len(self.tagset)))
        scores = self._scores(words, lengths)
        tags, rows = self.decoder.rows(words, lengths, labels.clamps(words), scores)
        if self._precedents:
            self._precedents.apply(self.groundwork.forms.fold_of_word[words], tags, rows)
        return tags.astype(np.int16), rows.astype(np.float64, copy=False)

    def best(
        self, labels: Labels | None = None, *, poll: Poll = no_poll
    ) -> tuple[NDArray[np.int16], NDArray[np.float32]]:
        """(words,) twice: a tag for every word, and its probability. Checked words keep theirs.

        Unlike `posteriors`, it lets an unchecked tag count for its own word.
        """
        if labels is not None:
            self._check(labels)
        tags, chances = self.decoder.best(None if labels is None else labels.clamps(), poll)
        if self._precedents:
            words, instead = self._precedents.overrule(self.groundwork.forms.fold_of_word, tags)
            free = slice(None) if labels is None else ~labels.checked[words]
            tags[words[free]], chances[words[free]] = instead[free], SHARE
        return tags.astype(np.int16, copy=False), chances.astype(np.float32, copy=False)

    def model(self) -> "Model":
        """All that the tagger has learnt, fit to save and to use on other texts."""
        # A model makes taggers, so the import cannot be at the top.
        from hmmdesk.engine.model import Model

        work = self.groundwork
        start = replace(work.start, guesser=work.guesser, cues=work.cues)
        likely = Sparse.empty(len(work.forms), len(self.tagset))
        if not work.plain:
            likely = self.decoder.emissions.candidates(no_poll)
        return Model(start.merged(work.forms, work.gathered + self._counted, likely))

    def on(self, groundwork: Groundwork) -> "Tagger":
        """The same counts on other groundwork for the same text."""
        return Tagger(groundwork, self._votes, self._counted)

    def _scores(self, words: Ints, lengths: Ints) -> Floats:
        """(words, tags): emission scores, without what each word's own unchecked tag has taught."""
        votes, forms = self._votes, self.groundwork.forms.of_word[words]
        own = np.flatnonzero(votes.unchecked[words])
        if not len(own):
            return self.decoder.emissions.rows(forms)
        tags, weights = votes.tags[words[own]], votes.weights[words[own]]
        without = np.zeros((len(words), votes.size), np.float32)
        without[own, tags] = weights
        scores = self.decoder.emissions.rows(forms, without)
        places = places_of(lengths)
        chain = np.full(places[-1] + 2, votes.size)
        chain[places] = votes.tags[words]
        before, after = chain[places[own] - 1], chain[places[own] + 1]
        unvoted = self.decoder.transitions.unvoted
        left = np.where(before >= 0, unvoted[before, tags], 1)
        right = np.where(after >= 0, unvoted[tags, after], 1)
        scores[own, tags] *= (left * right) ** (weights / UNCHECKED)
        return normalised(scores)

    def _check(self, labels: Labels) -> None:
        if labels.tagset != self.tagset or len(labels.tags) != len(self.text.words):
            raise ValueError("These labels belong to another text or tagset: train anew.")
