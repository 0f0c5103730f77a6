"""The inside of a tagger, which training builds step by step and explanations take apart."""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.decoding.chain import places_of
from hmmdesk.engine.decoding.decoder import Decoder
from hmmdesk.engine.fitting.components import Components
from hmmdesk.engine.inputs.text import Labels
from hmmdesk.engine.model.parameters import Parameters, Statistics
from hmmdesk.engine.numerics.arrays import Floats, Ints, normalised
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, no_poll, part
from hmmdesk.engine.scores.corrected_words import CorrectedWords
from hmmdesk.engine.scores.emissions import Emissions
from hmmdesk.engine.scores.reranker import Reranker
from hmmdesk.engine.scores.tag_weights import UNCHECKED, WeightedLabels
from hmmdesk.engine.scores.transitions import Transitions


class TaggerState:
    """The components with one count of the stored tags, and the decoder that the two give."""

    def __init__(
        self, components: Components, weighted: WeightedLabels, counted: Statistics
    ) -> None:
        self.tagset = components.start.tagset
        self.text = components.text
        self.components = components
        self.weighted = weighted
        self._counted = counted
        forms, guesses = components.forms, components.guesses
        if guesses is None:
            pooled = counted.lexicon.by_form.pooled(forms.spelling, len(forms.spellings))
            lexicon = replace(counted.lexicon, by_form=pooled.take(forms.spelling))
            counted = replace(counted, lexicon=lexicon)
        statistics = components.settled + counted
        transitions = Transitions.estimate(
            statistics.neighbours, statistics.lexicon.by_fold, statistics.expected, guesses is None
        )
        prior = transitions.prior[:-1] / transitions.prior[:-1].sum()
        emissions = Emissions(
            forms,
            statistics.lexicon,
            prior if guesses is None else guesses,
            fresh=weighted.since(components.weighted, forms).pooled(forms.fold, len(forms.folds)),
            withdrawn=components.weighted.since(weighted, forms),
            shortlists=None if len(counted.lexicon.by_form.values) else components.shortlists,
            closed=np.array([tag in components.start.closed for tag in self.tagset]),
        )
        self.decoder = Decoder(emissions, transitions, components.reranker)
        self.corrected_words = None
        if len(weighted.corrected) and not components.plain:
            self.corrected_words = CorrectedWords.of(
                forms.fold_of_word[weighted.corrected], statistics.lexicon
            )

    def recount(self, labels: Labels, poll: Poll) -> "TaggerState":
        """Other tags on the same components."""
        poll(0.0)
        weighted = WeightedLabels.of(self.components.forms, labels)
        counted = self.components.count(weighted, part(poll, 0, 0.7))
        poll(0.7)
        return TaggerState(self.components, weighted, counted)

    def forgetting(self, rest: Labels, poll: Poll) -> "TaggerState":
        """About what training on only the `rest` of its tags would give, for the cost of a recount.

        The guesser steps back from the hidden tags, unchecked ones too. The reranker cannot, so it
        loses all that this text has taught it.
        """
        components = self.components
        if components.reranker is not None:
            blank = Reranker.blank(len(self.tagset))
            components = replace(components, reranker=components.start.reranker or blank)
        weighted = WeightedLabels.of(components.forms, rest)
        other = TaggerState(components, weighted, components.count(weighted, poll))
        learnt = components.weighted
        hidden = replace(learnt, tags=np.where(rest.tags < 0, learnt.tags, -1))
        emissions = replace(other.decoder.emissions, withdrawn=hidden.by_form(components.forms))
        other.decoder = replace(other.decoder, emissions=emissions)
        return other

    def on(self, components: Components) -> "TaggerState":
        """The same counts on other components for the same text."""
        return TaggerState(components, self.weighted, self._counted)

    def parameters(self) -> Parameters:
        """What has been learnt, apart from the text."""
        components = self.components
        start = replace(components.start, guesser=components.guesser, reranker=components.reranker)
        likely = Sparse.empty(len(components.forms), len(self.tagset))
        if not components.plain:
            likely = self.decoder.emissions.candidates(no_poll)
        return start.merged(components.forms, components.gathered + self._counted, likely)

    def scores(self, words: Ints, lengths: Ints) -> Floats:
        """(words, tags): emission scores, without what each word's own unchecked tag has taught."""
        weighted, forms = self.weighted, self.components.forms.of_word[words]
        own = np.flatnonzero(weighted.unchecked[words])
        if not len(own):
            return self.decoder.emissions.rows(forms)
        tags, weights = weighted.tags[words[own]], weighted.weights[words[own]]
        without = np.zeros((len(words), weighted.size), np.float32)
        without[own, tags] = weights
        scores = self.decoder.emissions.rows(forms, without)
        places = places_of(lengths)
        chain = np.full(places[-1] + 2, weighted.size)
        chain[places] = weighted.tags[words]
        before, after = chain[places[own] - 1], chain[places[own] + 1]
        unweighted = self.decoder.transitions.unweighted
        left = np.where(before >= 0, unweighted[before, tags], 1)
        right = np.where(after >= 0, unweighted[tags, after], 1)
        scores[own, tags] *= (left * right) ** (weights / UNCHECKED)
        return normalised(scores)
