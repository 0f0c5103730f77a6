"""From emissions and transitions to the tags of words in their sentences."""

from dataclasses import dataclass

import numpy as np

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
from hmmdesk.engine.emissions import Emissions, prune
from hmmdesk.engine.lattice import Lattice, places_of
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.transitions import Transitions

_BATCH = 1 << 13
TEMPERATURE = 1.0


@dataclass(frozen=True, eq=False)
class Decoder:
    emissions: Emissions
    transitions: Transitions
    plain: bool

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

    def best(self, clamps: Ints | None, poll: Poll) -> tuple[Ints, Floats]:
        """(words,) twice: the tag of every word of the text, and its probability."""
        forms = self.emissions.forms
        candidates = self.emissions.candidates(part(poll, 0, 0.3))
        kept = np.minimum(candidates.totals, 1)
        tags = np.empty(len(forms.of_word), np.int16)
        chances = np.empty(len(tags), np.float32)
        for batch in batches(forms.starts, _BATCH):
            starts = forms.starts[batch.start : batch.stop + 1]
            poll(0.3 + 0.7 * starts[0] / len(tags))
            words = np.arange(starts[0], starts[-1])
            if not len(words):
                continue
            rows = forms.of_word[words]
            lattice, places = self.lattice(
                candidates, rows, words, np.diff(starts), None if clamps is None else clamps[words]
            )
            gamma = lattice.posteriors()
            path = lattice.viterbi() if self.plain else first_maxima(gamma, lattice.nodes.offsets)
            tags[words] = lattice.nodes.columns[path[places]]
            chances[words] = gamma[path[places]] * kept[rows]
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
        if self.plain:
            tags = np.where(clamps >= 0, tags, nodes.columns[lattice.viterbi()[places]])
        return tags, posteriors
