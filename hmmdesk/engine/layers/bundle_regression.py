"""A softmax over the bundles of one tag, in which bundles share the weights of their parts."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hmmdesk.engine.inputs.spelling import Hashes
from hmmdesk.engine.layers.bundles import parse
from hmmdesk.engine.layers.hashing import commonest, find
from hmmdesk.engine.model.envelope import require
from hmmdesk.engine.model.learner_state import LearnerState
from hmmdesk.engine.numerics.arrays import Floats, Ints, blocks, product, sum_of_rows
from hmmdesk.engine.numerics.regression import Descent, softmax
from hmmdesk.engine.numerics.sparse import SegmentSum
from hmmdesk.engine.polling import Poll

BUNDLES = 512
"""The most that one tag's softmax takes. A rarer bundle is suggested for forms that have had it."""
_PARTS = 64
_WHOLES = 48
_CELLS = 1 << 21
"""The most weights for one tag. The rarest features are dropped to keep to it."""
_STEPS = 20
_PENALTY = 0.04
_SCALE = 0.5
_PRIOR = 0.5
"""The power of the bundles' counts from which the fit starts."""
_GAIN = 0.012
"""Scaled down so far, a rare feature's gradient takes a small step, and not Adagrad's full one."""


def _design(bundles: list[str]) -> Floats:
    """(columns, bundles): which of the commonest parts each bundle has, and which bundle it is.

    Lacking an attribute is a part too.
    """
    parsed = [parse(bundle) or {} for bundle in bundles]
    attributes = Counter(attribute for each in parsed for attribute in each)
    kept = [attribute for attribute, _ in attributes.most_common(_PARTS)]
    parts = [[(attribute, each.get(attribute)) for attribute in kept] for each in parsed]
    uses = Counter(part for each in parts for part in each)
    shared = [part for part, count in uses.most_common() if 1 < count < len(bundles)][:_PARTS]
    design = np.array([[part in each for each in parts] for part in shared], np.float32)
    design = design.reshape(-1, len(bundles))
    # Centred and scaled, a step of the weights moves the logits as far with many parts as with few.
    design -= design.mean(axis=1, keepdims=True)
    design *= _SCALE / np.sqrt(max(1, np.square(design).sum() / len(bundles)))
    wholes = _SCALE * np.eye(min(len(bundles), _WHOLES), len(bundles), dtype=np.float32)
    return np.vstack([design, wholes])


@dataclass(frozen=True, eq=False)
class BundleRegression:
    bundles: list[str]
    """Commonest first."""
    counts: Floats
    """(bundles,)"""
    design: Floats
    hashes: Hashes
    weights: Floats
    """(features + 1, columns). The last row is zeros, and stands for a missing feature."""

    @staticmethod
    def fit(
        counts: Mapping[str, float], features: Hashes, answers: Ints, mass: Floats, poll: Poll
    ) -> "BundleRegression":
        """`features` (slots, cases), with each case's index into `counts` and its weight."""
        design = _design(list(counts))
        hashes, indices = commonest(features, _CELLS // len(design) if len(counts) > 1 else 0)
        weights = np.zeros((len(hashes) + 1, len(design)), np.float32)
        totals = np.array(list(counts.values()), np.float32)
        fitted = BundleRegression(list(counts), totals, design, hashes, weights)
        if not len(hashes):
            return fitted
        over_cases = SegmentSum(indices[indices >= 0], np.nonzero(indices >= 0)[1], len(weights))
        errors = np.zeros((len(answers) + 1, len(design)), np.float32)
        descent = Descent(weights, _PENALTY * _GAIN)
        for step in range(_STEPS):
            for block in blocks(len(answers), len(counts) + len(design)):
                poll(step / _STEPS)
                wrong = softmax(fitted._logits(indices[:, block]))
                wrong[np.arange(len(wrong)), answers[block]] -= 1
                errors[block] = product(wrong, design.T) * (_GAIN * mass[block, None])
            descent.step(over_cases(errors))
        return fitted

    def probabilities(self, features: Hashes) -> Floats:
        """(cases, bundles)"""
        if len(self.bundles) == 1:
            return np.full((features.shape[1], 1), self._coverage, np.float32)
        return softmax(self._logits(find(self.hashes, features))) * self._coverage

    @cached_property
    def _coverage(self) -> float:
        """All but Good and Turing's share for the bundles that are yet to come."""
        return max(0.5, 1 - float(((self.counts <= 1).sum() + 0.5) / (self.counts.sum() + 2)))

    def _logits(self, indices: Ints) -> Floats:
        logits = product(sum_of_rows(self.weights, indices), self.design)
        logits += _PRIOR * np.log(self.counts)
        # With hundreds of bundles the best can pass the bound at which `softmax` clips.
        logits -= logits.max(axis=1, keepdims=True)
        return logits

    def save(self, state: LearnerState, name: str) -> None:
        state.strings[f"{name} bundles"] = list(self.bundles)
        state.arrays[f"{name} counts"] = self.counts.copy()
        state.arrays[f"{name} hashes"] = self.hashes.copy()
        state.arrays[f"{name} weights"] = self.weights[:-1].flatten()

    @staticmethod
    def load(state: LearnerState, name: str) -> "BundleRegression":
        bundles, hashes = state.names(f"{name} bundles"), state.hashes(f"{name} hashes")
        require(0 < len(bundles) <= BUNDLES)
        counts = np.array(state.counts(f"{name} counts", len(bundles)), np.float32)
        design = _design(bundles)
        weights = state.weights(f"{name} weights", len(hashes) * len(design))
        table = np.append(weights, np.zeros(len(design))).astype(np.float32)
        return BundleRegression(bundles, counts, design, hashes, table.reshape(-1, len(design)))
