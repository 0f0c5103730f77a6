"""From emissions and transitions to the tags of words in their sentences."""

from dataclasses import dataclass, field

import numpy as np

from hmmdesk.engine.decoding.chain import Candidates, Chain
from hmmdesk.engine.decoding.pruned_recursions import Lattice
from hmmdesk.engine.numerics.arrays import Floats, Ints, blocks, first_maxima, normalised
from hmmdesk.engine.numerics.logspace import log, log_normalised, log_sum
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.emissions import Emissions, prune
from hmmdesk.engine.scores.reranker import Reranker, tempered, tempered_share
from hmmdesk.engine.scores.transitions import Transitions

_NEGLIGIBLE = 1e-7
ROUGH = 1e-3
"""Skipping all below this halves the time, and moves a posterior by about 0.01 at most."""
_WIDTH = 32
_SURE = 0.992
"""In a whole text, a word with so likely a tag is not reranked."""


def plausible(scores: Floats, least: float = _NEGLIGIBLE) -> Sparse:
    """The tags of `scores` (words, tags) that have a say in the rows of their neighbours."""
    return prune(scores, least, _WIDTH)


@dataclass(frozen=True, eq=False)
class RerankerInput:
    """The words of a batch that the reranker gets."""

    words: Ints
    """Their indices in the batch."""
    options: Sparse
    """(words, tags + 1): the tempered log posteriors of their candidates."""
    found: Ints
    """(features, words): see `Reranker.find`."""


