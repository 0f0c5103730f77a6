"""A softmax over one tag's bundles, with a hidden layer. Bundles share their parts' weights."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.layers.bundles import parse
from hmmdesk.engine.layers.hashing import commonest, find
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, blocks, cross_product, product, sum_of_rows
from hmmdesk.engine.numerics.regression import Descent, softmax
from hmmdesk.engine.numerics.sparse import SegmentSum
from hmmdesk.engine.polling import Poll, part

BUNDLES = 512
"""The most that one tag's softmax takes. A rarer bundle is suggested for forms that have had it."""
_PARTS = 64
_WHOLES = 8
_UNITS = 32
_FEATURES = 20_000
"""The most for one tag. The rarest are dropped to keep to it."""
_STEPS = 45
_DROPOUT = 0.2
_LEAK = np.float32(0.1)
"""The slope below zero. With none, the units all die where the words differ in few features."""
_PENALTIES = (5e-4, 1e-3)
_RATES = (0.3, 0.2)
"""Of the hidden and of the output layer."""
_SCALE = 0.5
_PRIOR = 0.5
"""The power of the bundles' counts from which the fit starts."""
_LATER_PRIOR = 0.2
"""The power that is kept afterwards: new text has more of the rare bundles than a fit expects."""
_GAIN = 0.03
"""Scaled down so far, a rare feature's gradient takes a small step, and not Adagrad's full one."""
_GRAIN = np.float32(1 / 64)
"""The hidden layer's weights are rounded to multiples of this, so that each takes one byte."""


def _design(bundles: list[str]) -> Floats:
    """(columns, bundles): which of the commonest parts each bundle has, and which bundle it is.

    Lacking an attribute is a part too.
    """
    parsed = [parse(bundle) or {} for bundle in bundles]
    attributes = Counter(attribute for each in parsed for attribute in each)
    kept = [attribute for attribute, _ in attributes.most_common(_PARTS)]
    parts = [[(attribute, each.get(attribute)) for attribute in kept] for each in parsed]
    uses = Counter(one for each in parts for one in each)
    shared = [one for one, count in uses.most_common() if 1 < count < len(bundles)][:_PARTS]
    design = np.array([[one in each for each in parts] for one in shared], np.float32)
    design = design.reshape(-1, len(bundles))
    # Centred and scaled, a step of the weights moves the logits as far with many parts as with few.
    design -= design.mean(axis=1, keepdims=True)
    design *= _SCALE / np.sqrt(max(1, np.square(design).sum() / len(bundles)))
    # A bundle that its parts do not tell from the others needs a column of its own.
    alike = Counter(column.tobytes() for column in design.T)
    own = [at < _WHOLES or alike[column.tobytes()] > 1 for at, column in enumerate(design.T)]
    return np.vstack([design, _SCALE * np.eye(len(bundles), dtype=np.float32)[own]])


def _units(bundles: int) -> int:
    return _UNITS if bundles > 4 else _UNITS // 2


