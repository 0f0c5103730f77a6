"""Laying sentences out for decoding.

They are put end to end, with a boundary between them. A *place* is a word or a boundary.
"""

from dataclasses import replace

import numpy as np

from hmmdesk.engine.decoding.pruned_recursions import Lattice
from hmmdesk.engine.numerics.arrays import Floats, Ints, batches, first_maxima
from hmmdesk.engine.numerics.logspace import log
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.transitions import Transitions

_EDGES = 160_000


def places_of(lengths: Ints) -> Ints:
    """(words,): each word's place, when a boundary precedes each sentence and ends the last."""
    return np.arange(lengths.sum()) + np.repeat(np.arange(1, len(lengths) + 1), lengths)


class Candidates:
    """Rows of candidate tags, with their states. An added last row is the boundary."""

    def __init__(
        self, candidates: Sparse, forms: Ints, folds: Ints, transitions: Transitions
    ) -> None:
        """`candidates` is (rows, tags), and `forms` and `folds` (rows,) say whose they are."""
        tags = candidates.width
        boundary = Sparse(np.arange(2), np.array([tags]), np.ones(1, np.float32), tags + 1)
        self.transitions = transitions
        self.table = Sparse.stack([replace(candidates, width=tags + 1), boundary])
        self.logs = self.table.holding(log(self.table.values))
        self.forms = np.append(forms, -1)
        self.common = transitions.common.take(folds)
        """(rows,): where to look in `Transitions.states`."""
        cells = (self.common * (tags + 1)).take(candidates.rows) + candidates.columns
        self.states = np.append(transitions.states.take(cells), tags)
        """The state of each cell of `table`."""
        likeliest = first_maxima(self.table.values, self.table.rows)
        self.usual = self.table.columns.take(likeliest)
        """(rows + 1,): the likeliest tag out of context."""
        self.usual_states = self.states.take(likeliest)

    def batches(self, starts: Ints, rows: Ints) -> list[slice]:
        """Slices of the sentences at `starts` whose lattices take some milliseconds each.

        `rows` (words,) says which row each word has.
        """
        widths = self.table.lengths.take(rows[:: 1 + len(rows) // 4096])
        return list(batches(starts, _EDGES * len(widths) // max(1, int((widths * widths).sum()))))


class Chain:
    def __init__(self, choices: Candidates, rows: Ints, lengths: Ints, clamps: Ints | None) -> None:
        """For each word, `rows` says which of the `choices` it has, and `clamps` gives the one tag
        to which it is held, or -1.
        """
        self._choices = choices
        self.places = places_of(lengths)
        self.words = np.zeros(len(rows) + len(lengths) + 1, np.int64)
        """(places,): the inverse of `places`."""
        self.words[self.places] = np.arange(len(rows))
        self._rows = np.full(len(self.words), len(choices.table) - 1)
        self._rows[self.places] = rows
        self.forms = choices.forms.take(self._rows)
        """(places,): -1 at a boundary."""
        self.tags = choices.usual.take(self._rows)
        """(places,): the clamped tag, or else the usual one."""
        self._states = choices.usual_states.take(self._rows)
        self._widths = choices.table.lengths.take(self._rows)
        if clamps is not None:
            held = np.flatnonzero(clamps >= 0)
            at, tags = self.places.take(held), clamps.take(held)
            self.tags[at], self._widths[at] = tags, 1
            self._states[at] = choices.transitions.states[choices.common[rows[held]], tags]

    def lattice(self) -> Lattice:
        """The lattice of all places."""
        nodes, states = self._nodes(self._rows, self._widths)
        single = np.flatnonzero(self._widths == 1)
        at = nodes.offsets.take(single)
        nodes.columns[at], states[at] = self.tags.take(single), self._states.take(single)
        return Lattice(nodes, states, self._choices.transitions)

    def open_lattice(self) -> tuple[Lattice, Ints, Floats]:
        """The lattice of only the places with a choice, those places, and the log emission scores.

        It gives the same posteriors for a third of the places, since the steps from and to a
        settled neighbour can be taken into the nodes' scores.
        """
        transitions = self._choices.transitions
        places = np.flatnonzero(self._widths > 1)
        nodes, states = self._nodes(self._rows.take(places), self._widths.take(places))
        scores, rows = nodes.values.astype(np.float64), states * nodes.width
        for side, theirs, ours in (
            (-1, transitions.log_after, transitions.log_before),
            (1, transitions.log_before, transitions.log_after),
        ):
            others = places + side
            cells = (self._states.take(others) * nodes.width).take(nodes.rows)
            cells += nodes.columns
            steps = theirs.take(cells)
            cells = self.tags.take(others).take(nodes.rows)
            cells += rows
            steps += ours.take(cells)
            # Smoothed transitions are finite, so this gives no NaN.
            steps *= (self._widths.take(others) == 1).take(nodes.rows)
            scores += steps
        lattice = Lattice(nodes.holding(scores), states, transitions, np.diff(places) == 1)
        return lattice, places, nodes.values

    def _nodes(self, rows: Ints, widths: Ints) -> tuple[Sparse, Ints]:
        logs = self._choices.logs
        nodes, cells = logs.select(logs.offsets.take(rows), widths)
        return nodes, self._choices.states.take(cells)
