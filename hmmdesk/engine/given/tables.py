"""Counts of tags and weights for tags, looked up by hashes so that they serve any text."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.given.column import GivenColumn
from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, sum_of_rows
from hmmdesk.engine.numerics.regression import Regression, Weights, softmax
from hmmdesk.engine.numerics.sparse import Sparse
from hmmdesk.engine.polling import Poll, part
from hmmdesk.engine.scores.tag_weights import WeightedLabels

_STEPS = 20
_MOST_CELLS = 400_000
"""Values times tags in one fit. Beyond that, an even sample of the values is taken."""


@dataclass(frozen=True, eq=False)
class TagCounts:
    keys: Hashes
    """(keys,): sorted."""
    table: Sparse
    """(keys, tags)"""

    @staticmethod
    def empty(tags: int) -> "TagCounts":
        return TagCounts(np.zeros(0, np.uint64), Sparse.empty(0, tags))

    def plus(self, keys: Hashes, tags: Ints, weights: Floats) -> "TagCounts":
        """With the `tags` (words,) counted under each of their `keys` (keys, words)."""
        old, width = self.table, self.table.width
        known, rows = np.unique(np.append(self.keys[old.rows], keys), return_inverse=True)
        tags = np.append(old.columns, np.tile(tags, len(keys)))
        weights = np.append(old.values, np.tile(weights, len(keys)))
        return TagCounts(known, Sparse.count(rows, tags, weights, (len(known), width)))

    def rows(self, keys: Hashes) -> Floats:
        """(keys, words, tags) for `keys` (keys, words)."""
        rows = self.table.take(_find(self.keys, keys.ravel())).dense()
        return rows.reshape(*keys.shape, self.table.width)

    def save(self, state: LearnerState, name: str) -> None:
        table = self.table
        state.arrays[f"{name}.keys"] = self.keys.copy()
        state.arrays[f"{name}.cells"] = (table.rows * table.width + table.columns).astype(np.uint64)
        state.arrays[f"{name}.counts"] = table.values.astype(np.float32)

    @staticmethod
    def load(state: LearnerState, name: str, places: Ints, width: int) -> "TagCounts":
        """`places` (saved tags,) says where each is among the `width` tags of today."""
        keys, cells = state.hashes(f"{name}.keys"), state.hashes(f"{name}.cells")
        counts = state.weights(f"{name}.counts", len(cells))
        require((cells < len(keys) * len(places)).all() and (counts > 0).all())
        rows, tags = np.divmod(cells.astype(np.int64), len(places))
        return TagCounts(keys, Sparse.count(rows, places[tags], counts, (len(keys), width)))


@dataclass(frozen=True, eq=False)
class ValueGuesser:
    """A softmax regression that gives P(tag | value) from the value's spelling."""

    hashes: Hashes
    """(features,): sorted."""
    weights: Floats
    """(features + 2, tags). The last rows are the bias, and zeros for an unknown feature."""

    @staticmethod
    def fit(column: GivenColumn, weighted: WeightedLabels, poll: Poll) -> "ValueGuesser":
        words, size = np.flatnonzero(column.filled & (weighted.tags >= 0)), weighted.size
        shape = (column.features.shape[1], size)
        counts = Sparse.count(
            column.codes[words], weighted.tags[words], weighted.weights[words], shape
        )
        cases = np.flatnonzero(counts.lengths)
        if not len(cases):
            return ValueGuesser(np.zeros(0, np.uint64), np.zeros((2, size), np.float32))
        cases = cases[:: 1 + len(cases) * size // _MOST_CELLS]
        features, counts = column.features[:, cases], counts.take(cases)
        hashes = np.unique(features[features != 0])
        # Each value teaches once, since new values resemble the rare ones.
        targets = counts.scaled(1 / np.maximum(counts.totals, 1)).dense()
        blank = Weights(*(np.zeros((rows, size), np.float32) for rows in (len(hashes) + 1, 1)))
        regression = Regression(_find(hashes, features), targets, blank, False, part(poll, 0, 0.1))
        fitted = regression.fit(np.ones((len(cases), 1), np.float32), _STEPS, part(poll, 0.1, 1))
        return ValueGuesser(hashes, np.insert(fitted.sparse, -1, fitted.dense[0], axis=0))

    def rows(self, features: Hashes) -> Floats:
        """(values, tags) from `features` (features, values)."""
        return softmax(sum_of_rows(self.weights, _find(self.hashes, features)) + self.weights[-2])

    def save(self, state: LearnerState, name: str) -> None:
        state.arrays[f"{name}.hashes"] = self.hashes.copy()
        state.arrays[f"{name}.weights"] = self.weights[:-1].flatten()

    @staticmethod
    def load(state: LearnerState, name: str, places: Ints, width: int) -> "ValueGuesser":
        """See `TagCounts.load`. A tag that is new is as unlikely as the least likely old one."""
        hashes = state.hashes(f"{name}.hashes")
        saved = state.weights(f"{name}.weights", (len(hashes) + 1) * len(places))
        weights = np.zeros((len(hashes) + 2, width), np.float32)
        weights[-2] = saved[-len(places) :].min()
        weights[:-1, places] = saved.reshape(-1, len(places))
        return ValueGuesser(hashes, weights)


def _find(known: Hashes, wanted: Hashes) -> Ints:
    """The index of each of `wanted` among the sorted `known`, or -1."""
    if not len(known):
        return np.full(wanted.shape, -1)
    at = known.searchsorted(wanted)
    return np.where(known.take(at, mode="clip") == wanted, at, -1)
