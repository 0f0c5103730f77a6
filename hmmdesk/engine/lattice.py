"""Forward-backward and Viterbi over only the tags that each word can plausibly take.

A *node* is one candidate tag at a place of a chain. A place with a single node cuts the chain, so
the text falls into short independent stretches, and one NumPy call advances them all.
"""

from itertools import pairwise

import numpy as np

from hmmdesk.engine.arrays import (
    Bools,
    Floats,
    Ints,
    first_maxima,
    offsets_of,
    ranges,
    stable_order,
)
from hmmdesk.engine.sparse import Sparse
from hmmdesk.engine.transitions import Transitions

_RESCALE_EVERY = 6
"""Steps between rescalings. No step moves a product by 1e40, so doubles cannot overflow."""


class Lattice:
    def __init__(
        self, nodes: Sparse, states: Ints, transitions: Transitions, joined: Bools | None = None
    ) -> None:
        """`nodes` (places, tags + 1) holds emission scores, and `states` their transition rows.

        The first and the last place must have one node each. Or else the chain has been cut
        already, and `joined` (places - 1,) says which places are linked to the next.
        """
        self.nodes = nodes
        self.states = states
        widths = nodes.lengths
        if joined is None:
            opens = widths == 1
            links = np.flatnonzero(~(opens[:-1] & opens[1:]))
            self._openings = self._closings = nodes.offsets[:-1][opens]
        else:
            opens, links = np.append(True, ~joined), np.flatnonzero(joined)
            self._openings = np.flatnonzero(opens.take(nodes.rows))
            self._closings = np.flatnonzero(np.append(~joined, True).take(nodes.rows))

        # A link joins a place to the next. Its depth is its distance from the last cut.
        depths = links - np.maximum.accumulate(links * opens.take(links))
        links = links.take(stable_order(depths))
        self._steps = list(pairwise(offsets_of(np.bincount(depths)).tolist()))

        left, right = widths[links], widths[links + 1]
        fans = np.repeat(right, left)
        self._edges = offsets_of(left * right)
        self._sources = np.repeat(ranges(nodes.offsets[links], left), fans)
        self._targets = ranges(np.repeat(nodes.offsets[links + 1], left), fans)
        rows, tags = states * nodes.width, nodes.columns
        weights = transitions.after.take(rows.take(self._sources) + tags.take(self._targets))
        weights *= transitions.before.take(rows.take(self._targets) + tags.take(self._sources))
        self._weights = np.multiply(weights, nodes.values.take(self._targets), dtype=np.float64)

    def forward(self) -> Floats:
        """(nodes,): alpha, with the node's own score, up to a factor for each place."""
        return self._onward(np.add)

    def backward(self) -> Floats:
        """(nodes,): beta, without the node's own score, up to a factor for each place."""
        values = np.zeros(len(self.states))
        values[self._closings] = 1
        self._sweep(values, self._targets, self._sources, self._steps[::-1], np.add)
        values[self._closings] = 1
        return values

    def shares(self, values: Floats) -> Floats:
        """(nodes,): `values` scaled to sum to 1 at each place."""
        places = self.nodes.rows
        return values / np.bincount(places, values).take(places)

    def posteriors(self) -> Floats:
        """(nodes,): gamma."""
        return self.shares(self.forward() * self.backward())

    def expectations(self) -> tuple[Floats, Floats]:
        """Gamma (nodes,), and xi summed over all places (tags + 1, tags + 1)."""
        tags, width = self.nodes.columns, self.nodes.width
        alpha, beta = self.forward(), self.backward()
        flow = alpha[self._sources] * self._weights * beta[self._targets]
        links = np.repeat(np.arange(len(self._edges) - 1), np.diff(self._edges))
        flow /= np.bincount(links, flow)[links]
        counts = np.zeros(width * width)
        np.add.at(counts, tags[self._sources] * width + tags[self._targets], flow)
        single = self.nodes.lengths == 1
        sure = self.nodes.offsets[np.flatnonzero(single[:-1] & single[1:])]
        np.add.at(counts, tags[sure] * width + tags[sure + 1], 1.0)
        return self.shares(alpha * beta), counts.reshape(width, width)

    def viterbi(self) -> Ints:
        """(places,): the nodes of the likeliest path, in a chain that was not cut beforehand."""
        best = self._onward(np.maximum)
        chosen = np.zeros(len(best), np.bool_)
        chosen[self._closings] = True
        for begin, end in self._steps[::-1]:
            edges = slice(self._edges[begin], self._edges[end])
            sources = self._sources[edges]
            links = np.repeat(np.arange(end - begin), np.diff(self._edges[begin : end + 1]))
            scores = np.where(
                chosen[self._targets[edges]], best[sources] * self._weights[edges], -1
            )
            chosen[sources[first_maxima(scores, links)]] = True
        return np.flatnonzero(chosen)

    def _onward(self, combine: np.ufunc) -> Floats:
        values, scores = np.zeros(len(self.states)), self.nodes.values.take(self._openings)
        values[self._openings] = scores
        self._sweep(values, self._sources, self._targets, self._steps, combine)
        values[self._openings] = scores
        return values

    def _sweep(
        self,
        values: Floats,
        origins: Ints,
        ends: Ints,
        steps: list[tuple[int, int]],
        combine: np.ufunc,
    ) -> None:
        # A cut is read by the stretch that leaves it before the one that reaches it writes to it.
        for done, (begin, end) in enumerate(steps, 1):
            edges = slice(self._edges[begin], self._edges[end])
            flow = values.take(origins[edges])
            flow *= self._weights[edges]
            if done % _RESCALE_EVERY == 0:
                bounds = self._edges[begin : end + 1] - edges.start
                flow /= np.repeat(np.add.reduceat(flow, bounds[:-1]), bounds[1:] - bounds[:-1])
            combine.at(values, ends[edges], flow)