@dataclass(frozen=True, eq=False)
class Decoder:
    emissions: Emissions
    transitions: Transitions
    reranker: Reranker | None
    """`None` in the plain model, which takes the Viterbi path as it is."""
    _kept: list[Candidates] = field(default_factory=list, init=False)

    def choices(self, candidates: Sparse, forms: Ints) -> Candidates:
        """Prepare `candidates` (rows, tags), which belong to the given `forms` (rows,)."""
        return Candidates(
            candidates, forms, self.emissions.forms.fold.take(forms), self.transitions
        )

    def text_choices(self, poll: Poll) -> Candidates:
        """The choices of every form of the text, worked out once."""
        if not self._kept:
            forms = np.arange(len(self.emissions.forms))
            self._kept.append(self.choices(self.emissions.candidates(poll), forms))
        return self._kept[0]

    def first_pass(self, chain: Chain) -> tuple[Ints, Floats, RerankerInput]:
        """The tags of which the HMM is sure, their tempered shares (words,), and the rest."""
        tags, chances = chain.tags.copy(), np.ones(len(chain.tags), np.float32)
        lattice, places, scores = chain.open_lattice()
        nodes, gamma = lattice.nodes, lattice.posteriors()
        sure = np.flatnonzero(gamma >= _SURE)
        at = places.take(nodes.rows.take(sure))
        chances[places] = 0
        tags[at], chances[at] = nodes.columns.take(sure), tempered_share(gamma.take(sure))

        doubtful = np.flatnonzero(chances.take(places) == 0)
        options, cells = nodes.holding(gamma).select(
            nodes.offsets.take(doubtful), nodes.lengths.take(doubtful)
        )
        options = options.holding(tempered(options.values, scores.take(cells)))
        at = places.take(doubtful)
        doubts = RerankerInput(chain.words.take(at), options, self.features_at(chain, at))
        return tags.take(chain.places), chances.take(chain.places), doubts

    def features_at(self, chain: Chain, places: Ints) -> Ints:
        """(features, places): see `Reranker.find`."""
        assert self.reranker is not None
        return self.reranker.find(self.emissions.forms.traits, chain.forms, chain.tags, places)

    def best(self, clamps: Ints | None, poll: Poll) -> tuple[Ints, Floats]:
        """(words,) twice: the tag of every word of the text, and its probability."""
        forms = self.emissions.forms
        choices = self.text_choices(part(poll, 0, 0.3))
        tags = np.empty(len(forms.of_word), np.int16)
        chances = np.empty(len(tags), np.float32)
        for batch in choices.batches(forms.starts, forms.of_word):
            starts = forms.starts[batch.start : batch.stop + 1]
            span = slice(starts[0], starts[-1])
            poll(0.3 + 0.7 * span.start / len(tags))
            if span.start == span.stop:
                continue
            held = None if clamps is None else clamps[span]
            chain = Chain(choices, forms.of_word[span], np.diff(starts), held)
            if self.reranker is None:
                lattice = chain.lattice()
                path = lattice.viterbi()[chain.places]
                tags[span], chances[span] = lattice.nodes.columns[path], lattice.posteriors()[path]
                continue
            tags[span], chances[span], doubts = self.first_pass(chain)
            options = doubts.options
            odds = np.exp(options.values + self.reranker.scores(doubts.found, options))
            path = first_maxima(odds, options.rows)
            tags[span][doubts.words] = options.columns[path]
            chances[span][doubts.words] = odds[path] / np.bincount(options.rows, odds)
        # The tags that were pruned keep their share, as they do in `rows`.
        kept = np.minimum(choices.table.totals, 1).astype(np.float32)
        chances *= (kept if self.reranker is None else tempered_share(kept)).take(forms.of_word)
        if clamps is not None:
            chances[clamps >= 0] = 1
        return tags, chances

    def between(self, words: Ints, tags: Ints) -> Floats:
        """(words, tags): the log posteriors of `words`, were all others to have their `tags`."""
        forms, transitions = self.emissions.forms, self.transitions
        scores = log(self.emissions.rows(forms.of_word[words]))
        size = scores.shape[1]
        # Each word gets a chain of its own: two places to each side, as far as the reranker looks.
        around = words + np.arange(-2, 3)[:, None]
        sentences = forms.starts.searchsorted(words, side="right")
        inside = (around >= forms.starts[sentences - 1]) & (around < forms.starts[sentences])
        near = np.where(inside, forms.of_word.take(around, mode="clip"), -1)
        held = np.where(inside, tags.take(around, mode="clip"), size)
        states = transitions.states[transitions.common[forms.fold[near[2]]], :size]
        logs: Floats = scores.astype(np.float64)
        for side, theirs, ours in (
            (1, transitions.log_after, transitions.log_before),
            (3, transitions.log_before, transitions.log_after),
        ):
            theirs_states = transitions.states[
                transitions.common[forms.fold[near[side]]], held[side]
            ]
            logs += theirs[theirs_states, :size] + ours[states, held[side, :, None]]
        logs = log_normalised(logs)
        if self.reranker is not None:
            middles = 5 * np.arange(len(words)) + 2
            found = self.reranker.find(forms.traits, near.T.ravel(), held.T.ravel(), middles)
            logs = log_normalised(tempered(np.exp(logs), scores) + self.reranker.rows(found))
        return logs.astype(np.float32)

    def rows(
        self,
        words: Ints,
        lengths: Ints,
        clamps: Ints,
        scores: Floats,
        exact: bool = False,
        least: float = _NEGLIGIBLE,
    ) -> tuple[Ints, Floats]:
        """The suggested tags (words,), and the posteriors of all tags (words, tags).

        Each word's row is its row of `scores` times the messages from both sides, so it ignores the
        word's own clamp. Unless `exact`, the messages skip the neighbours' tags below `least`.
        """
        forms, transitions = self.emissions.forms, self.transitions
        size = scores.shape[1]
        candidates = Sparse.of(scores, 0) if exact else plausible(scores, least)
        choices = self.choices(candidates, forms.of_word[words])
        chain = Chain(choices, np.arange(len(words)), lengths, clamps)
        lattice, places = chain.lattice(), chain.places
        nodes = lattice.nodes
        states = transitions.states[choices.common, :size]
        log_scores = log(scores)
        logs: Floats = log_scores.astype(np.float64)
        for side, mass, theirs, ours in (
            (-1, lattice.forward(), transitions.log_after, transitions.log_before),
            (1, lattice.backward() + nodes.values, transitions.log_before, transitions.log_after),
        ):
            logs += _message(lattice, mass, places + side, theirs, ours, states)
        posteriors = np.exp(log_normalised(logs))
        if self.reranker is None:
            path = nodes.columns[lattice.viterbi()[places]]
            return np.where(clamps >= 0, posteriors.argmax(axis=1), path), posteriors
        logs = tempered(posteriors, log_scores)
        logs += self.reranker.rows(self.features_at(chain, places))
        return logs.argmax(axis=1), normalised(np.exp(logs, dtype=np.float64))


def _message(
    lattice: Lattice, mass: Floats, neighbours: Ints, theirs: Floats, ours: Floats, states: Ints
) -> Floats:
    """(words, tags): one more step, from the log `mass` (nodes,) at the places `neighbours` to
    every one of the words' `states` (words, tags), up to a constant for each word.
    """
    nodes, size = lattice.nodes, states.shape[1]
    # Less each place's peak, the mass needs only single precision.
    peaks = np.maximum.reduceat(mass, nodes.offsets[:-1])
    mass = (mass - peaks.take(nodes.rows)).astype(np.float32)
    widths = nodes.lengths.take(neighbours)
    order, logs = np.argsort(widths), np.empty(states.shape, np.float32)
    for block in blocks(len(order), size * int(widths.max())):
        words = order[block]
        ranks = np.arange(widths[words[-1]])[:, None]
        others = nodes.offsets[neighbours[words]] + np.minimum(ranks, widths[words] - 1)
        ways = ours.take(states[words] * (size + 1) + nodes.columns[others, None])
        ways += theirs[lattice.states[others], :size]
        ways += np.where(ranks < widths[words], mass[others], -np.inf)[:, :, None]
        logs[words] = log_sum(ways, axis=0)
    return logs
