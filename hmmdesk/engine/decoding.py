"""From emissions and transitions to the tags of words in their sentences."""

from dataclasses import dataclass, field, replace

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
from hmmdesk.engine.cues import Cues, tempered, tempered_share
from hmmdesk.engine.emissions import Emissions, prune
from hmmdesk.engine.lattice import Lattice, places_of
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.transitions import Transitions

_NEGLIGIBLE = 1e-7
_SURE = 0.995
"""In a whole text, a word with so likely a tag gets no second look."""
BATCH = 12_000
"""Words to decode at a time."""


@dataclass(frozen=True, eq=False)
class Choices:
    """Candidate tags, ready to be laid out as lattices. The last row is the boundary."""

    table: Sparse
    """(rows + 1, tags + 1): emission scores."""
    states: Ints
    """The state of each cell of `table` in the transitions."""
    forms: Ints
    """(rows + 1,): the form of each row."""
    usual: Ints
    """(rows + 1,): its likeliest tag out of context."""
    common: Ints
    """(rows,): its row in `Transitions.states`."""


@dataclass(frozen=True, eq=False)
class Doubts:
    """The words of a batch that deserve a second look."""

    words: Ints
    """Their indices in the batch."""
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
    _kept: list[Choices] = field(default_factory=list, init=False)

    def choices(self, candidates: Sparse, forms: Ints) -> Choices:
        """Prepare `candidates` (rows, tags), which belong to the given `forms` (rows,)."""
        tags, states = candidates.width, self.transitions.states
        common = self.transitions.common.take(self.emissions.forms.fold.take(forms))
        own = states.take((common * (tags + 1)).take(candidates.rows) + candidates.columns)
        boundary = Sparse(np.arange(2), np.array([tags]), np.ones(1, np.float32), tags + 1)
        table = Sparse.stack([replace(candidates, width=tags + 1), boundary])
        usual = table.columns.take(first_maxima(table.values, table.rows))
        return Choices(table, np.append(own, tags), np.append(forms, -1), usual, common)

    def text_choices(self, poll: Poll) -> Choices:
        """The choices of every form of the text, worked out once."""
        if not self._kept:
            forms = np.arange(len(self.emissions.forms))
            self._kept.append(self.choices(self.emissions.candidates(poll), forms))
        return self._kept[0]

    def lattice(
        self, choices: Choices, rows: Ints, lengths: Ints, clamps: Ints | None
    ) -> tuple[Lattice, Ints]:
        """The lattice of whole sentences, and each word's place in it.

        For each word, `rows` says which of the `choices` it has, and `clamps` gives the one tag
        to which it is held, or -1.
        """
        table, places = choices.table, places_of(lengths)
        chain = np.full(len(rows) + len(lengths) + 1, len(table) - 1)
        chain[places] = rows
        widths = table.lengths.take(chain)
        held = np.flatnonzero(clamps >= 0) if clamps is not None else places[:0]
        widths[places[held]] = 1
        offsets = offsets_of(widths)
        cells = np.repeat(table.offsets.take(chain) - offsets[:-1], widths)
        cells += np.arange(len(cells))
        nodes = Sparse(offsets, table.columns.take(cells), table.values.take(cells), table.width)
        states = choices.states.take(cells)
        if clamps is not None:
            at = offsets[places[held]]
            nodes.columns[at] = clamps[held]
            states[at] = self.transitions.states[choices.common[rows[held]], clamps[held]]
        return Lattice(nodes, states, self.transitions), places

    def first_look(
        self, choices: Choices, rows: Ints, lengths: Ints, clamps: Ints | None
    ) -> tuple[Ints, Floats, Doubts]:
        """The tags of which the HMM is sure, their probabilities (words,), and the other words."""
        lattice, places = self.lattice(choices, rows, lengths, clamps)
        nodes, gamma = lattice.nodes, lattice.posteriors()
        tags, chances = np.zeros(len(nodes), np.int16), np.zeros(len(nodes), np.float32)
        sure = np.flatnonzero(gamma >= _SURE)
        at = nodes.rows.take(sure)
        tags[at], chances[at] = nodes.columns.take(sure), gamma.take(sure)
        chances = chances.take(places)
        doubtful = np.flatnonzero(chances == 0)
        at = places.take(doubtful)
        widths = nodes.lengths.take(at)
        cells = ranges(nodes.offsets.take(at), widths)
        logs = tempered(gamma.take(cells), nodes.values.take(cells))
        options = Sparse(offsets_of(widths), nodes.columns.take(cells), logs, nodes.width - 1)
        found = self._cues_at(at, choices, rows, places, clamps)
        return tags.take(places), chances, Doubts(doubtful, options, found)

    def _cues_at(
        self, at: Ints, choices: Choices, rows: Ints, places: Ints, clamps: Ints | None
    ) -> Ints:
        assert self.cues is not None
        chain = np.full(places[-1] + 2, -1)
        chain[places] = rows
        tags = choices.usual.take(chain)
        if clamps is not None:
            tags[places] = np.where(clamps >= 0, clamps, tags.take(places))
        return self.cues.find(self.emissions.forms.traits, choices.forms.take(chain), tags, at)

    def best(self, clamps: Ints | None, poll: Poll) -> tuple[Ints, Floats]:
        """(words,) twice: the tag of every word of the text, and its probability."""
        forms = self.emissions.forms
        choices = self.text_choices(part(poll, 0, 0.3))
        tags = np.empty(len(forms.of_word), np.int16)
        chances = np.empty(len(tags), np.float32)
        for batch in batches(forms.starts, BATCH):
            starts = forms.starts[batch.start : batch.stop + 1]
            span = slice(starts[0], starts[-1])
            poll(0.3 + 0.7 * span.start / len(tags))
            if span.start == span.stop:
                continue
            held = None if clamps is None else clamps[span]
            sentences = choices, forms.of_word[span], np.diff(starts), held
            if self.cues is None:
                lattice, places = self.lattice(*sentences)
                path = lattice.viterbi()[places]
                tags[span], chances[span] = lattice.nodes.columns[path], lattice.posteriors()[path]
                continue
            tags[span], sure, doubts = self.first_look(*sentences)
            chances[span] = tempered_share(sure)
            options = doubts.options
            odds = np.exp(options.values + self.cues.scores(doubts.found, options))
            path = first_maxima(odds, options.rows)
            tags[span][doubts.words] = options.columns[path]
            chances[span][doubts.words] = odds[path] / np.bincount(options.rows, odds)
        # The tags that were pruned keep their share, as they do in `rows`.
        kept = np.minimum(choices.table.totals, 1).astype(np.float32)
        chances *= (kept if self.cues is None else tempered_share(kept)).take(forms.of_word)
        if clamps is not None:
            chances[clamps >= 0] = 1
        return tags, chances

    def rows(
        self, words: Ints, lengths: Ints, clamps: Ints, without: Floats | None, width: int = 32
    ) -> tuple[Ints, Floats]:
        """The suggested tags (words,), and the posteriors of all tags (words, tags).

        Each word's row is its emission times the messages from both sides, so it ignores the
        word's own clamp. The messages pass through each word's `width` likeliest tags.
        """
        forms, transitions = self.emissions.forms, self.transitions
        scores = self.emissions.rows(forms.of_word[words], without)
        size = scores.shape[1]
        choices = self.choices(prune(scores, _NEGLIGIBLE, width), forms.of_word[words])
        lattice, places = self.lattice(choices, np.arange(len(words)), lengths, clamps)
        nodes = lattice.nodes
        states = transitions.states[choices.common, :size]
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
        if self.cues is None:
            path = nodes.columns[lattice.viterbi()[places]]
            return np.where(clamps >= 0, posteriors.argmax(axis=1), path), posteriors
        logs = tempered(posteriors, scores)
        logs += self.cues.rows(
            self._cues_at(places, choices, np.arange(len(words)), places, clamps)
        )
        return logs.argmax(axis=1), normalised(np.exp(logs, dtype=np.float64))
