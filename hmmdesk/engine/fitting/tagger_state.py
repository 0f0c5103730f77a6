"""The inside of a tagger, which training builds step by step and explanations take apart."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.decoding.chain import places_of
from hmmdesk.engine.decoding.decoder import Decoder
from hmmdesk.engine.fitting.components import Groundwork
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.model.parameters import Evidence, Knowledge
from hmmdesk.engine.numerics.arrays import Floats, Ints, normalised
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.scores.corrected_words import Precedents
from hmmdesk.engine.scores.emissions import Emissions
from hmmdesk.engine.scores.tag_weights import UNCHECKED, Votes
from hmmdesk.engine.scores.transitions import Transitions


class Workings:
    """Groundwork with one count of the stored tags, and the decoder that the two give."""

    def __init__(self, groundwork: Groundwork, votes: Votes, counted: Evidence) -> None:
        self.tagset = groundwork.start.tagset
        self.text = groundwork.text
        self.groundwork = groundwork
        self.votes = votes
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
        self.precedents = None
        if len(votes.corrected) and not groundwork.plain:
            self.precedents = Precedents.of(forms.fold_of_word[votes.corrected], evidence.lexicon)

    def recount(self, labels: Labels, poll: Poll) -> "Workings":
        """Other tags on the same groundwork."""
        poll(0.0)
        votes = Votes.of(self.groundwork.forms, labels)
        counted = self.groundwork.count(votes, part(poll, 0, 0.7))
        poll(0.7)
        return Workings(self.groundwork, votes, counted)

    def on(self, groundwork: Groundwork) -> "Workings":
        """The same counts on other groundwork for the same text."""
        return Workings(groundwork, self.votes, self._counted)

    def knowledge(self) -> Knowledge:
        """What has been learnt, apart from the text."""
        work = self.groundwork
        start = replace(work.start, guesser=work.guesser, cues=work.cues)
        likely = Sparse.empty(len(work.forms), len(self.tagset))
        if not work.plain:
            likely = self.decoder.emissions.candidates(no_poll)
        return start.merged(work.forms, work.gathered + self._counted, likely)

    def scores(self, words: Ints, lengths: Ints) -> Floats:
        """(words, tags): emission scores, without what each word's own unchecked tag has taught."""
        votes, forms = self.votes, self.groundwork.forms.of_word[words]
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
