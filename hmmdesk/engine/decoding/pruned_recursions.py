"""Forward, backward and Viterbi in log space, over only the tags that a word can plausibly take.

A *node* is one candidate tag at a place of a chain. A place with a single node cuts the chain, so
the text falls into short independent stretches, and one NumPy call advances them all.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hmmdesk.engine.numerics.arrays import (
    Bools,
    Floats,
    Ints,
    first_maxima,
    offsets_of,
    ranges,
    stable_order,
)
from hmmdesk.engine.numerics.logspace import LOWEST
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.scores.transitions import Transitions


class _Side(NamedTuple):
    """The left or the right ends of all links, in the order of their depths."""

    nodes: Ints
    bounds: list[int]
    """(depths + 1,): where each depth starts in `nodes`."""
    of_edge: Ints
    """(edges,): the node at this end of each edge."""


class Lattice:
    def __init__(
        self, nodes: Sparse, states: Ints, transitions: Transitions, joined: Bools | None = None
    ) -> None:
        """`nodes` (places, tags + 1) holds log emission scores, and `states` their transitions.

        The first and the last place must have one node each. Or else the chain has been cut
        already, and `joined` (places - 1,) says which places are linked to the next.
        """
        self.nodes = nodes
        self.states = states
        widths = nodes.lengths
        if joined is None:
            opens = widths == 1
            links = np.flatnonzero(~(opens[:-1] & opens[1:]))
            self._cuts = nodes.offsets[:-1][opens]
        else:
            opens, links = np.append(True, ~joined), np.flatnonzero(joined)
            self._cuts = np.zeros(0, np.int64)

        # A link joins a place to the next. Its depth is its distance from the last cut.
        depths = links - np.maximum.accumulate(links * opens.take(links))
        links = links.take(stable_order(depths))
        self._depths = offsets_of(np.bincount(depths))

        left, right = widths.take(links), widths.take(links + 1)
        lefts, rights = nodes.offsets.take(links), nodes.offsets.take(links + 1)
        origins, fans = ranges(lefts, left), np.repeat(right, left)
        sources, targets = np.repeat(origins, fans), ranges(np.repeat(rights, left), fans)
        self._left = _Side(origins, offsets_of(left)[self._depths].tolist(), sources)
        self._right = _Side(
            ranges(rights, right), offsets_of(right)[self._depths].tolist(), targets
        )
        self._edges = offsets_of(left * right)
        rows, tags = states * nodes.width, nodes.columns
        onward = transitions.log_after.take(rows.take(sources) + tags.take(targets))
        back = transitions.log_before.take(rows.take(targets) + tags.take(sources))
        self._weights = np.add(onward, back, dtype=np.float64)
        self._weights += nodes.values.take(targets)

    def forward(self) -> Floats:
        """(nodes,): log alpha, with the node's own score, from the last cut."""
        return self._sweep(onward=True)

    def backward(self) -> Floats:
        """(nodes,): log beta, without the node's own score, up to the next cut."""
        return self._sweep(onward=False)

    def posteriors(self) -> Floats:
        """(nodes,): gamma, not as logarithms. All are 0 in a stretch that has no path."""
        return _shares(self.forward() + self.backward(), self.nodes.rows, len(self.nodes))

    def expectations(self) -> tuple[Floats, Floats]:
        """Gamma (nodes,), and xi summed over all places (tags + 1, tags + 1)."""
        nodes, sources, targets = self.nodes, self._left.of_edge, self._right.of_edge
        tags, width = nodes.columns, nodes.width
        alpha, beta = self.forward(), self.backward()
        paths = alpha.take(sources) + self._weights + beta.take(targets)
        xi = _shares(paths, nodes.rows.take(sources), len(nodes))
        counts = np.zeros(width * width)
        np.add.at(counts, tags.take(sources) * width + tags.take(targets), xi.astype(np.float64))
        single = nodes.lengths == 1
        sure = nodes.offsets[np.flatnonzero(single[:-1] & single[1:])]
        np.add.at(counts, tags[sure] * width + tags[sure + 1], 1.0)
        return _shares(alpha + beta, nodes.rows, len(nodes)), counts.reshape(width, width)

    def viterbi(self) -> Ints:
        """(places,): the nodes of the likeliest path, in a chain that was not cut beforehand."""
        delta = self._sweep(onward=True, best_only=True)
        chosen = np.zeros(len(delta), np.bool_)
        chosen[self._cuts] = True
        for begin, end in reversed(list(pairwise(self._depths.tolist()))):
            edges = slice(self._edges[begin], self._edges[end])
            open_ = edges.start + np.flatnonzero(chosen.take(self._right.of_edge[edges]))
            sources = self._left.of_edge.take(open_)
            links = self._edges[begin + 1 : end].searchsorted(open_, side="right")
            ways = delta.take(sources) + self._weights.take(open_)
            chosen[sources.take(first_maxima(ways, links))] = True
        return np.flatnonzero(chosen)

    def _sweep(self, onward: bool, best_only: bool = False) -> Floats:
        """Each node gets the `log_sum` of the ways into it, or with `best_only` their peak.

        Less their own peak, the ways sum to at least 1, so single precision loses nothing there
        but rounding, and it is four times as fast. The logarithms themselves are doubles.
        """
        steps = list(enumerate(pairwise(self._edges.take(self._depths).tolist())))
        origins, ends = (self._left, self._right) if onward else (self._right, self._left)
        size = len(self.states)
        logs = self.nodes.values.astype(np.float64) if onward else np.zeros(size)
        at_cuts = logs.take(self._cuts)
        peaks, sums = np.full(size, LOWEST), np.zeros(size, np.float32)
        # A cut is read by the stretch that leaves it before the one that reaches it writes to it.
        with np.errstate(divide="ignore"):
            for depth, (begin, end) in steps if onward else reversed(steps):
                reached = ends.nodes[ends.bounds[depth] : ends.bounds[depth + 1]]
                of_edge = ends.of_edge[begin:end]
                ways = logs.take(origins.of_edge[begin:end])
                ways += self._weights[begin:end]
                np.maximum.at(peaks, of_edge, ways)
                if best_only:
                    logs[reached] = peaks.take(reached)
                else:
                    ways -= peaks.take(of_edge)
                    np.add.at(sums, of_edge, np.exp(ways, dtype=np.float32))
                    logs[reached] = np.log(sums.take(reached)) + peaks.take(reached)
        logs[self._cuts] = at_cuts
        return logs


def _shares(logs: Floats, groups: Ints, count: int) -> Floats:
    """The probabilities that sum to 1 in each of `count` groups. It overwrites `logs`."""
    peaks = np.full(count, LOWEST)
    np.maximum.at(peaks, groups, logs)
    logs -= peaks.take(groups)
    shares = np.exp(logs, dtype=np.float32)
    # A group's peak alone adds 1 to its sum, unless all are impossible.
    sums = np.zeros(count, np.float32)
    np.add.at(sums, groups, shares)
    shares /= np.maximum(sums, 1).take(groups)
    return shares
