"""Softmax regression on sparse and dense features."""

from dataclasses import dataclass

import numpy as np

from hmmdesk.engine.numerics.arrays import (
    Floats,
    Ints,
    blocks,
    cross_product,
    product,
    row_sums,
    sum_of_rows,
)
from hmmdesk.engine.numerics.sparse import SegmentSum
from hmmdesk.engine.polling import Poll, part

_PENALTIES = (0.6, 0.2)
"""L2, on the sparse and on the dense weights."""
_INFORMED_PENALTIES = (15.0, 300.0)
_STIFFNESS = 0.04
_DENSE_STIFFNESS = 0.025
"""How much one case holds a weight in place. Chosen so that `leverage` matches real refits."""
_RATE = 0.25
_MOMENTUM = 0.65


@dataclass(frozen=True, eq=False)
class Weights:
    sparse: Floats
    """(features + 1, tags). The last row is zeros, and stands for a missing feature."""
    dense: Floats
    """(measures, tags)"""

    def logits(self, features: Ints, measures: Floats) -> Floats:
        """(cases, tags) from `features` (slots, cases) and `measures` (cases, measures)."""
        logits = product(measures, self.dense)
        logits += sum_of_rows(self.sparse, features)
        return logits


def softmax(logits: Floats) -> Floats:
    """Turn each row into probabilities, in place."""
    # Penalised weights keep logits near zero, so clipping does the work of a slow row maximum.
    np.clip(logits, -30, 30, out=logits)
    np.exp(logits, out=logits)
    logits /= row_sums(logits)
    return logits


class Regression:
    """Weights being fitted to targets, by full-batch Adagrad with momentum."""

    def __init__(
        self, features: Ints, targets: Floats, centre: Weights, informed: bool, poll: Poll
    ) -> None:
        """`features` (slots, cases) index the weights, with -1 for none.

        A row of `targets` (cases, tags) sums to its case's weight. The penalty pulls the weights
        toward `centre`, and harder if that is `informed`.
        """
        used = np.zeros(len(centre.sparse), np.bool_)
        used[features] = True
        used[-1] = True
        self._used = np.flatnonzero(used)
        self._features = (np.cumsum(used) - 1)[features]
        present = features >= 0
        poll(0.3)
        groups, cases = self._features[present], np.nonzero(present)[1]
        poll(0.5)
        self._over_cases = SegmentSum(groups, cases, len(self._used), part(poll, 0.5, 1))
        self._targets = targets
        self._penalties = _INFORMED_PENALTIES if informed else _PENALTIES
        self._centre = centre
        self._origin = centre.sparse[self._used]
        self._change = np.zeros_like(self._origin)
        self._dense_change = np.zeros_like(centre.dense)

    def leverage(self, measures: Floats, poll: Poll) -> Floats:
        """(cases,): roughly how far a unit of error on a case moves its own logits.

        A feature that other cases share is held in place by them.
        """
        mass = row_sums(self._targets)
        shared = self._over_cases(np.vstack([mass, np.zeros_like(mass[:1])]))[:, 0]
        spread = np.einsum("ij,ij,i->j", measures, measures, mass[:, 0])
        leverage = np.empty(len(mass), np.float32)
        for block in blocks(len(mass), measures.shape[1]):
            poll(block.start / len(mass))
            features, squares = self._features[:, block], measures[block] ** 2
            others = np.maximum(shared.take(features) - mass[block, 0], 0)
            give = (features < len(self._used) - 1) / (self._penalties[0] + _STIFFNESS * others)
            others = np.maximum(spread - squares * mass[block], 0)
            squares /= self._penalties[1] + _DENSE_STIFFNESS * others
            leverage[block] = give.sum(axis=0) + row_sums(squares)[:, 0]
        return leverage

    def fit(self, measures: Floats, steps: int, poll: Poll) -> Weights:
        """Go on from the last fit, with new `measures` (cases, measures).

        Measures for which the centre has no weights come first.
        """
        cases, tags = self._targets.shape
        origin = np.zeros((measures.shape[1], tags), np.float32)
        origin[-len(self._centre.dense) :] = self._centre.dense
        change = Weights(self._change, np.zeros_like(origin))
        change.dense[-len(self._dense_change) :] = self._dense_change
        offsets = Weights(self._origin, origin).logits(self._features, measures)
        poll(0.0)
        mass = row_sums(self._targets)
        errors = np.zeros((cases + 1, tags), np.float32)
        sparse = Descent(change.sparse, self._penalties[0])
        dense = Descent(change.dense, self._penalties[1])
        for step in range(steps):
            for block in blocks(cases, tags):
                poll(step / steps)
                logits = change.logits(self._features[:, block], measures[block])
                logits += offsets[block]
                np.multiply(softmax(logits), mass[block], out=errors[block])
                errors[block] -= self._targets[block]
            gradient = self._over_cases(errors, part(poll, step / steps, step / steps))
            sparse.step(gradient)
            poll(step / steps)
            dense.step(cross_product(measures, errors[:-1]))
        self._dense_change = change.dense
        table = self._centre.sparse.copy()
        table[self._used] += change.sparse
        return Weights(table, origin + change.dense)


class Descent:
    def __init__(self, weights: Floats, penalty: float) -> None:
        self._weights = weights
        self._penalty = penalty
        self._squares = np.full_like(weights, 1e-2)
        self._speed = np.zeros_like(weights)

    def step(self, gradients: Floats) -> None:
        for block in blocks(len(gradients), 8 * gradients.shape[1]):
            weights, gradient = self._weights[block], gradients[block]
            squares, speed = self._squares[block], self._speed[block]
            gradient += self._penalty * weights
            squares += gradient * gradient
            gradient /= np.sqrt(squares)
            speed *= _MOMENTUM
            speed += gradient
            weights -= _RATE * speed