@dataclass(frozen=True, eq=False)
class BundleRegression:
    bundles: list[str]
    """Commonest first."""
    counts: Floats
    """(bundles,)"""
    hashes: Hashes
    hidden: NDArray[np.int8]
    """(features + 1, units), in grains. The last row is zeros, and stands for a missing feature."""
    output: Floats
    """(units, bundles)"""

    @staticmethod
    def fit(
        counts: Mapping[str, float], features: Hashes, answers: Ints, mass: Floats, poll: Poll
    ) -> "BundleRegression":
        """`features` (slots, cases), with each case's index into `counts` and its weight."""
        hashes, indices = commonest(features, _FEATURES * (len(counts) > 1), part(poll, 0, 0.1))
        totals, units = np.array(list(counts.values()), np.float32), _units(len(counts))
        hidden = np.zeros((len(hashes) + 1, units), np.int8)
        output = np.zeros((units, len(counts)), np.float32)
        blank = BundleRegression(list(counts), totals, hashes, hidden, output)
        return blank._fitted(indices, answers, mass, part(poll, 0.1, 1)) if len(hashes) else blank

    def _fitted(self, indices: Ints, answers: Ints, mass: Floats, poll: Poll) -> "BundleRegression":
        """By Adagrad with dropout. The result is the mean over the second half of the steps."""
        design, units = _design(self.bundles), len(self.output)
        chance = np.random.default_rng(0)
        start = chance.normal(0, units**-0.5, (units, len(design))).astype(np.float32)
        changes = np.zeros(self.hidden.shape, np.float32), np.zeros_like(start)
        descents = list(map(Descent, changes, _PENALTIES))
        mean_hidden, mean_output = np.zeros_like(changes[0]), np.zeros_like(self.output)
        present = indices >= 0
        over_cases = SegmentSum(
            indices[present], np.nonzero(present)[1], len(self.hidden), part(poll, 0, 0)
        )
        errors = np.zeros((len(answers) + 1, units), np.float32)
        for step in range(_STEPS):
            watch = part(poll, step / _STEPS, step / _STEPS)
            kept = (chance.random((len(self.hidden), 1)) > _DROPOUT) / np.float32(1 - _DROPOUT)
            hidden = changes[0] * (_RATES[0] * kept)
            output = product(start + _RATES[1] * changes[1], design)
            gradient = np.zeros_like(output)
            for block in blocks(len(answers), len(self.bundles) + 2 * units):
                watch(0)
                sums = sum_of_rows(hidden, indices[:, block])
                slopes = np.where(sums < 0, _LEAK, np.float32(1))
                active = sums * slopes
                wrong = self._softmax(product(active, output), _PRIOR)
                wrong[np.arange(len(wrong)), answers[block]] -= 1
                wrong *= _GAIN * mass[block, None]
                errors[block] = product(wrong, output.T) * slopes
                gradient += cross_product(active, wrong)
            descents[0].step(over_cases(errors, watch) * kept)
            descents[1].step(product(gradient, design.T))
            if step >= _STEPS // 2:
                mean_hidden += changes[0] * (_RATES[0] / (_STEPS - _STEPS // 2))
                mean_output += output / (_STEPS - _STEPS // 2)
        grains = np.clip(np.rint(mean_hidden / _GRAIN), -127, 127).astype(np.int8)
        used = grains[:-1].any(axis=1)
        grains = grains[np.append(used, True)]
        return replace(self, hashes=self.hashes[used], hidden=grains, output=mean_output)

    def probabilities(self, features: Hashes) -> Floats:
        """(cases, bundles)"""
        if len(self.bundles) == 1:
            return np.full((features.shape[1], 1), self._coverage, np.float32)
        sums = self.hidden.take(find(self.hashes, features), axis=0).sum(axis=0, dtype=np.int32)
        active = np.maximum(sums, _LEAK * sums, dtype=np.float32) * _GRAIN
        return self._softmax(product(active, self.output), _LATER_PRIOR) * self._coverage

    @cached_property
    def _coverage(self) -> float:
        """All but Good and Turing's share for the bundles that are yet to come."""
        return max(0.5, 1 - float(((self.counts <= 1).sum() + 0.5) / (self.counts.sum() + 2)))

    def _softmax(self, logits: Floats, prior: float) -> Floats:
        logits += prior * np.log(self.counts)
        # With hundreds of bundles the best can pass the bound at which `softmax` clips.
        logits -= logits.max(axis=1, keepdims=True)
        return softmax(logits)

    def save(self, state: LearnerState, name: str) -> None:
        state.strings[f"{name} bundles"] = list(self.bundles)
        state.arrays[f"{name} counts"] = self.counts.copy()
        state.arrays[f"{name} hashes"] = self.hashes.copy()
        state.arrays[f"{name} hidden"] = self.hidden[:-1].flatten()
        state.arrays[f"{name} output"] = self.output.flatten()

    @staticmethod
    def load(state: LearnerState, name: str) -> "BundleRegression":
        bundles, hashes = state.names(f"{name} bundles"), state.hashes(f"{name} hashes")
        require(0 < len(bundles) <= BUNDLES)
        counts = np.array(state.counts(f"{name} counts", len(bundles)), np.float32)
        units = _units(len(bundles))
        hidden = state.grains(f"{name} hidden", len(hashes) * units)
        hidden = np.append(hidden, np.zeros(units, np.int8)).reshape(-1, units)
        output = state.weights(f"{name} output", units * len(bundles)).astype(np.float32)
        return BundleRegression(bundles, counts, hashes, hidden, output.reshape(units, -1))
