"""From emissions and transitions to the tags of words in their sentences."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine import cues
from hmmdesk.engine.arrays import (
    BLOCK,
    Floats,
    Ints,
    batches,
    first_maxima,
    normalised,
    offsets_of,
    ranges,
)
from hmmdesk.engine.cues import Cues, tempered
from hmmdesk.engine.emissions import Emissions, prune
from hmmdesk.engine.lattice import Lattice, places_of
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.transitions import Transitions

BATCH = 1 << 13
"""Words to decode at a time."""


@dataclass(frozen=True, eq=False)
class Doubts:
    """The words of a batch that deserve a second look."""

    words: Ints
    options: Sparse
    """(words, tags): the tempered log posteriors of their candidates."""
    found: Ints
    """(cues, words): see `Cues.find`."""


@dataclass(frozen=True, eq=False)
class Decoder:
    emissions: Emissions
    transitions: Transitions
    cues: Cues | None
    """`None` in the plain model, which takes the Viterbi path as it is."""

    def lattice(
        self, candidates: Sparse, rows: Ints, words: Ints, lengths: Ints, clamps: Ints | None
    ) -> tuple[Lattice, Ints]:
        """The lattice of whole sentences, and each word's place in it.

        `words` index the text, `rows` say which of the `candidates` each has, and `clamps` give
        the one tag to which each is held, or -1.
        """
        tags = candidates.width
        places = places_of(lengths)
        size = len(words) + len(lengths) + 1
        fixed = np.full(size, tags)
        fixed[places] = -1 if clamps is None else clamps
        firsts, widths = np.zeros(size, np.int64), np.ones(size, np.int64)
        firsts[places] = candidates.offsets.take(rows)
        widths[places] = candidates.lengths.take(rows)
        held = np.flatnonzero(fixed >= 0)
        widths[held] = 1
        cells, offsets = ranges(firsts, widths), offsets_of(widths)
        nodes = Sparse(
            offsets, candidates.columns.take(cells), candidates.values.take(cells), tags + 1
        )
        nodes.columns[offsets[held]] = fixed[held]
        common = np.full(size, len(self.transitions.states) - 1)
        common[places] = self.transitions.common.take(self.emissions.forms.fold_of_word[words])
        states = self.transitions.states.take(
            (common * (tags + 1)).take(nodes.rows) + nodes.columns
        )
        return Lattice(nodes, states, self.transitions), places

    def first_look(
        self, candidates: Sparse, rows: Ints, words: Ints, lengths: Ints, clamps: Ints | None
    ) -> tuple[Ints, Floats, Doubts]:
        """The HMM's own tags and their probabilities (words,), and where it is in doubt."""
        assert self.cues is not None
        lattice, places = self.lattice(candidates, rows, words, lengths, clamps)
        nodes, gamma = lattice.nodes, lattice.posteriors()
        path = first_maxima(gamma, nodes.offsets)
        tags, chances = nodes.columns.take(path), gamma.take(path.take(places))
        doubtful = np.flatnonzero(chances < cues.SURE)
        at = places.take(doubtful)
        widths = nodes.lengths.take(at)
        cells = ranges(nodes.offsets.take(at), widths)
        logs = tempered(gamma.take(cells), nodes.values.take(cells))
        options = Sparse(offsets_of(widths), nodes.columns.take(cells), logs, candidates.width)
        forms = np.full(len(nodes), -1)
        forms[places] = self.emissions.forms.of_word[words]
        found = self.cues.find(self.emissions.forms.traits, forms, tags, at)
        return tags.take(places), chances, Doubts(words.take(doubtful), options, found)

    def best(self, clamps: Ints | None, poll: Poll) -> tuple[Ints, Floats]:
        """(words,) twice: the tag of every word of the text, and its probability."""
        forms = self.emissions.forms
        candidates = self.emissions.candidates(part(poll, 0, 0.3))
        tags = np.empty(len(forms.of_word), np.int16)
        chances = np.empty(len(tags), np.float32)
        for batch in batches(forms.starts, BATCH):
            starts = forms.starts[batch.start : batch.stop + 1]
            span = slice(starts[0], starts[-1])
            poll(0.3 + 0.7 * span.start / len(tags))
            words, held = np.arange(span.start, span.stop), None if clamps is None else clamps[span]
            if not len(words):
                continue
            sentences = candidates, forms.of_word[span], words, np.diff(starts), held
            if self.cues is None:
                lattice, places = self.lattice(*sentences)
                path = lattice.viterbi()[places]
                tags[span], chances[span] = lattice.nodes.columns[path], lattice.posteriors()[path]
                continue
            tags[span], chances[span], doubts = self.first_look(*sentences)
            options = doubts.options
            odds = np.exp(options.values + self.cues.scores(doubts.found, options))
            path = first_maxima(odds, options.offsets)
            tags[doubts.words] = options.columns[path]
            chances[doubts.words] = odds[path] / np.bincount(options.rows, odds)
        chances *= np.minimum(candidates.totals, 1).astype(np.float32).take(forms.of_word)
        if clamps is not None:
            chances[clamps >= 0] = 1
        return tags, chances

    def rows(
        self, words: Ints, lengths: Ints, clamps: Ints, without: Floats | None
    ) -> tuple[Ints, Floats]:
        """The suggested tags (words,), and the posteriors of all tags (words, tags).

        Each word's row is its emission times the messages from both sides, so it ignores the
        word's own clamp.
        """
        forms, transitions = self.emissions.forms, self.transitions
        scores = self.emissions.rows(forms.of_word[words], without)
        size = scores.shape[1]
        lattice, places = self.lattice(
            prune(scores, 1e-7, 32), np.arange(len(words)), words, lengths, clamps
        )
        nodes = lattice.nodes
        states = transitions.states[transitions.common[forms.fold_of_word[words]], :size]
        posteriors: Floats = scores.astype(np.float64)
        for side, mass, theirs, ours in (
            (-1, lattice.forward(), transitions.after, transitions.before),
            (1, lattice.backward() * nodes.values, transitions.before, transitions.after),
        ):
            mass = lattice.shares(mass)
            widths = nodes.lengths[places + side]
            offsets = offsets_of(widths)
            for batch in batches(offsets, BLOCK // size):
                others = ranges(nodes.offsets[places[batch] + side], widths[batch])
                cells = np.repeat(states[batch] * (size + 1), widths[batch], axis=0)
                flow = ours.take(cells + nodes.columns[others, None]) * mass[others, None]
                flow *= theirs[lattice.states[others], :size]
                posteriors[batch] *= np.add.reduceat(flow, offsets[batch] - offsets[batch.start])
        posteriors = normalised(posteriors)
        tags = posteriors.argmax(axis=1)
        if self.cues is None:
            return np.where(clamps >= 0, tags, nodes.columns[lattice.viterbi()[places]]), posteriors
        chain = np.full((2, len(nodes)), [[-1], [size]])
        chain[:, places] = forms.of_word[words], np.where(clamps >= 0, clamps, tags)
        logs = tempered(posteriors, scores)
        for found in self.cues.find(forms.traits, chain[0], chain[1], places):
            logs += self.cues.table.take(found[:, None] + self.cues.slots)
        return logs.argmax(axis=1), normalised(np.exp(logs, dtype=np.float64))
